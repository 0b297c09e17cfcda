import type { Day } from '../../../shared/domain/dates.ts';
import type { ErrorSummary } from '../../../shared/domain/models/calibration.ts';
import type { ErrorRow } from '../../../shared/domain/models/diagnostics.ts';
import { unlinked } from './engine/futures.ts';
import type { Values } from './engine/parameters.ts';
import { modelValues } from './factors.ts';
import type { Evidence, Model } from './model.ts';
import type { Sample } from './sample.ts';
import { premiaOf } from './seasonality.ts';

/** Model less market for each quote, in quoted units, with each date's factors read from the quotes up to it. */
export function pricingErrors(
  model: Pick<Model, 'link' | 'dynamics' | 'states'>,
  evidence: Evidence,
  values: Values,
): Float64Array {
  const { sample } = evidence;
  const premia = premiaOf(values);
  return modelValues(sample, model.dynamics(values), model.states(evidence, values)).map(
    (value, quote) => unlinked(model.link, value + premia[sample.months[quote]! % 12]!) - sample.settles[quote]!,
  );
}

interface Totals {
  quotes: number;
  errors: number;
  squares: number;
  prices: number;
}

function summaryOf({ quotes, errors, squares, prices }: Totals): ErrorSummary {
  const rootMeanSquare = Math.sqrt(squares / quotes);
  const relative = prices > 0 ? (rootMeanSquare * quotes) / prices : 0;
  return { quotes, mean: errors / quotes, rootMeanSquare, relative };
}

/** The errors of the quotes that share each key, by ascending key. Dates after `lastFitted` are out of sample. */
export function errorsBy(
  { days, starts, settles }: Sample,
  errors: Float64Array,
  lastFitted: Day,
  keyOf: (quote: number, date: number) => number,
): (Omit<ErrorRow, 'label'> & { key: number })[] {
  const [inSample, later] = [new Map<number, Totals>(), new Map<number, Totals>()];
  days.forEach((day, date) => {
    const totals = day > lastFitted ? later : inSample;
    for (let quote = starts[date]!; quote < starts[date + 1]!; quote++) {
      const key = keyOf(quote, date);
      let total = totals.get(key);
      if (!total) totals.set(key, (total = { quotes: 0, errors: 0, squares: 0, prices: 0 }));
      total.quotes++;
      total.errors += errors[quote]!;
      total.squares += errors[quote]! ** 2;
      total.prices += Math.abs(settles[quote]!);
    }
  });
  const summary = (totals?: Totals): ErrorSummary | null => (totals ? summaryOf(totals) : null);
  return [...new Set([...inSample.keys(), ...later.keys()])]
    .sort((a, b) => a - b)
    .map((key) => ({ key, inSample: summary(inSample.get(key)), outOfSample: summary(later.get(key)) }));
}

/** Above this correlation from date to date, pricing errors are too far from independent to be taken as such. */
export const PERSISTENT = 0.5;

/** The correlation of each quote's error with that of the same nearby on the date before, about zero. */
export function errorPersistence({ nearbys }: Sample, errors: Float64Array): number {
  const latest: number[] = [];
  let [products, squares] = [0, 0];
  errors.forEach((error, quote) => {
    products += error * (latest[nearbys[quote]!] ?? 0);
    squares += error * error;
    latest[nearbys[quote]!] = error;
  });
  return products / squares;
}
