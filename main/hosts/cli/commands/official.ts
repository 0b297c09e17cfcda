import type { Command } from '@commander-js/extra-typings';
import type { IsoDate } from '../../../../shared/domain/dates.ts';
import type { Breach, OfficialDay } from '../../../../shared/domain/official/days.ts';
import { forExcel, toCsv } from '../../../../shared/views/csv.ts';
import { filled } from '../../../../shared/views/ledger/tables.ts';
import {
  BREACH_COLUMNS,
  DAY_COLUMNS,
  describeReportedBacktest,
  FORECAST_COLUMNS,
} from '../../../../shared/views/official/tables.ts';
import { dateArgument, listArgument } from '../arguments.ts';
import type { Cli, Commands, Output } from '../cli.ts';
import { paragraphs, textTable } from '../text.ts';
import { portfolioIdOf } from './portfolio-flags.ts';

const ofPortfolio = (command: Command): Command<[], { portfolio: string }> =>
  command.requiredOption('--portfolio <name>', 'the portfolio');

const withRemark = (command: Command): Command<[], { portfolio: string; comment: string; by?: string }> =>
  ofPortfolio(command)
    .requiredOption('--comment <text>', 'what is to be recorded')
    .option('--by <name>', 'who says so');

const daysOutput = (days: readonly OfficialDay[], none: string): Output => ({
  json: days,
  text: days.length > 0 ? textTable(filled(DAY_COLUMNS, days), days) : none,
});

export async function reportedBacktestOutput(
  cli: Cli,
  flags: { portfolio: string; from?: IsoDate; to?: IsoDate; daily?: string },
): Promise<Output> {
  const { portfolio, from, to, daily } = flags;
  const backtest = await cli.call('days.backtest', { portfolioId: await portfolioIdOf(cli, portfolio), from, to });
  if (daily) cli.write(daily, forExcel(toCsv(FORECAST_COLUMNS, backtest.daily)));
  const text = paragraphs(
    `${backtest.portfolio}: ${describeReportedBacktest(backtest)}`,
    backtest.days > 0 && textTable(FORECAST_COLUMNS, backtest.daily),
  );
  return { json: backtest, text, notices: backtest.notices };
}

const daysCommands: Commands = (program, perform) => {
  const days = program.command('days').description('list the official days, and accept or comment on one');

  ofPortfolio(days.command('list', { isDefault: true }))
    .description('list what was reported, oldest first (the default)')
    .option('--all', 'with the versions that were superseded')
    .action(({ portfolio, all }) =>
      perform(async (cli) =>
        daysOutput(
          await cli.call('days.list', { portfolioId: await portfolioIdOf(cli, portfolio), all }),
          'No day is official yet. `evening` makes one so.',
        ),
      ),
    );

  withRemark(days.command('accept'))
    .description('take a provisional day as it is, and its suspect prices as real')
    .requiredOption('--as-of <date>', 'the day', dateArgument)
    .action(({ portfolio, ...request }) =>
      perform(async (cli) => {
        const day = await cli.call('days.accept', { portfolioId: await portfolioIdOf(cli, portfolio), ...request });
        return { json: day, text: `${day.asOf} is official.` };
      }),
    );

  withRemark(days.command('comment'))
    .description('explain an exceedance of the reported VaR')
    .requiredOption('--as-of <date>', 'the day whose VaR was exceeded', dateArgument)
    .action(({ portfolio, ...request }) =>
      perform(async (cli) => {
        const forecast = await cli.call('days.comment', {
          portfolioId: await portfolioIdOf(cli, portfolio),
          ...request,
        });
        return { json: forecast, text: textTable(FORECAST_COLUMNS, [forecast]) };
      }),
    );

  ofPortfolio(days.command('adopt'))
    .description('make official the runs that reports were written on before the first official day')
    .option('--run <ids>', 'these saved runs instead, with commas', listArgument)
    .action(({ portfolio, run }) =>
      perform(async (cli) => {
        const request = { portfolioId: await portfolioIdOf(cli, portfolio), runIds: run?.map(Number) };
        return daysOutput(await cli.call('days.adopt', request), 'There is no such run.');
      }),
    );
};

const breachesCommands: Commands = (program, perform) => {
  const breaches = program
    .command('breaches')
    .description('list the breaches of limits, and comment on or sign off one');
  const textOfLog = (log: readonly Breach[]): string =>
    textTable([{ header: 'Id', value: ({ id }) => id }, ...filled(BREACH_COLUMNS, log)], log);

  ofPortfolio(breaches.command('list', { isDefault: true }))
    .description('list every breach that an official day reported, the latest first (the default)')
    .action(({ portfolio }) =>
      perform(async (cli) => {
        const log = await cli.call('breaches.list', { portfolioId: await portfolioIdOf(cli, portfolio) });
        return { json: log, text: log.length > 0 ? textOfLog(log) : 'No official day has breached a limit.' };
      }),
    );

  for (const [name, description] of [
    ['comment', 'comment on a breach'],
    ['sign-off', 'sign a breach off; it needs --by'],
  ] as const) {
    withRemark(breaches.command(name))
      .description(description)
      .argument('<id>', 'as `breaches` lists it')
      .action((id, { portfolio, ...given }) =>
        perform(async (cli) => {
          const request = {
            portfolioId: await portfolioIdOf(cli, portfolio),
            id,
            signOff: name === 'sign-off',
            ...given,
          };
          const breach = await cli.call('breaches.comment', request);
          return { json: breach, text: textOfLog([breach]) };
        }),
      );
  }
};

export const officialCommands: Commands = (program, perform) => {
  daysCommands(program, perform);
  breachesCommands(program, perform);
};
