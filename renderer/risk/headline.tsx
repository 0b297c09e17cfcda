import type { ReactElement, ReactNode } from 'react';
import { formatNumber, money, percent, signed } from '../../shared/domain/format.ts';
import { breachesOf, describeBreach } from '../../shared/domain/risk/limits.ts';
import type { RiskResult } from '../../shared/domain/risk/run.ts';
import type { Headline } from '../../shared/views/risk/headline.ts';
import { Banner } from '../components/feedback.tsx';
import { Stat } from '../components/figures.tsx';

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
  const [worst, ...others] = breachesOf(result.limits);
  const more = others.length === 1 ? ' So is one other.' : ` So are ${others.length} others.`;
  return (
    worst && (
      <Banner tone="bad" action={action}>
        {describeBreach(worst, result.currency)}
        {others.length > 0 && more}
      </Banner>
    )
  );
}
