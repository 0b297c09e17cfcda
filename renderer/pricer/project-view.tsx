import type { ReactElement } from 'react';
import { formatCompact, formatNumber, money } from '../../shared/domain/format.ts';
import { priceFormat } from '../../shared/domain/market.ts';
import { DECISIONS, REAL_OPTIONS, type ProjectValuation } from '../../shared/domain/pricer/project.ts';
import {
  optionColumns,
  projectChart,
  projectFacts,
  triggerColumns,
  verdictOn,
} from '../../shared/views/pricer/project.ts';
import { Chart } from '../components/chart.tsx';
import { DataGrid } from '../components/data-grid.tsx';
import { Notices } from '../components/feedback.tsx';
import { Facts, Stat, Stats } from '../components/figures.tsx';
import { Panel } from '../components/layout.tsx';

export function ProjectView({ valuation }: { readonly valuation: ProjectValuation }): ReactElement {
  const { market, value, options, triggers, spot } = valuation;
  const amount = (worth: number): string => formatCompact(Number(worth.toPrecision(3)), money(market.currency));
  const price = (level: number): string => formatNumber(level, priceFormat(market));
  const investAt = triggers.invest.price;
  return (
    <>
      <Stats>
        <Stat
          label="As it stands"
          value={amount(value)}
          detail="Built today, never stopped"
          help="The net present value at today’s forward prices."
        />
        <Stat
          label="With its options"
          value={amount(value + options.all.value)}
          detail={`Standard error ${amount(options.all.standardError)}`}
          help="By least-squares Monte Carlo: decisions are learned on half the paths and valued on the other half."
        />
        <Stat
          label="Today"
          value={verdictOn(valuation, 'invest')}
          detail={`Spot ${price(spot)}${investAt === null ? '' : `; invest above ${price(investAt)}`}`}
        />
      </Stats>
      <Notices notices={valuation.notices} />
      <Chart
        spec={projectChart(valuation)}
        height={230}
        help="The rest of the curve moves with the spot price as the model expects."
      />
      <DataGrid title="What the options are worth" columns={optionColumns(valuation)} rows={REAL_OPTIONS} />
      <DataGrid title="When to act" columns={triggerColumns(valuation)} rows={DECISIONS} />
      <Panel title="Behind the value">
        <Facts items={projectFacts(valuation)} />
      </Panel>
    </>
  );
}
