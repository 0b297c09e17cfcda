import type { ReactElement } from 'react';
import { countOf, decimal, formatNumber, percent } from '../../shared/domain/format.ts';
import { priceUnit } from '../../shared/domain/market.ts';
import type { Calibration, ErrorSummary } from '../../shared/domain/models/calibration.ts';
import { standingText, type Ranked } from '../../shared/domain/models/ranking.ts';
import { errorFormat } from '../../shared/views/models/tables.ts';
import { Stat, Stats } from '../components/figures.tsx';

function ErrorStat({
  label,
  calibration: { market },
  error,
}: {
  readonly label: string;
  readonly calibration: Calibration;
  readonly error: ErrorSummary;
}): ReactElement {
  return (
    <Stat
      label={label}
      value={formatNumber(error.relative, percent(2))}
      detail={`${formatNumber(error.rootMeanSquare, errorFormat(market))} ${priceUnit(market)} on ${countOf(error.quotes, 'quote')}`}
      help="The root mean square of model less market, over the mean price. Each date's factors come from the quotes up to that date."
    />
  );
}

function verdictOn(standing: Ranked['standing']): string {
  if (!standing) return 'No likelihood to rank it by';
  if (standing.of === 1) return 'The only fit to these quotes';
  return `${standing.rank === 1 ? 'Best by BIC:' : 'Ranked'} ${standingText(standing)}`;
}

/** The answer: how one calibration ranks, how close it comes, and whether to trust it. */
export function Headline({ run, standing }: Ranked): ReactElement {
  const { result } = run;
  const { likelihood, notices, outOfSample } = result;
  return (
    <Stats>
      <Stat label={`Calibration ${run.id}`} value={result.modelName} detail={verdictOn(standing)} />
      <ErrorStat label="Pricing error" calibration={result} error={result.inSample} />
      {outOfSample && <ErrorStat label="Out of sample" calibration={result} error={outOfSample} />}
      {likelihood && !outOfSample && (
        <Stat
          label="Log-likelihood"
          value={formatNumber(likelihood.value, decimal(1))}
          detail={result.link === 'log' ? 'Of log prices' : 'Of prices'}
          help="The ranking turns every likelihood into one of prices, so that log and price models compare."
        />
      )}
      <Stat
        label="Checks"
        tone={notices.length > 0 ? 'warning' : 'good'}
        value={notices.length > 0 ? countOf(notices.length, 'warning') : 'Passed'}
        detail={notices.length > 0 ? 'Listed below' : 'Nothing to warn of'}
        help="Whether quotes were left out, the search found the same best fit from each starting point, and each parameter is identified and inside its range."
      />
    </Stats>
  );
}
