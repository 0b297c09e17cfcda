import { z } from 'zod';
import { isoDate, type IsoDate } from '../domain/dates.ts';
import { IMPORT_LIMITS } from '../domain/imports/limits.ts';
import { mappedTable, mappingName, TABLE_KINDS } from '../domain/imports/mapping.ts';
import type { SavedMapping, TableOutline } from '../domain/imports/mapping.ts';
import { importOptions } from '../domain/imports/options.ts';
import type { ImportPreview, ImportRecord, ImportReport } from '../domain/imports/report.ts';
import { chosenFile } from '../domain/references.ts';
import { byId, command, job, nothing, query } from './method.ts';

const importRequest = z.object({
  /** Files, or folders of them. */
  files: z.array(chosenFile).min(1).max(IMPORT_LIMITS.files),
  /** A table of expiries. One that is among `files` serves as well. */
  expiries: chosenFile.optional(),
  options: importOptions.optional(),
  /** Unless this is false, the choices made for the last file of this shape fill in those that are left out. */
  recall: z.boolean().optional(),
});
export type ImportRequest = z.infer<typeof importRequest>;

const runRequest = importRequest.extend({
  dryRun: z.boolean().optional(),
  /** Keeps the choices for the next file of this shape. */
  remember: z.boolean().optional(),
});
export type RunImportRequest = z.infer<typeof runRequest>;

export interface HistoryRow {
  readonly date: IsoDate;
  /** `CLZ24`, or `CL 3M` for a constant maturity. */
  readonly contract: string;
  readonly expiry: IsoDate;
  readonly settle: number;
}

export const importsContract = {
  'imports.preview': job('Reading files', importRequest).returns<ImportPreview>(),
  'imports.run': job('Import', runRequest).returns<ImportReport>(),
  'imports.list': query(nothing).returns<ImportRecord[]>(),
  'imports.undo': job('Undoing an import', byId).returns<ImportRecord>(),
  'imports.history': query(
    z.object({ market: z.string().min(1).max(80), from: isoDate.optional(), to: isoDate.optional() }),
  ).returns<HistoryRow[]>(),

  'mappings.outline': query(mappedTable).returns<TableOutline>(),
  'mappings.list': query(nothing).returns<SavedMapping[]>(),
  /** The table gives the headings by which the mapping is recognised. */
  'mappings.save': command(mappedTable.extend({ name: mappingName })).returns<SavedMapping>(),
  'mappings.delete': command(
    z.object({ name: mappingName, kind: z.enum(TABLE_KINDS).optional() }),
  ).returns<SavedMapping>(),
};
