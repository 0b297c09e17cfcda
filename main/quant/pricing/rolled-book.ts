import { memoised } from '../../../shared/domain/cache.ts';
import { toDay, toIso, type Day } from '../../../shared/domain/dates.ts';
import { Failure, failureOf } from '../../../shared/domain/errors.ts';
import { firstDayOf, monthContaining, toIsoMonth, toMonth } from '../../../shared/domain/months.ts';
import type { IsoMonth, Month } from '../../../shared/domain/months.ts';
import { notice, type Noticed } from '../../../shared/domain/notices/index.ts';
import { lotsOf, marketsOf } from '../../../shared/domain/positions.ts';
import type { Contract, Delivery, Months, Position } from '../../../shared/domain/positions.ts';
import { historyOf, marketCurveOn, type MarketData } from '../market/market-data.ts';
import { nearbyMonths } from '../market/ranks.ts';
import { isSeasonal } from '../market/seasons.ts';
import { sum } from '../numerics/statistics.ts';
import { withMarksOf } from './marks.ts';
import { pricePortfolio } from './price-portfolio.ts';
import { rollingLadder } from './rolling-ladder.ts';
import { valuePositions } from './valuation.ts';

/** One day's positions, as the same trade would have stood on any other. */
export interface RolledBook extends Noticed {
  readonly positionsOn: (day: Day) => Position[];
}

function firstMonthOf(terms: Contract | Delivery): Month[] {
  if (terms.kind === 'month') return [toMonth(terms.month)];
  return terms.kind === 'strip' ? [toMonth(terms.months.from)] : [];
}

/** The month, or the first of a run, that each leg names. */
function namedMonths(held: Position): Month[] {
  if ('legs' in held) return held.legs.flatMap(({ contract }) => firstMonthOf(contract));
  if ('contract' in held) return firstMonthOf(held.contract);
  if ('delivery' in held) return firstMonthOf(held.delivery);
  return held.type === 'swap' ? [toMonth(held.months.from)] : [];
}

/**
 * For each position that is part of a seasonal pair, the pair's first month. In a seasonal market, a pair is a spread of
 * named months, or two months held in opposite directions: the only two, or in equal amounts.
 */
function seasonalPairs(positions: readonly Position[], data: MarketData, asOf: Day): Map<number, Month> {
  const pairs = new Map<number, Month>();
  const months = positions.map(namedMonths);
  const markets = positions.map((held) => marketsOf([held]).join());
  for (const [market, history] of data.histories) {
    if (!markets.includes(market) || !isSeasonal(history, asOf)) continue;
    const indices = [...positions.keys()].filter((i) => markets[i] === market);
    const outrights = new Map<Month, number[]>();
    for (const i of indices) {
      const [own, held] = [months[i]!, positions[i]!];
      if ('legs' in held && own.length === held.legs.length) pairs.set(i, Math.min(...own));
      if (!('legs' in held) && own.length > 0) outrights.set(own[0]!, [...(outrights.get(own[0]!) ?? []), i]);
    }
    const legs = [...outrights]
      .map(([month, held]) => ({ month, held, lots: sum(held.map((i) => lotsOf(positions[i]!, history.market))) }))
      .filter(({ lots }) => lots !== 0)
      .sort((a, b) => a.month - b.month);
    const isOnlyPair = legs.length === 2 && legs[0]!.lots * legs[1]!.lots < 0;
    for (let near = legs.shift(); near; near = legs.shift()) {
      const { month, lots, held } = near;
      const far = legs.findIndex((leg) => isOnlyPair || leg.lots === -lots);
      if (far >= 0) for (const i of [...held, ...legs.splice(far, 1)[0]!.held]) pairs.set(i, month);
    }
  }
  return pairs;
}

/** Where a position's months and dates go. */
interface Roll {
  contract(market: string, month: Month): Month;
  /** What is added to a calendar month, such as one that is averaged. */
  readonly months: number;
  readonly days: number;
}

const shiftedMonths = ({ from, to }: Months, by: number): Months => ({
  from: toIsoMonth(toMonth(from) + by),
  to: toIsoMonth(toMonth(to) + by),
});

