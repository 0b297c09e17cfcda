import { cache, once } from '../../../../shared/domain/cache.ts';
import { yearsBetween, type Day } from '../../../../shared/domain/dates.ts';
import { isTenor } from '../../../../shared/domain/maturities.ts';
import type { Rates } from '../../../../shared/domain/rates.ts';
import { INDEX_TERM, type QuotedSmile } from '../../../../shared/domain/surfaces.ts';
import { positiveRoot } from '../../numerics/roots.ts';
import { countUpTo, interpolate } from '../../numerics/search.ts';
import { american } from '../../pricing/formulas/american.ts';
import { black76 } from '../../pricing/formulas/european.ts';
import { ratesIn, zeroCurveBy } from '../rates.ts';
import { Smile } from './smile.ts';

/** A market's quoted smiles, by day and then by expiry. */
export interface SurfaceHistory {
  readonly market: string;
  readonly currency: string;
  readonly smiles: readonly QuotedSmile[];
}

/** One expiry of a day's surface. */
export interface Slice extends Pick<QuotedSmile, 'term' | 'expiry' | 'future'> {
  readonly years: number;
  /** Linear between the quotes, which is enough to screen them by. */
  readonly atTheMoney: number;
  readonly logMoneyness: readonly number[];
  /** As quoted or implied. */
  readonly volatilities: readonly number[];
  readonly smile: () => Smile;
}

/** By ascending expiry. There is at least one slice. */
export interface Surface {
  readonly day: Day;
  readonly slices: readonly Slice[];
}

/** The volatility at one expiry, by the logarithm of strike over forward. */
export type SmileAt = (logMoneyness: number) => number;

/** No commodity's options have traded outside these. WTI's reached 630% in April 2020. */
export const [LOWEST_VOLATILITY, HIGHEST_VOLATILITY] = [0.01, 10];
/** A front tenor can spike alone. From here on, no tenor has half the volatility of the one before, or three times it. */
const SETTLED_YEARS = 0.15;
/** A tenor this near a contract's expiry would only make a zigzag with it. */
const NEAR_DAYS = 14;

/** Undefined for a premium that no volatility gives. */
function impliedVolatility(quoted: QuotedSmile, i: number, rate: number): number | undefined {
  const { style, isCall } = quoted.premiums!;
  const [sign, strike, years] = [
    isCall[i] ? 1 : -1,
    quoted.moneyness[i]!,
    yearsBetween(quoted.day, quoted.expiry),
  ] as const;
  const discount = style === 'futures-style' ? 1 : Math.exp(-rate * years);
  const premiumAt = (deviation: number): number =>
    style === 'american'
      ? american('lognormal', sign, 1, strike, deviation, discount)
      : discount * black76(sign, 1, strike, deviation);
  const deviation = positiveRoot((trial) => premiumAt(trial) - quoted.values[i]!, Math.sqrt(years) / 2);
  return deviation && deviation / Math.sqrt(years);
}

function newSlice(quoted: QuotedSmile, rate: number): Slice | undefined {
  const { term, day, expiry, future, moneyness, values, premiums } = quoted;
  const years = yearsBetween(day, expiry);
  const found = premiums ? values.map((_, i) => impliedVolatility(quoted, i, rate)) : values;
  const [knots, volatilities]: [number[], number[]] = [[], []];
  found.forEach((volatility, i) => {
    if (volatility === undefined) return;
    const knot = Math.log(moneyness[i]!);
    // A call and a put at one strike share their mean.
    if (knot === knots.at(-1)) volatilities.push((volatilities.pop()! + volatility) / 2);
    else {
      knots.push(knot);
      volatilities.push(volatility);
    }
  });
  if (volatilities.length === 0) return undefined;
  const smile = once(() => new Smile(knots, volatilities, years));
  return {
    term,
    expiry,
    future,
    years,
    logMoneyness: knots,
    volatilities,
    atTheMoney: interpolate(knots, volatilities, 0),
    smile,
  };
}

const knownSlices = cache<Slice | undefined>();

/** All that was quoted on the day of the smile at an index, which is that day's last. */
export function slicesEndingAt({ smiles, currency }: SurfaceHistory, last: number, rates: Rates): Slice[] {
  const { day } = smiles[last]!;
  const curve = once(() => zeroCurveBy(ratesIn(rates, currency), day));
  return smiles.slice(countUpTo(smiles, dayOfSmile, day - 1), last + 1).flatMap((quoted) => {
    const zeros = quoted.premiums && curve();
    const years = yearsBetween(day, quoted.expiry);
    const rate = zeros ? interpolate(zeros.years, zeros.rates, years) : quoted.premiums ? rates.flat : 0;
    return knownSlices(quoted, [rate], () => newSlice(quoted, rate)) ?? [];
  });
}

