import { cache } from '../../../shared/domain/cache.ts';
import { toIso, type Day } from '../../../shared/domain/dates.ts';
import { Failure } from '../../../shared/domain/errors.ts';
import type { CurrencyPair, ExchangeHistory, ExchangeQuote, Rates } from '../../../shared/domain/rates.ts';
import { countUpTo } from '../numerics/search.ts';

const MOST_LEGS = 3;

/** The ways from one currency to another through the pairs, the shortest first. */
export function routesBetween<Pair extends CurrencyPair>(pairs: readonly Pair[], from: string, to: string): Pair[][] {
  function onwards(seen: readonly string[]): Pair[][] {
    const here = seen.at(-1)!;
    if (here === to) return [[]];
    if (seen.length > MOST_LEGS) return [];
    return pairs.flatMap((pair) => {
      const next = pair.from === here ? pair.to : pair.to === here ? pair.from : undefined;
      return next === undefined || seen.includes(next) ? [] : onwards([...seen, next]).map((rest) => [pair, ...rest]);
    });
  }
  return onwards([from]).sort((a, b) => a.length - b.length);
}

/** What one unit of a currency is worth in another. */
export interface Conversion {
  readonly rate: number;
  /** The day of the oldest quote behind it. Undefined when it rests on a fixed rate. */
  readonly quoted: Day | undefined;
}

type Leg = ExchangeHistory | Rates['exchange'][number];

function along(route: readonly Leg[], from: string, day: Day): Conversion | undefined {
  let [here, rate, oldest] = [from, 1, Infinity];
  for (const leg of route) {
    const quote: ExchangeQuote | undefined =
      'rate' in leg ? [-Infinity, leg.rate] : leg.quotes[countUpTo(leg.quotes, ([on]) => on, day) - 1];
    if (!quote) return undefined;
    rate = leg.from === here ? rate * quote[1] : rate / quote[1];
    here = leg.from === here ? leg.to : leg.from;
    oldest = Math.min(oldest, quote[0]);
  }
  return { rate, quoted: oldest === -Infinity ? undefined : oldest };
}

const knownRoutes = cache<Leg[][]>();

/** By the route with the latest quotes, and of several the shortest. A fixed rate serves only where no history does. */
export function conversionOn(rates: Rates, from: string, to: string, day: Day): Conversion | undefined {
  if (from === to) return { rate: 1, quoted: day };
  const legs = (): Leg[] => [...(rates.exchangeHistories ?? []), ...rates.exchange];
  let best: Conversion | undefined;
  for (const route of knownRoutes(rates, [], () => routesBetween(legs(), from, to), from + to)) {
    const found = along(route, from, day);
    if (found && (!best || (found.quoted ?? -Infinity) > (best.quoted ?? -Infinity))) best = found;
  }
  return best;
}

/** What one unit of `from` is worth in `to` on a day. */
export function exchangeRate(rates: Rates, from: string, to: string, day: Day): number {
  const found = conversionOn(rates, from, to, day);
  if (found) return found.rate;
  throw new Failure(
    'insufficient-data',
    `Amounts in ${from} cannot be added to amounts in ${to} without an exchange rate for ${toIso(day)}.`,
    `Import a history of the ${from}/${to} rate, or set it under Market data, Rates.`,
  );
}
