import { toIso, yearsBetween, type Day } from '../../../shared/domain/dates.ts';
import { required } from '../../../shared/domain/errors.ts';
import { optionCalled, underlyingMonth } from '../../../shared/domain/markets/options.ts';
import { tenorDelivery } from '../../../shared/domain/maturities.ts';
import { toIsoMonth, type Month } from '../../../shared/domain/months.ts';
import type { Specification } from '../../../shared/domain/specifications.ts';
import { INDEX_TERM, type QuotedSmile } from '../../../shared/domain/surfaces.ts';
import { monthOn } from '../../files/contract-names.ts';
import type { NamedSmile } from '../../files/layouts/smile-rows.ts';
import type { Notes } from '../../files/notes.ts';
import { badInput } from '../../files/sheet.ts';
import { sharedCalendar } from '../../quant/market/calendar.ts';
import { normalQuantile } from '../../quant/numerics/distributions.ts';
import { mean } from '../../quant/numerics/statistics.ts';

type Quote = NamedSmile['quotes'][number];
type Dating = Pick<QuotedSmile, 'day' | 'term' | 'expiry' | 'future'>;
export type Exercise = NonNullable<NamedSmile['exercise']>;

/** A volatility index looks this many days ahead. */
const INDEX_DAYS = 30;
/** An expiry further than this from the listed one is another option's, such as a weekly. */
const EXPIRY_SLACK_DAYS = 4;

export const isPremium = ({ axis }: Quote): boolean => axis === 'call' || axis === 'put';

/** When a smile expires, and what it is called from day to day. */
export function datingOf({ day, tenor, month: named, expiry, place }: NamedSmile, market: Specification): Dating {
  if (tenor) return { day, term: tenor, expiry: expiry ?? tenorDelivery(tenor, day) };
  if (!named)
    return { day, term: expiry === undefined ? INDEX_TERM : toIso(expiry), expiry: expiry ?? day + INDEX_DAYS };
  const month = monthOn(named, expiry ?? day);
  const future = underlyingMonth(market, { month: toIsoMonth(month) });
  const calendar = sharedCalendar(market);
  const listed = calendar.hasExpiryRule ? (calendar.optionExpiryOf(month) ?? calendar.expiryOf(month)) : undefined;
  const known = expiry ?? listed;
  if (known === undefined) {
    throw badInput(
      place(),
      `${market.id} has no expiry rule, so this option's expiry is unknown.`,
      'Add a column of expiries.',
    );
  }
  const isListed = listed !== undefined && Math.abs(known - listed) <= EXPIRY_SLACK_DAYS;
  return { day, term: isListed ? toIsoMonth(month) : toIso(known), expiry: known, future };
}

/** The forward that put-call parity gives at the strike where the two premiums are closest. */
export function parityForward({ quotes }: NamedSmile): number | undefined {
  const puts = new Map(quotes.flatMap(({ axis, at, value }) => (axis === 'put' ? [[at, value] as const] : [])));
  const [nearest] = quotes
    .flatMap(({ axis, at, value }) =>
      axis === 'call' && puts.has(at) ? { at, gap: value - required(puts.get(at)) } : [],
    )
    .sort((a, b) => Math.abs(a.gap) - Math.abs(b.gap));
  return nearest && nearest.at + nearest.gap;
}

/** The step in which premiums are quoted, as far as they show it. */
function tickOf(quotes: readonly Quote[]): number {
  let tick = 1;
  while (tick > 1e-6 && quotes.some(({ value }) => Math.abs(value / tick - Math.round(value / tick)) > 1e-6))
    tick /= 10;
  return tick;
}

/** The style that a file states or that its symbol stands for. Otherwise a premium under intrinsic value shows a European. */
export function exerciseOf(
  smiles: readonly NamedSmile[],
  market: Specification,
): { exercise: Exercise; isKnown: boolean } {
  const [{ exercise, root = '' } = {}] = smiles;
  const known = exercise ?? optionCalled(root, [market])?.exercise;
  if (known) return { exercise: known, isKnown: true };
  const isDiscounted = smiles.some(({ quotes, forward }) => {
    const tick = tickOf(quotes);
    return quotes.some(
      ({ axis, at, value }) => forward && value < (axis === 'call' ? forward - at : at - forward) - 2 * tick,
    );
  });
  return { exercise: isDiscounted ? 'european' : (market.optionSymbols[0]?.exercise ?? 'american'), isKnown: false };
}

const rounded = (value: number): number => Number(value.toPrecision(12));

/**
 * At each strike the option that is out of the money. Parity does not tie an American call to its put, so near the money
 * both are kept.
 */
