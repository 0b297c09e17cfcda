import { importsContract } from '../../../shared/contract/imports.ts';
import { listImports } from '../../store/imports.ts';
import { implement } from '../context.ts';
import { historyRows } from './history.ts';
import { importFiles } from './import.ts';
import { deleteMapping, outlineTable, saveMapping } from './mappings.ts';
import { previewImport } from './preview.ts';
import { savedMappings } from './saved-mappings.ts';
import { undoImport } from './undo.ts';

export const feature = implement(importsContract, {
  'imports.preview': (request, context) => previewImport(context, request),
  'imports.run': (request, context) => importFiles(context, request),
  'imports.list': (_, { db }) => listImports(db),
  'imports.undo': ({ id }, context) => undoImport(context, id),
  'mappings.outline': (request, context) => outlineTable(context, request),
  'mappings.list': (_, { db }) => savedMappings.read(db),
  'mappings.save': (request, context) => saveMapping(context, request),
  'mappings.delete': ({ name, kind }, { db }) => deleteMapping(db, name, kind),
  'imports.history': ({ market, from, to }, { db }) => historyRows(db, market, from, to),
});
