import { Option } from '@commander-js/extra-typings';
import { formatNumber, money, signed } from '../../../../../shared/domain/format.ts';
import type { ScenarioDetail } from '../../../../../shared/domain/risk/analyses.ts';
import { BREAKDOWN_KEYS, type Breakdown, type RiskView } from '../../../../../shared/domain/risk/run.ts';
import { curveMoveColumns, positionPnlColumns } from '../../../../../shared/views/risk/analysis-tables.ts';
import * as tables from '../../../../../shared/views/risk/tables.ts';
import { numberArgument } from '../../arguments.ts';
import type { Commands, Output } from '../../cli.ts';
import { paragraphs, textTable } from '../../text.ts';
import { dated } from '../portfolio-flags.ts';
import { heading, requestFrom, withRiskFlags } from './request.ts';

const MOST_SCENARIOS_SHOWN = 25;

export function detailOutput(run: RiskView, what: string, detail: ScenarioDetail): Output {
  return {
    json: detail,
    text: paragraphs(
      heading(run.subject, run, `${what}, P&L ${formatNumber(detail.pnl, signed(money(detail.currency)))}`),
      ...detail.curves.map((curve) => textTable(curveMoveColumns(curve), curve.contracts)),
      textTable(positionPnlColumns(detail), detail.positions),
    ),
    notices: run.result.notices,
  };
}

function explanation(run: RiskView, by: Breakdown): Output {
  const { result, settings, asOf } = run;
  const { currency, contributions, diversification, change, dayPnl, notices } = result;
  const behind = tables.scenarioRows(result.scenarios).filter((row) => (row.varWeight ?? row.esWeight) !== null);
  return {
    json: {
      var: result.var,
      es: result.es,
      currency,
      asOf,
      contributions,
      diversification,
      behind,
      change,
      dayPnl,
      notices,
    },
    text: paragraphs(
      heading(run.subject, run, run.title),
      textTable(tables.contributionColumns(result, by), [...contributions[by], tables.contributionTotal(result, by)]),
      by !== 'basis' &&
        contributions.basis.length > 0 &&
        textTable(tables.contributionColumns(result, 'basis'), contributions.basis),
      by !== 'kind' &&
        contributions.kind.length > 1 &&
        textTable(tables.contributionColumns(result, 'kind'), contributions.kind),
      diversification.length > 0 && textTable(tables.diversificationColumns(currency), diversification),
      change && textTable(tables.changeColumns(currency, settings.level), tables.changeRows(change, result, asOf)),
      dayPnl && textTable(tables.pnlColumns(currency), tables.pnlRows(dayPnl)),
      dayPnl?.greeks && textTable(tables.pnlColumns(currency), tables.greekPnlRows(dayPnl)),
      dayPnl?.notes.join('\n'),
      textTable(tables.scenarioColumns(result), behind.slice(0, MOST_SCENARIOS_SHOWN)),
    ),
    notices,
  };
}

export const explainCommand: Commands = (program, perform) => {
  withRiskFlags(program.command('explain'))
    .description('show what makes up VaR, what changed it, the day’s P&L and the scenarios behind it')
    .addOption(new Option('--by <part>', 'the breakdown to print').choices(BREAKDOWN_KEYS).default('position' as const))
    .option('--scenario <number>', 'open one scenario: its curve move and P&L by position', numberArgument)
    .action((flags) =>
      perform(async (cli) => {
        const run = await cli.call('risk.run', await requestFrom(cli, flags));
        const { scenario, by } = flags;
        if (scenario !== undefined) {
          const detail = await cli.call('risk.scenario', { id: run.id, scenario });
          const name = tables.describeScenario(run.result.scenarios, scenario);
          return dated(cli, flags.asOf, run, detailOutput(run, name, detail));
        }
        const { contributions } = run.result;
        const position = run.hasMorePositions ? await cli.call('risk.positions', run) : contributions.position;
        const whole = { ...run, result: { ...run.result, contributions: { ...contributions, position } } };
        return dated(cli, flags.asOf, run, explanation(whole, by));
      }),
    );
};