function rolled(held: Position, roll: Roll): Position {
  const monthIn = (market: string, month: IsoMonth): IsoMonth => toIsoMonth(roll.contract(market, toMonth(month)));
  function termsIn<Terms extends Contract | Delivery>(market: string, terms: Terms): Terms {
    if (terms.kind === 'month') return { ...terms, month: monthIn(market, terms.month) };
    if (terms.kind === 'date') return { ...terms, date: toIso(toDay(terms.date) + roll.days) };
    if (terms.kind !== 'strip') return terms;
    const from = toMonth(terms.months.from);
    return { ...terms, months: shiftedMonths(terms.months, roll.contract(market, from) - from) };
  }
  const copy = { ...held, tradePrice: undefined, tradeDate: undefined };
  if ('expiry' in copy && copy.expiry !== undefined) {
    const month = 'legs' in copy ? namedMonths(held)[0]! : toMonth(copy.month);
    copy.expiry = toIso(toDay(copy.expiry) + firstDayOf(roll.contract(copy.market, month)) - firstDayOf(month));
  }
  if ('contract' in copy) copy.contract = termsIn(copy.market, copy.contract);
  if ('delivery' in copy) copy.delivery = termsIn(copy.market, copy.delivery);
  if ('months' in copy) copy.months = shiftedMonths(copy.months, roll.months);
  if ('month' in copy) copy.month = monthIn(copy.market, copy.month);
  if ('exercisesInto' in copy && copy.exercisesInto !== undefined && copy.exercisesInto !== 'cash') {
    copy.exercisesInto = monthIn(copy.market, copy.exercisesInto);
  }
  if (!('legs' in copy)) return copy;
  return {
    ...copy,
    legs: copy.legs.map((leg) => ({ ...leg, contract: termsIn(leg.market, leg.contract) })),
  } as Position;
}

/** Each option as far from the money as it was: in proportion, or by the difference for a spread. */
function restruck(positions: Position[], before: readonly (number | null)[], data: MarketData, day: Day): Position[] {
  const options = [...positions.keys()].filter((i) => before[i] !== null);
  if (options.length === 0) return positions;
  const values = valuePositions(
    options.map((i) => positions[i]!),
    data,
    day,
  ).positions;
  options.forEach((i, at) => {
    const [held, was, now] = [positions[i]!, before[i]!, values[at]!.underlying];
    if (now === null || !('strike' in held)) return;
    const inProportion = held.type !== 'spread-option' && was > 0 && now > 0;
    positions[i] = { ...held, strike: inProportion ? (held.strike * now) / was : held.strike + now - was };
  });
  return positions;
}

/** The positions that are open on a day, at that day's volatilities. A curve derivative has no months, so its delta rolls. */
function openOn(all: readonly Position[], data: MarketData, asOf: Day): Position[] {
  const values = valuePositions(all, data, asOf).positions;
  const problem = values.find((value) => value.problem)?.problem;
  if (problem) throw failureOf(problem);
  const open = withMarksOf(
    asOf,
    all.filter((_, i) => values[i]!.status === 'open'),
    data,
  );
  if (open.length === 0) {
    throw new Failure(
      'insufficient-data',
      `No position is open on ${toIso(asOf)}, so there is nothing to roll.`,
      'Choose an as-of date on which the positions were held.',
    );
  }
  return open.flatMap((held) =>
    held.type === 'curve-derivative' ? rollingLadder(pricePortfolio([held], data, asOf)) : held,
  );
}

/** A seasonal pair stays on its months, and moves on a year when its first leg expires. All else stays on its ranks. */
export function rolledBook(all: readonly Position[], data: MarketData, asOf: Day): RolledBook {
  const positions = openOn(all, data, asOf);
  const pairs = seasonalPairs(positions, data, asOf);
  const underlyings = valuePositions(positions, data, asOf).positions.map(({ underlying }) => underlying);
  const nearbysOn = (day: Day): ((market: string) => Month[]) =>
    memoised((market: string) => {
      const months = nearbyMonths(historyOf(data, market).market, marketCurveOn(data, market, day).curve, day + 1);
      if (months.length > 0) return months;
      throw new Failure('insufficient-data', `${market} quotes no contract that trades after ${toIso(day)}.`);
    });
  const today = nearbysOn(asOf);

  function positionsOn(day: Day): Position[] {
    const then = nearbysOn(day);
    const byRank: Roll = {
      contract: (market, month) =>
        then(market)[today(market).indexOf(month)] ?? month + then(market)[0]! - today(market)[0]!,
      months: monthContaining(day) - monthContaining(asOf),
      days: day - asOf,
    };
    function bySeason(market: string, first: Month): Roll {
      const yearsOut = Math.max(Math.floor((first - today(market)[0]!) / 12), 0);
      const months = 12 * (yearsOut - Math.floor((first - then(market)[0]!) / 12));
      return { contract: (_, month) => month + months, months, days: 0 };
    }
    const moved = positions.map((held, i) =>
      rolled(held, pairs.has(i) ? bySeason(held.market, pairs.get(i)!) : byRank),
    );
    return restruck(moved, underlyings, data, day);
  }
  const subjects = { asOf: toIso(asOf), onMonths: pairs.size, onRanks: positions.length - pairs.size };
  return { positionsOn, notices: [notice('rolled', subjects)] };
}
