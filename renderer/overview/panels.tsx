import type { ReactElement } from 'react';
import { countOf, formatNumber, money, percent, signed } from '../../shared/domain/format.ts';
import { describeLimit, LIMIT_STATUSES, limitFormat, type LimitCheck } from '../../shared/domain/risk/limits.ts';
import { largestContributions, type RiskResult } from '../../shared/domain/risk/run.ts';
import { Button } from '../components/buttons.tsx';
import { useDesk } from '../components/desk.ts';
import { Badge } from '../components/figures.tsx';
import { Panel, Row } from '../components/layout.tsx';
import { LIMIT_TONES } from '../risk/limit-grid.tsx';
import { Gauges, More, type Gauge } from './gauges.tsx';

const MOST_SHOWN = 5;

interface Props {
  readonly result: RiskResult;
}

function limitGauge({ limit, used, utilisation, status }: LimitCheck, currency: string): Gauge {
  const amount = (value: number | null): string => formatNumber(value, limitFormat(limit, currency));
  const share = utilisation === null ? '' : formatNumber(utilisation, percent(0));
  const tone = LIMIT_TONES[status];
  return {
    name: describeLimit(limit),
    detail: `${amount(used)} of ${amount(limit.amount)}`,
    figure: status === 'within' ? share : <Badge tone={tone}>{share || LIMIT_STATUSES[status]}</Badge>,
    fraction: utilisation ?? 0,
    tone,
  };
}

export function LimitsPanel({ result: { limits, currency } }: Props): ReactElement {
  const { navigate } = useDesk();
  const hidden = limits.length - MOST_SHOWN;
  return (
    <Panel title="Limits" actions={<More label="Open the limits" screen="risk" tab="limits" />}>
      {limits.length === 0 ? (
        <>
          <p className="muted">This portfolio has no limits. They can be set on VaR, ES, stress loss or lots.</p>
          <Row>
            <Button onClick={() => navigate('risk', { tab: 'limits' })}>Set a limit</Button>
          </Row>
        </>
      ) : (
        <Gauges gauges={limits.slice(0, MOST_SHOWN).map((check) => limitGauge(check, currency))} />
      )}
      {hidden > 0 && <p className="muted">And {countOf(hidden, 'more limit')}.</p>}
    </Panel>
  );
}

/** Bars in proportion to the largest amount. */
function amountGauges(
  amounts: readonly (readonly [name: string, amount: number])[],
  gauge: (amount: number) => Omit<Gauge, 'name' | 'fraction'>,
): Gauge[] {
  const largest = Math.max(...amounts.map(([, amount]) => Math.abs(amount))) || 1;
  return amounts.map(([name, amount]) => ({ name, fraction: Math.abs(amount) / largest, ...gauge(amount) }));
}

export function ContributorsPanel({
  result,
  hasMorePositions,
}: Props & { readonly hasMorePositions: boolean }): ReactElement {
  // The last row of a long list stands for all the smaller positions together.
  const positions = result.contributions.position.slice(0, hasMorePositions ? -1 : undefined);
  const gauges = amountGauges(
    largestContributions(positions, MOST_SHOWN).map((row) => [row.name, row.var]),
    (amount) => ({ figure: formatNumber(amount, money(result.currency)), tone: amount < 0 ? 'good' : 'neutral' }),
  );
  return (
    <Panel
      title="Top contributors to VaR"
      help="Each position’s share of the loss in the scenarios around VaR. A hedge’s is negative."
      actions={<More label="Open the contributions" screen="risk" tab="contributions" />}
    >
      <Gauges gauges={gauges} />
    </Panel>
  );
}

export function StressPanel({ result: { stress, currency } }: Props): ReactElement {
  const gauges = amountGauges(
    stress.flatMap(({ name, pnl }) => (pnl === null || pnl >= 0 ? [] : [[name, pnl] as const])).slice(0, MOST_SHOWN),
    (pnl) => ({ figure: formatNumber(pnl, signed(money(currency))), tone: 'bad' }),
  );
  return (
    <Panel title="Worst stress tests" actions={<More label="Open the stress tests" screen="risk" tab="stress" />}>
      {gauges.length > 0 ? <Gauges gauges={gauges} /> : <p className="muted">No saved stress test shows a loss.</p>}
    </Panel>
  );
}
