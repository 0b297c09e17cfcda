import { InvalidArgumentError, Option } from '@commander-js/extra-typings';
import type { MappedTable, Mapping, MappingChoice, SavedMapping } from '../../../../shared/domain/imports/mapping.ts';
import { spelling, type Spelling } from '../../../../shared/domain/imports/spelling.ts';
import type { PositionSource } from '../../../../shared/domain/portfolios/import.ts';
import type { Column } from '../../../../shared/views/table.ts';
import { numberArgument } from '../arguments.ts';
import type { Cli, Commands } from '../cli.ts';
import { textTable } from '../text.ts';
import { dateOrderOption, dateSystemOption, decimalMarkOption, encodingOption } from './spelling-options.ts';

type MappedColumn = Mapping['columns'][number];

/** `Heading=role`, or `Heading:cell=word`. The last sign splits it, since a heading may hold one. */
function mapArgument(text: string, earlier: MappedColumn[] = []): MappedColumn[] {
  const [, left, right] = /^(.+)=(.*)$/s.exec(text) ?? [];
  if (left === undefined || right === undefined)
    throw new InvalidArgumentError('It must be HEADING=ROLE or HEADING:CELL=WORD.');
  const [, column, cell] = /^([^:]+):(.+)$/s.exec(left) ?? [];
  return [...earlier, column && cell ? { column, values: [[cell, right]] } : { column: left, role: right }];
}

export const mapOption = new Option(
  '--map <heading=role>',
  'what a column holds, or HEADING:CELL=WORD for one value; repeat it for more',
).argParser(mapArgument);
export const headerRowOption = new Option('--header-row <number>', 'the row of the headings, or 0 for none').argParser(
  numberArgument,
);
export const mappingOption = new Option(
  '--mapping <name>',
  'a saved mapping; by default, the one that fits the headings',
).conflicts(['map', 'headerRow']);
export const saveMappingOption = new Option(
  '--save-mapping <name>',
  'keep the mapping and spellings for files with these headings',
);

interface MappingFlags extends Spelling {
  readonly map?: MappedColumn[];
  readonly headerRow?: number;
  readonly mapping?: string;
  readonly saveMapping?: string;
  /** For positions that name none. */
  readonly market?: string;
  readonly sheet?: string;
}

export function mappingOf({ map, headerRow, mapping, market }: MappingFlags): MappingChoice {
  const isGiven = [map, headerRow, market].some((flag) => flag !== undefined);
  return mapping ?? (isGiven ? { columns: map ?? [], headerRow, market } : undefined);
}

/** Called once the file has been read, so that a mapping that fails is not kept. */
export async function keepMapping({ call }: Cli, name: string | undefined, table: MappedTable): Promise<void> {
  if (name !== undefined) await call('mappings.save', { ...table, name });
}

/** The flags of every command that reads positions. */
const POSITION_OPTIONS: Option[] = [
  new Option('--sheet <name>', 'the sheet of a workbook, or the section of a statement'),
  new Option('--market <id>', 'the market of rows that name none').conflicts('mapping'),
  dateOrderOption,
  decimalMarkOption,
  dateSystemOption,
  encodingOption,
  mapOption,
  headerRowOption,
  mappingOption,
  saveMappingOption,
];

/** Adds them to a command, whose action gives its flags to `withPositionFile`. */
export function readsPositions<Own extends { addOption(option: Option): unknown }>(command: Own): Own {
  for (const option of POSITION_OPTIONS) command.addOption(option);
  return command;
}

export async function withPositionFile<Result>(
  cli: Cli,
  path: string,
  flags: object,
  read: (source: PositionSource) => Promise<Result>,
): Promise<Result> {
  const given: MappingFlags = flags;
  const source = {
    from: { file: cli.file(path) },
    sheet: given.sheet,
    spelling: spelling.parse(given),
    mapping: mappingOf(given),
  };
  const result = await read(source);
  await keepMapping(cli, given.saveMapping, { ...source, kind: 'positions' });
  return result;
}

const describeColumn = ({ column, role, values = [] }: MappedColumn): string[] => [
  ...(role ? [`${column}=${role}`] : []),
  ...values.map(([cell, word]) => `${column}:${cell}=${word}`),
];

const LISTING: Column<SavedMapping>[] = [
  { header: 'Name', value: ({ name }) => name },
  { header: 'For', value: ({ kind }) => kind },
  { header: 'Columns', value: ({ mapping }) => mapping.columns.flatMap(describeColumn).join(', ') },
];

export const mappingsCommands: Commands = (program, perform) => {
  const mappings = program.command('mappings').description('list or delete the saved mappings of columns');
  mappings
    .command('list', { isDefault: true })
    .description('list the mappings, latest first')
    .action(() =>
      perform(async ({ call }) => {
        const saved = await call('mappings.list', {});
        return { json: saved, text: saved.length > 0 ? textTable(LISTING, saved) : 'No mapping is saved.' };
      }),
    );
  mappings
    .command('delete')
    .description('delete a mapping')
    .argument('<name>')
    .action((name) =>
      perform(async ({ call }) => {
        const deleted = await call('mappings.delete', { name });
        return { json: deleted, text: `Deleted the mapping "${deleted.name}" for ${deleted.kind}.` };
      }),
    );
};
