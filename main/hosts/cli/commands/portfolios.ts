import { InvalidArgumentError } from '@commander-js/extra-typings';
import { describeImport } from '../../../../shared/domain/portfolios/import.ts';
import type { PortfolioSummary, TenorForward } from '../../../../shared/domain/portfolios/portfolio.ts';
import { delimitedText, forExcel } from '../../../../shared/views/csv.ts';
import { positionTable } from '../../../../shared/views/portfolios/export.ts';
import { describeContents } from '../../../../shared/views/portfolios/summary.ts';
import { currencyArgument, dateArgument, numberArgument } from '../arguments.ts';
import type { Commands, Output } from '../cli.ts';
import { paragraphs, textTable } from '../text.ts';
import { changesText } from './ledger.ts';
import { readsPositions, withPositionFile } from './mappings.ts';
import { greeksCommand } from './option-risk.ts';
import { portfolioIdOf } from './portfolio-flags.ts';
import { valueCommand } from './portfolio-value.ts';

function forwardArgument(text: string, earlier: TenorForward[] = []): TenorForward[] {
  const [, days, units] = /^(\d+):(.+)$/.exec(text) ?? [];
  if (!days || !units) throw new InvalidArgumentError('It must be weekdays:units, such as 90:1000.');
  return [...earlier, { days: Number(days), units: numberArgument(units) }];
}

const done = (verb: string, portfolio: PortfolioSummary): Output => ({
  json: portfolio,
  text: `${verb} "${portfolio.name}", with ${describeContents(portfolio)}.`,
});

const LISTING = [
  { header: 'Name', value: (row: PortfolioSummary) => row.name },
  { header: 'Holds', value: describeContents },
  {
    header: 'Markets',
    value: (row: PortfolioSummary) => row.markets.join(', ') + (row.simulated ? ' (simulated)' : ''),
  },
];

export const portfoliosCommands: Commands = (program, perform) => {
  const portfolio = program.command('portfolio').description('make, import and manage portfolios');

  portfolio
    .command('add')
    .description('make a portfolio of forwards that keep their tenor, struck at the market')
    .argument('<name>')
    .requiredOption('--market <id>', 'the market, such as CL')
    .option(
      '--forward <weekdays:units...>',
      'negative units for short; 90:1000 120:1000 250:1000 by default',
      forwardArgument,
    )
    .option('--calendar-days', 'count the tenors in calendar days')
    .action((name, { market, forward, calendarDays }) =>
      perform(
        async ({ call }) => {
          const count = calendarDays ? 'calendar' : 'weekdays';
          return done('Made', await call('portfolios.createForwards', { name, market, forwards: forward, count }));
        },
        { creates: true },
      ),
    );

  readsPositions(portfolio.command('import'))
    .description("make a portfolio from a CSV or Excel file, or replace an existing one's positions")
    .argument('<file>', 'with the columns market, type, contract, quantity, strike, expiry, volatility...')
    .requiredOption('--name <name>', 'the portfolio')
    .option('--as-of <date>', 'the date from which they were held; with none, they stand for every date', dateArgument)
    .option('--append', 'keep the positions that the portfolio already has')
    .option('--skip-bad-rows', 'import the other rows when some cannot be read')
    .action((path, { name, append, asOf, skipBadRows, ...flags }) =>
      perform(
        async (cli) => {
          const result = await withPositionFile(cli, path, flags, (source) =>
            cli.call('portfolios.import', { ...source, name, append, asOf, skipBadRows }),
          );
          const skipped = result.skipped.map(({ problem }) => `Skipped ${problem.message}`);
          return {
            json: result,
            text: paragraphs(describeImport(result), result.outcome !== 'created' && changesText(result)),
            notices: result.notices,
            warnings: skipped,
          };
        },
        { creates: true },
      ),
    );

  portfolio
    .command('export')
    .description('print the positions as CSV that `portfolio import` reads back')
    .argument('<name>')
    .option('--out <file>', 'write it to a file that Excel opens with its accents intact')
    .option('--as-of <date>', 'what was held on this date', dateArgument)
    .action((name, { out, asOf }) =>
      perform(async ({ call, write }) => {
        const found = await call('portfolios.named', { name, asOf });
        const csv = delimitedText(positionTable(found.positions), ',');
        if (out !== undefined) write(out, forExcel(csv));
        return { json: found, text: out === undefined ? csv : `Wrote ${out}` };
      }),
    );

  portfolio
    .command('list')
    .description('list the portfolios')
    .action(() =>
      perform(async ({ call }) => {
        const portfolios = await call('portfolios.list', {});
        return {
          json: portfolios,
          text: portfolios.length > 0 ? textTable(LISTING, portfolios) : 'There are no portfolios.',
        };
      }),
    );

  portfolio
    .command('copy')
    .description('copy a portfolio')
    .argument('<name>')
    .argument('<new-name>')
    .option(
      '--rolling',
      'copy its delta ladder as futures that keep their nearby rank, to backtest over a whole history',
    )
    .option('--as-of <date>', 'the day of that ladder; the latest by default', dateArgument)
    .action((old, name, options) =>
      perform(async (cli) =>
        done('Made', await cli.call('portfolios.copy', { id: await portfolioIdOf(cli, old), name, ...options })),
      ),
    );

  portfolio
    .command('rename')
    .description('rename a portfolio')
    .argument('<name>')
    .argument('<new-name>')
    .action((old, name) =>
      perform(async (cli) =>
        done('Renamed to', await cli.call('portfolios.rename', { id: await portfolioIdOf(cli, old), name })),
      ),
    );

  portfolio
    .command('currency')
    .description('set the currency that a portfolio is reported in, and its limits read in')
    .argument('<name>', 'the portfolio')
    .argument('<code>', 'such as GBP, or "none" for that of its markets', (text) =>
      text === 'none' ? null : currencyArgument(text),
    )
    .action((name, currency) =>
      perform(async (cli) => {
        const saved = await cli.call('portfolios.setCurrency', { id: await portfolioIdOf(cli, name), currency });
        return {
          json: saved,
          text: `"${saved.name}" is reported in ${saved.currency ?? 'the currency of its markets'}.`,
        };
      }),
    );

  portfolio
    .command('delete')
    .description('delete a portfolio; its saved runs stay')
    .argument('<name>')
    .action((name) =>
      perform(async (cli) => {
        await cli.call('portfolios.delete', { id: await portfolioIdOf(cli, name) });
        return { json: { deleted: name }, text: `Deleted "${name}".` };
      }),
    );

  valueCommand(program, perform);
  greeksCommand(program, perform);
};