function premiumSmile(
  quotes: readonly Quote[],
  forward: number,
  style: Exercise | 'futures-style',
  notes: Notes,
): Omit<QuotedSmile, keyof Dating> {
  const tick = tickOf(quotes);
  const intrinsic = ({ axis, at }: Quote): number => Math.max(axis === 'call' ? forward - at : at - forward, 0);
  const byStrike = new Map<number, Quote>();
  for (const quote of [...quotes].sort((a, b) => a.at - b.at || intrinsic(b) - intrinsic(a)))
    byStrike.set(quote.at, quote);
  // An exchange settles all that is worthless at a tick or two, and early exercise clouds an option deep in the money.
  const isTelling = (quote: Quote): boolean =>
    quote.at > 0 && quote.value - intrinsic(quote) > Math.max(2.5 * tick, intrinsic(quote) / 2);
  const telling = [...byStrike.values()].filter(isTelling);
  const twins = quotes.filter((quote) => style === 'american' && byStrike.get(quote.at) !== quote && isTelling(quote));
  const kept = [...telling, ...twins].sort((a, b) => a.at - b.at);
  notes.skip('strikes with too little time value to imply a volatility', byStrike.size - telling.length);
  return {
    moneyness: kept.map(({ at }) => rounded(at / forward)),
    values: kept.map(({ value }) => rounded(value / forward)),
    premiums: { style, isCall: kept.map(({ axis }) => axis === 'call') },
  };
}

/** Risk reversals and flies as the calls and puts that they stand for. */
function withoutStrategies({ quotes, place }: NamedSmile): Quote[] {
  const valueAt = (wanted: Quote['axis'], where: number): number | undefined =>
    quotes.find(({ axis, at }) => axis === wanted && at === where)?.value;
  return quotes.flatMap((quote): Quote[] => {
    const { axis, at } = quote;
    if (axis !== 'reversal' && axis !== 'fly') return [quote];
    const level = valueAt('moneyness', 1) ?? valueAt('delta', 0.5);
    if (level === undefined)
      throw badInput(place(), 'a risk reversal or a fly needs the volatility at the money beside it.');
    const [middle, half] = [level + (valueAt('fly', at) ?? 0), (valueAt('reversal', at) ?? 0) / 2];
    return [1, -1].map((side) => ({ axis: 'delta', at: side * at, value: middle + side * half }));
  });
}

/** Deltas are Black's, on the forward and not discounted. */
function volatilitySmile(smile: NamedSmile, years: number, forward: number): Omit<QuotedSmile, keyof Dating> {
  const all = withoutStrategies(smile);
  const deltas = all.filter(({ axis }) => axis === 'delta');
  const hasBothSides = deltas.some(({ at }) => at < 0) && deltas.some(({ at }) => at > 0);
  const hasMoney = all.some(({ axis, at }) => axis === 'moneyness' && at === 1);
  const byPoint = new Map<string, Quote[]>();
  for (const quote of all) {
    const { axis, at } = quote;
    if (axis === 'delta' && ((hasBothSides && Math.abs(at) > 0.5) || (hasMoney && Math.abs(at) === 0.5))) continue;
    const same = { ...quote, at: axis === 'delta' && at < 0 ? 1 + at : Math.abs(at) };
    byPoint.set(axis + String(same.at), [...(byPoint.get(axis + String(same.at)) ?? []), same]);
  }
  const points = [...byPoint.values()].map((same) => {
    const { axis, at } = required(same[0]);
    const value = rounded(mean(same.map((quote) => quote.value)));
    // An absurd volatility is flagged later, and must not make an absurd strike first.
    const deviation = Math.min(Math.abs(value) * Math.sqrt(years), 5);
    const moneyness =
      axis === 'delta'
        ? Math.exp(deviation * (deviation / 2 - normalQuantile(at)))
        : axis === 'strike'
          ? at / forward
          : at;
    return [rounded(moneyness), value] as const;
  });
  const ordered = [...new Map(points)].sort(([a], [b]) => a - b);
  return { moneyness: ordered.map(([at]) => at), values: ordered.map(([, value]) => value) };
}

export interface Placing {
  readonly market: Specification;
  readonly exercise: Exercise;
  /** The price that a smile's strikes are measured against, if the workspace or the files have one. */
  readonly forwardOf: (day: Day, expiry: Day, future: Month | undefined) => number | undefined;
  readonly notes: Notes;
}

/** Undefined, and counted as skipped, for a smile that cannot be placed or has nothing to say. */
export function placed(smile: NamedSmile, { market, exercise, forwardOf, notes }: Placing): QuotedSmile | undefined {
  const dating = datingOf(smile, market);
  const { day, expiry, future } = dating;
  if (expiry <= day) {
    notes.skip('smiles on or after their expiry');
    return undefined;
  }
  const hasPremiums = smile.quotes.some(isPremium);
  const hasStrikes = hasPremiums || smile.quotes.some(({ axis }) => axis === 'strike');
  const forward = hasStrikes ? (smile.forward ?? forwardOf(day, expiry, future) ?? parityForward(smile)) : 1;
  if (forward === undefined || forward <= 0) {
    notes.skip('smiles by strike whose future has no positive price that day');
    return undefined;
  }
  const strikes = smile.quotes.map(({ at }) => Math.abs(at) / forward);
  if (hasStrikes && (Math.min(...strikes) > 20 || Math.max(...strikes) < 1 / 20)) {
    throw badInput(
      smile.place(),
      `the strikes are far from the future's price, ${forward}.`,
      `Give them in the units that ${market.id} is quoted in.`,
    );
  }
  const style = market.optionMargining === 'futures-style' ? 'futures-style' : exercise;
  const points = hasPremiums
    ? premiumSmile(smile.quotes, forward, style, notes)
    : volatilitySmile(smile, yearsBetween(day, expiry), forward);
  return points.values.length > 0 ? { ...dating, ...points } : undefined;
}
