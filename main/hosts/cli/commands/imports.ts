import { Option } from '@commander-js/extra-typings';
import type { HistoryRow } from '../../../../shared/contract/imports.ts';
import { required } from '../../../../shared/domain/errors.ts';
import type { ImportReport } from '../../../../shared/domain/imports/report.ts';
import { spelling } from '../../../../shared/domain/imports/spelling.ts';
import { toCsv } from '../../../../shared/views/csv.ts';
import {
  describeChanges,
  describeSkipped,
  EXCHANGE_COLUMNS,
  MARKET_COLUMNS,
  RECORD_COLUMNS,
  revisionsOf,
  revisionsTitle,
  SURFACE_COLUMNS,
} from '../../../../shared/views/imports/tables.ts';
import type { Column } from '../../../../shared/views/table.ts';
import { currencyArgument, dateArgument, listArgument, numberArgument } from '../arguments.ts';
import type { Commands } from '../cli.ts';
import { paragraphs, textTable } from '../text.ts';
import {
  headerRowOption,
  keepMapping,
  mapOption,
  mappingOf,
  mappingOption,
  mappingsCommands,
  saveMappingOption,
} from './mappings.ts';
import { dateOrderOption, dateSystemOption, decimalMarkOption, encodingOption } from './spelling-options.ts';

const REVISIONS_PRINTED = 20;

const HISTORY_COLUMNS: Column<HistoryRow>[] = (['date', 'contract', 'expiry', 'settle'] as const).map((header) => ({
  header,
  value: (row) => row[header],
}));

function headline(report: ImportReport, keepStored?: boolean): string {
  if (!report.changesWorkspace) return 'Nothing changed: the files bring nothing new.';
  const changes = describeChanges(report, keepStored) || 'only prices dated after expiry';
  return report.importId === null ? `Dry run: would import ${changes}.` : `Import ${report.importId}: ${changes}.`;
}

function importText(report: ImportReport, keepStored?: boolean): string {
  const revisions = revisionsOf(report).map((list) => ({ ...list, rows: list.rows.slice(0, REVISIONS_PRINTED) }));
  const priced = report.markets.filter(({ from }) => from !== null);
  return paragraphs(
    `${headline(report, keepStored)}\nLayout: ${report.layouts.join('; ')}`,
    priced.length > 0 && textTable(MARKET_COLUMNS, priced),
    report.surfaces.length > 0 && textTable(SURFACE_COLUMNS, report.surfaces),
    report.exchangeRates.length > 0 && textTable(EXCHANGE_COLUMNS, report.exchangeRates),
    ...revisions.map((list) => `${revisionsTitle(list)}:\n${textTable(list.columns, list.rows)}`),
    report.skipped.map(describeSkipped).join('\n'),
  );
}

/** The points of the dialog's plots would only clutter a script's log. */
function importJson({ markets, surfaces, ...report }: ImportReport): unknown {
  return {
    ...report,
    markets: markets.map((market) => ({ ...market, front: undefined, lastCurve: undefined })),
    surfaces: surfaces.map((surface) => ({ ...surface, lastSmiles: undefined })),
  };
}

