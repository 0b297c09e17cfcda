import { describePeriod, type BacktestRun } from '../../../../shared/domain/backtests/run.ts';
import { isTooShort } from '../../../../shared/domain/backtests/settings.ts';
import { RECALIBRATION_DAYS, SCHEME_IDS } from '../../../../shared/domain/schemes.ts';
import {
  cellColumns,
  coverageColumns,
  coverageRows,
  dailyRows,
  judgedCells,
  rankingColumns,
  schemeTestColumns,
  trafficLightColumns,
} from '../../../../shared/views/backtests/tables.ts';
import { delimitedText, forExcel, toCsv } from '../../../../shared/views/csv.ts';
import { dateArgument, listArgument, numberArgument } from '../arguments.ts';
import type { Commands, Output } from '../cli.ts';
import { paragraphs, textTable } from '../text.ts';
import { reportedBacktestOutput } from './official.ts';
import { currencyOption } from './portfolio-flags.ts';
import { schemeSettingsFrom, withSchemeFlags } from './scheme-flags.ts';

function backtestOutput({ id, subject, simulated, inputs, result }: BacktestRun, withTests: boolean): Output {
  const { days, cells, from, to, horizon, currency, baseline, ranking, leftOut, notices } = result;
  return {
    json: {
      ...{ days, cells, portfolio: subject, from, to, horizon, currency, baseline, ranking, leftOut },
      ...{ tooFewDays: isTooShort(result), settings: inputs.settings, simulated, runId: id, notices },
    },
    text: paragraphs(
      `${subject}: ${describePeriod(result)}${simulated ? ' (simulated data)' : ''}, saved as run ${id}`,
      textTable(rankingColumns(result), ranking),
      `Coverage ratios: exceedances over the number expected\n${textTable(coverageColumns(result), coverageRows(result))}`,
      `Basel traffic light: losses beyond 99% VaR\n${textTable(trafficLightColumns(result), ranking)}`,
      withTests && textTable(cellColumns(result), judgedCells(result)),
      withTests && textTable(schemeTestColumns(result), ranking),
    ),
    notices,
  };
}

export const backtestsCommands: Commands = (program, perform) => {
  const command = program
    .command('backtest')
    .description('set each scheme’s past forecasts against the P&L that came')
    .requiredOption('--portfolio <name>', 'the portfolio to backtest')
    .option('--scheme <ids>', `any of ${SCHEME_IDS.join(', ')}, with commas; all but MODEL by default`, listArgument)
    .option('--roll', 'roll the book through the history: seasonal pairs on their months, the rest on their ranks')
    .option('--as-of <date>', 'roll the book of this day, in place of the latest', dateArgument)
    .option('--from <date>', 'the first as-of date', dateArgument)
    .option('--to <date>', 'the last as-of date', dateArgument);
  withSchemeFlags(command)
    .option(
      '--recalibrate-every <days>',
      `trading days between refits of MODEL; ${RECALIBRATION_DAYS} by default`,
      numberArgument,
    )
    .option('--reported', 'test the VaR of the official days against hypothetical and actual P&L')
    .addOption(currencyOption)
    .option('--tests', 'print the p-value of every test as well')
    .option('--daily <file>', 'write each date’s P&L and forecast quantiles as CSV')
    .option('--grid <file>', 'write the coverage ratios as CSV')
    .action((flags) =>
      perform(async (cli) => {
        if (flags.reported) return reportedBacktestOutput(cli, flags);
        const { call, write } = cli;
        const { scheme: schemes, from, to, recalibrateEvery, asOf } = flags;
        const rolled = flags.roll ?? (asOf === undefined ? undefined : true);
        const { id: portfolioId } = await call('portfolios.find', { name: flags.portfolio });
        const settings = { ...schemeSettingsFrom(flags), schemes, from, to, recalibrateEvery, rolled, asOf };
        const run = await call('backtests.run', { portfolioId, settings, currency: flags.currency });
        if (flags.daily) write(flags.daily, forExcel(delimitedText(dailyRows(run.result), ',')));
        if (flags.grid) write(flags.grid, forExcel(toCsv(coverageColumns(run.result), coverageRows(run.result))));
        return backtestOutput(run, flags.tests ?? false);
      }),
    );
};
