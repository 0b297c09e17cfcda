import type { ErrorSummary } from '../../../shared/models/calibration.ts';
import { unlinked } from './engine/futures.ts';
import type { Values } from './engine/parameters.ts';
import { modelValues } from './factors.ts';
import type { Evidence, Model } from './model.ts';
import type { Sample } from './sample.ts';
import { premiaOf } from './seasonality.ts';

/** Model less market for each quote, in quoted units, with each date's factors read from the quotes up to it. */
export function pricingErrors(model: Model, evidence: Evidence, values: Values): Float64Array {
  const { sample } = evidence;
  const premia = premiaOf(values);
  return modelValues(sample, model.dynamics(values), model.states(evidence, values)).map(
    (value, quote) => unlinked(model.link, value + premia[sample.months[quote]! % 12]!) - sample.settles[quote]!,
  );
}

/** The errors of the quotes that share each key, by ascending key. */
export function errorsBy(
  sample: Sample,
  errors: Float64Array,
  keyOf: (quote: number, date: number) => number | undefined,
): Map<number, ErrorSummary> {
  const totals = new Map<number, { quotes: number; errors: number; squares: number; prices: number }>();
  for (let date = 0; date < sample.days.length; date++) {
    for (let quote = sample.starts[date]!; quote < sample.starts[date + 1]!; quote++) {
      const key = keyOf(quote, date);
      if (key === undefined) continue;
      let total = totals.get(key);
      if (!total) totals.set(key, (total = { quotes: 0, errors: 0, squares: 0, prices: 0 }));
      total.quotes++;
      total.errors += errors[quote]!;
      total.squares += errors[quote]! ** 2;
      total.prices += Math.abs(sample.settles[quote]!);
    }
  }
  return new Map(
    [...totals]
      .sort(([a], [b]) => a - b)
      .map(([key, { quotes, errors: total, squares, prices }]) => {
        const rootMeanSquare = Math.sqrt(squares / quotes);
        return [
          key,
          {
            quotes,
            mean: total / quotes,
            rootMeanSquare,
            relative: prices > 0 ? (rootMeanSquare * quotes) / prices : 0,
          },
        ];
      }),
  );
}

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
