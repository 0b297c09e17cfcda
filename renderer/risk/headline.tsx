import type { ReactElement, ReactNode } from 'react';
import { countOf, formatNumber, money, percent, signed } from '../../shared/domain/format.ts';
import { breachesOf, describeBreach } from '../../shared/domain/risk/limits.ts';
import type { RiskResult } from '../../shared/domain/risk/run.ts';
import type { Headline } from '../../shared/views/risk/headline.ts';
import { Banner } from '../components/feedback.tsx';
import { Stat } from '../components/figures.tsx';

const BREACHES_LISTED = 3;

function detailOf({ key, value, change }: Headline, { currency, stressed }: RiskResult): string | undefined {
  if (stressed && (key === 'stressedVar' || key === 'stressedEs')) return `${stressed.from} to ${stressed.to}`;
  if (change === null) return undefined;
  const before = value - change;
  const share = before > 0 ? ` (${formatNumber(change / before, signed(percent()))})` : '';
  return `${formatNumber(change, signed(money(currency)))}${share} on the day`;
}

export function HeadlineStat({
  headline,
  result,
}: {
  readonly headline: Headline;
  readonly result: RiskResult;
}): ReactElement {
  const { key, label, value, help } = headline;
  const format = money(result.currency);
  const error = key === 'var' || key === 'es' ? result.standardError?.[key] : undefined;
  const sampling = error === undefined ? '' : ` Its Monte Carlo standard error is ${formatNumber(error, format)}.`;
  return (
    <Stat
      label={label}
      value={formatNumber(value, format)}
      detail={detailOf(headline, result)}
      help={help + sampling}
    />
  );
}

export function Breaches({ result, action }: { readonly result: RiskResult; readonly action?: ReactNode }): ReactNode {
  const breaches = breachesOf(result.limits);
  const others = breaches.length - BREACHES_LISTED;
  return (
    breaches.length > 0 && (
      <Banner tone="bad" action={action}>
        {breaches.slice(0, BREACHES_LISTED).map((breach, place) => (
          <div key={place}>{describeBreach(breach, result.currency)}</div>
        ))}
        {others > 0 && `${countOf(others, 'more limit is', 'more limits are')} breached.`}
      </Banner>
    )
  );
}
