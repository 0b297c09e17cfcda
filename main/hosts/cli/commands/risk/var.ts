import { formatNumber, money } from '../../../../../shared/domain/format.ts';
import type { SchemeComparison } from '../../../../../shared/domain/risk/analyses.ts';
import type { RiskView } from '../../../../../shared/domain/risk/run.ts';
import { forExcel, toCsv } from '../../../../../shared/views/csv.ts';
import { schemeColumns, schemeFailures } from '../../../../../shared/views/risk/analysis-tables.ts';
import { headlinesOf, plainReading } from '../../../../../shared/views/risk/headline.ts';
import {
  headlineColumns,
  limitColumns,
  scenarioColumns,
  scenarioRows,
} from '../../../../../shared/views/risk/tables.ts';
import type { Commands, Output } from '../../cli.ts';
import { paragraphs, textTable } from '../../text.ts';
import { dated } from '../portfolio-flags.ts';
import { heading, requestFrom, withBreaches, withRiskFlags } from './request.ts';

function varJson({ id, subject, asOf, simulated, settings, result }: RiskView, comparison?: SchemeComparison): object {
  const { scheme, level, horizon } = settings;
  const { es, es975, currency, standardError, window, stressed, change, limits, notices } = result;
  return {
    ...{ var: result.var, es, es975, currency, portfolio: subject, asOf, scheme, level, horizon },
    ...{ scenarios: result.scenarios.pnl.length, standardError, window, stressed, change, limits },
    schemes: comparison?.schemes.map(({ measures, ...rest }) => ({ ...rest, var: null, es: null, ...measures })),
    ...{ settings, simulated, runId: id, notices },
  };
}

function varOutput(run: RiskView, comparison?: SchemeComparison): Output {
  const { result, settings } = run;
  const { currency, standardError, limits } = result;
  const output = {
    json: varJson(run, comparison),
    text: paragraphs(
      heading(run.subject, run, run.title),
      textTable(headlineColumns(currency), headlinesOf(result, settings)),
      plainReading(result, settings),
      standardError && `The Monte Carlo standard error of VaR is ${formatNumber(standardError.var, money(currency))}.`,
      comparison && textTable(schemeColumns(comparison), comparison.schemes),
      limits.length > 0 && textTable(limitColumns(currency), limits),
    ),
    notices: [...result.notices, ...(comparison ? schemeFailures(comparison) : [])],
  };
  return withBreaches(output, limits, currency);
}

export const varCommand: Commands = (program, perform) => {
  withRiskFlags(program.command('var'))
    .description('measure VaR and expected shortfall; without --scheme, under every scheme as well')
    .option('--scenarios <file>', 'write every scenario’s P&L as CSV')
    .option('--save-settings', 'keep these settings as the portfolio’s, for its limits and the evening run')
    .option('--skip-unpriced', 'leave out positions that cannot be priced, and mark the result as incomplete')
    .action((flags) =>
      perform(async (cli) => {
        const request = { ...(await requestFrom(cli, flags)), skipUnpriced: flags.skipUnpriced };
        let run = await cli.call('risk.run', request);
        if (flags.saveSettings) {
          // Saved only once they are known to run. The limits are then measured by them, so the run is made again.
          await cli.call('risk.saveSettings', request);
          run = await cli.call('risk.run', request);
        }
        const { result } = run;
        if (flags.scenarios)
          cli.write(flags.scenarios, forExcel(toCsv(scenarioColumns(result), scenarioRows(result.scenarios))));
        const comparison = flags.scheme === undefined ? await cli.call('risk.compare', request) : undefined;
        return dated(cli, flags.asOf, run, varOutput(run, comparison));
      }),
    );
};