export const dayOfSmile = ({ day }: QuotedSmile): Day => day;

export const isOutOfRange = (volatility: number): boolean =>
  !(volatility >= LOWEST_VOLATILITY && volatility <= HIGHEST_VOLATILITY);

/** The slices that cannot be right, each with the shorter tenor that shows it, if one does. No later day is read. */
export function absurdAmong(slices: readonly Slice[]): Map<Slice, Slice | undefined> {
  const absurd = new Map<Slice, Slice | undefined>();
  let before: Slice | undefined;
  for (const slice of slices) {
    const ratio = before && isTenor(slice.term) ? slice.atTheMoney / before.atTheMoney : 1;
    if (slice.volatilities.some(isOutOfRange)) absurd.set(slice, undefined);
    else if (ratio < 1 / 2 || ratio > 3) absurd.set(slice, before);
    else if (isTenor(slice.term) && slice.years >= SETTLED_YEARS) before = slice;
  }
  return absurd;
}

/** Contracts outrank the tenors near them, and anything outranks an index. Of two with one expiry, the first stays. */
export function surfaceOf(day: Day, slices: readonly Slice[]): Surface | undefined {
  const contracts = slices.filter(({ term }) => term !== INDEX_TERM && !isTenor(term));
  const isOutranked = ({ term, expiry }: Slice): boolean =>
    term === INDEX_TERM
      ? slices.length > 1
      : isTenor(term) && contracts.some((contract) => Math.abs(contract.expiry - expiry) <= NEAR_DAYS);
  const kept = slices
    .filter((slice) => !isOutranked(slice))
    .filter(({ expiry }, i, all) => expiry !== all[i - 1]?.expiry);
  return kept.length > 0 ? { day, slices: kept } : undefined;
}

/** The latest day by `day`, and not before `earliest`, that has any usable slices. */
export function usableSlicesBy(
  history: SurfaceHistory,
  rates: Rates,
  day: Day,
  earliest = -Infinity,
): Surface | undefined {
  const last = countUpTo(history.smiles, dayOfSmile, day) - 1;
  const quoted = history.smiles[last]?.day;
  if (quoted === undefined || quoted < earliest) return undefined;
  const all = slicesEndingAt(history, last, rates);
  const absurd = absurdAmong(all);
  const slices = all.filter((slice) => !absurd.has(slice));
  return slices.length > 0 ? { day: quoted, slices } : usableSlicesBy(history, rates, quoted - 1, earliest);
}

/** The latest surface on or before a day. */
export function surfaceOn(history: SurfaceHistory, rates: Rates, day: Day): Surface | undefined {
  const usable = usableSlicesBy(history, rates, day);
  return usable && surfaceOf(usable.day, usable.slices);
}

/** Total variance is linear in time at each moneyness. Before the first expiry and after the last, volatility is flat. */
export function smileAt({ day, slices }: Surface, expiry: Day): SmileAt {
  const count = countUpTo(slices, (slice) => slice.expiry, expiry);
  const [near, far] = [slices[count - 1], slices[count]];
  if (!near || !far || near.expiry === expiry) {
    const only = (near ?? far!).smile();
    return (logMoneyness) => only.at(logMoneyness);
  }
  const farShare = (((expiry - near.expiry) / (far.expiry - near.expiry)) * (far.expiry - day)) / (expiry - day);
  const [nearSmile, farSmile] = [near.smile(), far.smile()];
  return (logMoneyness) => {
    const first = nearSmile.at(logMoneyness);
    const second = farSmile.at(logMoneyness);
    return Math.sqrt((1 - farShare) * first * first + farShare * second * second);
  };
}

export function surfaceHistoryUpTo(history: SurfaceHistory, day: Day): SurfaceHistory {
  return { ...history, smiles: history.smiles.slice(0, countUpTo(history.smiles, dayOfSmile, day)) };
}

/** The index of each day's last smile. */
export const dayEndsOf = ({ smiles }: SurfaceHistory): number[] =>
  [...smiles.keys()].filter((i) => smiles[i]!.day !== smiles[i + 1]?.day);