const importCommand: Commands = (program, perform) => {
  program
    .command('import')
    .description(
      'import prices, expiries, volatilities, option settlements or rates: all of the files or, on any error, none',
    )
    .argument('<files...>', 'CSV files, workbooks, or folders of them')
    .option('--market <id>', 'the market that the prices go into; in a file of several products it picks one')
    .option('--expiries <file>', "a table of last trading days, which outrank the market's rule")
    .option('--product <symbols>', 'the products to take from a file of several, as in CL,NG', listArgument)
    .option('--sheet <name>', 'a sheet to take from a workbook; repeat it for more', (name, earlier?: string[]) => [
      ...(earlier ?? []),
      name,
    ])
    .option('--like <id>', 'the market whose specification and calendar a new one starts from')
    .addOption(
      new Option('--units <units>', 'whether prices are in the currency or in its cents').choices([
        'major',
        'cents',
      ] as const),
    )
    .option('--contract <name>', 'the contract or nearby of a file with one unnamed series, as in CLZ24 or 2')
    .option('--date <date>', 'the trading day of a file that has no dates', dateArgument)
    .option('--constant-maturity', 'read F1 or M1 as one month to delivery, not as the first nearby')
    .addOption(
      new Option('--contents <kind>', 'what columns such as 1M and 3M hold').choices([
        'prices',
        'rates',
        'volatility',
        'exchange-rates',
      ] as const),
    )
    .option(
      '--currency <code>',
      'the currency of interest rates, or the base of a table of exchange rates',
      currencyArgument,
    )
    .addOption(
      new Option('--yields <kind>', 'whether interest rates are zero rates or par yields').choices([
        'zero',
        'par',
      ] as const),
    )
    .addOption(
      new Option('--exercise <style>', 'the style of option settlements').choices(['american', 'european'] as const),
    )
    .addOption(
      new Option('--rate-units <units>', 'whether 5% is written 5 or 0.05').choices(['percent', 'fraction'] as const),
    )
    .addOption(dateOrderOption)
    .addOption(decimalMarkOption)
    .addOption(dateSystemOption)
    .addOption(encodingOption)
    .addOption(mapOption)
    .addOption(headerRowOption)
    .addOption(mappingOption)
    .addOption(saveMappingOption)
    .option('--skip-bad-rows', 'import the rest when some rows cannot be read')
    .option('--keep-stored', 'keep a stored value when the file has another')
    .option('--dry-run', 'show what would change, and change nothing')
    .action((paths, { expiries, product, sheet, dryRun, map, headerRow, saveMapping, ...options }) =>
      perform(
        async (cli) => {
          const { call, file } = cli;
          const mapping = mappingOf({ map, headerRow, mapping: options.mapping });
          const report = await call('imports.run', {
            files: paths.map(file),
            expiries: expiries === undefined ? undefined : file(expiries),
            options: { ...options, products: product, sheets: sheet, mapping },
            dryRun,
          });
          const table = {
            from: { file: file(required(paths[0])) },
            sheet: sheet?.[0],
            spelling: spelling.parse(options),
            mapping,
          };
          if (!dryRun) await keepMapping(cli, saveMapping, { ...table, kind: 'prices' });
          return { json: importJson(report), text: importText(report, options.keepStored), notices: report.notices };
        },
        { creates: true },
      ),
    );
};

const importListCommands: Commands = (program, perform) => {
  const imports = program.command('imports').description('list or undo past imports');
  imports
    .command('list', { isDefault: true })
    .description('list the imports, latest first')
    .action(() =>
      perform(async ({ call }) => {
        const records = await call('imports.list', {});
        return {
          json: records,
          text: records.length > 0 ? textTable(RECORD_COLUMNS, records) : 'Nothing has been imported.',
        };
      }),
    );
  imports
    .command('undo')
    .description('take out one import; later ones stand')
    .argument('<number>', 'its number in the list', numberArgument)
    .action((id) =>
      perform(async ({ call }) => {
        const record = await call('imports.undo', { id });
        return { json: record, text: `Undid import ${id}, ${record.source}.` };
      }),
    );
};

const historyCommand: Commands = (program, perform) => {
  program
    .command('history')
    .description("print a market's prices as CSV, by date and then expiry")
    .requiredOption('--market <id>', 'the market')
    .option('--from <date>', 'the first day', dateArgument)
    .option('--to <date>', 'the last day', dateArgument)
    .action((request) =>
      perform(async ({ call }) => {
        const rows = await call('imports.history', request);
        return { json: rows, text: toCsv(HISTORY_COLUMNS, rows).trimEnd() };
      }),
    );
};

export const importsCommands: Commands = (program, perform) => {
  for (const add of [importCommand, importListCommands, mappingsCommands, historyCommand]) add(program, perform);
};
