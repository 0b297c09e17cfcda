import { useState, type ReactElement } from 'react';
import { COUNT, countOf, formatNumber, money, signed } from '../../shared/domain/format.ts';
import { netLots, type Valuation } from '../../shared/domain/portfolios/valuation.ts';
import { ladderChart, LOTS } from '../../shared/views/portfolios/ladder.ts';
import { HELP, positionNotices, type PositionRow } from '../../shared/views/portfolios/tables.ts';
import { Chart } from '../components/chart.tsx';
import { SelectField } from '../components/choices.tsx';
import { Notices, ProblemBanner } from '../components/feedback.tsx';
import { Stat, Stats } from '../components/figures.tsx';

const WARNINGS_SHOWN = 100;
/** Beyond these, the Delta ladder tab lists the markets. */
const OTHER_MARKETS_NAMED = 2;
/** The bars of more markets than this are too thin to read, so they are charted one at a time. */
const MARKETS_CHARTED_TOGETHER = 4;

const largestFirst = (ladder: Valuation['ladder']): [market: string, lots: number][] =>
  Object.entries(netLots(ladder)).sort(([, a], [, b]) => Math.abs(b) - Math.abs(a));

function DeltaStat({ valuation }: { readonly valuation: Valuation }): ReactElement {
  const [[market, lots] = ['', 0], ...others] = largestFirst(valuation.ladder);
  const rest = others
    .slice(0, OTHER_MARKETS_NAMED)
    .map(([other, own]) => `${other} ${formatNumber(own, signed({ decimals: Math.abs(own) < 10 ? 1 : 0 }))}`);
  if (others.length > rest.length) rest.push(`${others.length - rest.length} more`);
  return (
    <Stat
      label={market ? `Delta in ${market}` : 'Delta'}
      value={`${formatNumber(lots, signed(LOTS))} lots`}
      detail={rest.join(', ') || 'Net of all months'}
      help="The net lots of futures that move as the positions do. Lots of different markets are not added."
    />
  );
}

export function LadderChart({ ladder }: Pick<Valuation, 'ladder'>): ReactElement {
  const [chosen, choose] = useState<string>();
  const options = largestFirst(ladder).map(([market]) => ({ value: market, label: market }));
  const shown = options.find(({ value }) => value === chosen) ?? options[0];
  if (!shown || options.length <= MARKETS_CHARTED_TOGETHER) return <Chart spec={ladderChart(ladder)} height={200} />;
  return (
    <Chart
      spec={ladderChart(ladder.filter(({ market }) => market === shown.value))}
      height={200}
      actions={<SelectField inline label="Market" options={options} value={shown.value} onChange={choose} />}
    />
  );
}

/** The totals, and whatever casts doubt on them. */
export function Summary({
  valuation,
  rows,
  hasLedger,
}: {
  readonly valuation: Valuation;
  readonly rows: readonly PositionRow[];
  readonly hasLedger: boolean;
}): ReactElement {
  const amount = money(valuation.currency);
  const problems = rows.flatMap((row) => row.figures.problem ?? []);
  const [problem] = problems;
  // With nothing priced, a total of zero would read as no risk.
  const isPriced = problems.length < rows.length;
  const total = (value: number): string => formatNumber(isPriced ? value : null, amount);
  const withPnl = rows.filter((row) => row.figures.pnl !== null).length;
  const ofAll = (count: number): string =>
    (count === rows.length ? '' : `${formatNumber(count, COUNT)} of `) + countOf(rows.length, 'position');
  return (
    <>
      <Stats>
        <Stat
          label="Value"
          value={total(valuation.total)}
          tone={problem && 'warning'}
          detail={
            withPnl === 0 && valuation.total === 0 && !problem
              ? 'Struck at the market'
              : ofAll(rows.length - problems.length)
          }
          help={HELP.value}
        />
        <Stat
          label={hasLedger ? 'Unrealised P&L' : 'P&L'}
          value={formatNumber(valuation.pnl, signed(amount))}
          detail={withPnl === 0 ? 'No trade prices' : hasLedger ? 'Realised P&L is under Record' : ofAll(withPnl)}
          help={HELP.pnl}
        />
        {isPriced && <DeltaStat valuation={valuation} />}
        <Stat label="Vega" value={total(valuation.vega)} detail="Per volatility point" help={HELP.vega} />
        <Stat label="Theta" value={total(valuation.theta)} detail="Per calendar day" help={HELP.theta} />
      </Stats>
      <ProblemBanner
        problem={
          problem && {
            ...problem,
            message: `The totals leave out ${countOf(problems.length, 'unpriced position')}. ${problem.message}`,
          }
        }
      />
      <Notices notices={[...positionNotices(rows).slice(0, WARNINGS_SHOWN), ...valuation.notices]} />
    </>
  );
}
