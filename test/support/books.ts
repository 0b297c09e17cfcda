import { jumpTo } from '../../main/quant/factors/paths.ts';
import { calendarOf } from '../../main/quant/market/calendar.ts';
import { buildHistory } from '../../main/quant/market/history.ts';
import { seededRandom } from '../../main/quant/numerics/random.ts';
import { toDay, toIso } from '../../shared/domain/dates.ts';
import { builtInMarket } from '../../shared/domain/markets/built-in.ts';
import { toIsoMonth, toMonth } from '../../shared/domain/months.ts';
import { position } from '../../shared/domain/positions.ts';
import { NO_RATES } from '../../shared/domain/rates.ts';
import { marketDataOf } from './markets.ts';

/** A history on a built-in market's calendar, from `{ date: { month: settle } }`. */
export function quotedHistory(id: string, curves: Record<string, Record<string, number>>, overrides = {}) {
  const market = { ...builtInMarket(id), ...overrides };
  const { expiryOf } = calendarOf(market);
  const quotes = Object.entries(curves).flatMap(([date, settles]) =>
    Object.entries(settles).map(([contract, settle]) => {
      const month = toMonth(contract);
      return { day: toDay(date), month, expiry: expiryOf(month), settle };
    }),
  );
  return buildHistory(market, quotes);
}

export const LEVELS = { CL: 80, NG: 3, HO: 2.5, RB: 2.3, ZC: 450 };

/** A seeded random walk in contango, quoted on each business day from January to July 2024. */
export function walkingHistory(id: keyof typeof LEVELS, seed = 1) {
  const market = builtInMarket(id);
  const calendar = calendarOf(market);
  const random = seededRandom(seed, LEVELS[id] * 10);
  let level = LEVELS[id];
  const quotes = calendar.businessDays(toDay('2024-01-02'), toDay('2024-07-31')).flatMap((day) => {
    level *= Math.exp(0.01 * random.normal());
    return calendar.nearbys(day, 24).map((month) => {
      const expiry = calendar.expiryOf(month);
      return { day, month, expiry, settle: level * (1 + (expiry - day) / 10_000) };
    });
  });
  return buildHistory(market, quotes);
}

export const withRate = (histories, flat = 0, exchange = []) =>
  marketDataOf(histories, { ...NO_RATES, flat, exchange });

/** One lot of CL, unless the terms say otherwise. */
export const held = (type: string, terms: object) => position.parse({ type, market: 'CL', quantity: 1, ...terms });
export const month = (iso: string) => ({ kind: 'month', month: iso });
export const leg = (market: string, iso: string, ratio: number) => ({ market, contract: month(iso), ratio });
export const lognormal = (value: number, second?: number) => ({ kind: 'lognormal', value, second });
export const call = (terms: object = {}) =>
  held('option', {
    right: 'call',
    exercise: 'european',
    month: '2024-12',
    strike: 80,
    volatility: lognormal(0.35),
    ...terms,
  });

/** A seeded book on five markets, open on 2024-06-28: a fifth of it options, and every listed instrument in it. */
export function mixedBook(count: number, seed = 1) {
  const random = seededRandom(seed);
  const markets = Object.keys(LEVELS);
  const asOf = toDay('2024-06-28');
  const listed = markets.map((id) =>
    calendarOf(builtInMarket(id))
      .nearbys(asOf + 45, 12)
      .map(toIsoMonth),
  );
  return Array.from({ length: count }, (_, i) => {
    const place = random.below(markets.length);
    const market = markets[place];
    const rank = random.below(9);
    const [near, far] = listed[place].slice(rank);
    const price = Number((LEVELS[market] * (0.85 + 0.3 * random.uniform())).toFixed(2));
    const trade = { market, quantity: random.below(101) - 50 || 1, book: `Book ${i % 7}` };
    const option = { ...trade, right: i % 2 ? 'call' : 'put', strike: price, volatility: lognormal(0.2 + rank / 25) };
    const legs = [leg(market, near, 1), leg(market, far, -1)];
    const months = { from: near, to: toIsoMonth(toMonth(near) + (rank % 3)) };
    const kinds = [
      () => call({ ...option, month: near }),
      () => call({ ...option, month: near, exercise: 'american' }),
      () => held('average-option', { ...option, months }),
      () => held('spread-option', { ...option, strike: 0, legs, correlation: 0.95 }),
      () => held('future', { ...trade, tradePrice: price, contract: month(near) }),
      () =>
        held('forward', {
          ...trade,
          tradePrice: price,
          delivery: { kind: 'date', date: toIso(asOf + 1 + random.below(500)) },
        }),
      () => held('spread', { ...trade, tradePrice: 0, legs }),
      () => held('swap', { ...trade, tradePrice: price, months, ...(market === 'NG' && { settlement: 'average' }) }),
    ];
    return kinds[i % 5 === 0 ? (i / 5) % 4 : 3 + (i % 5)]();
  });
}

/** The P&L when the factors take these values, in one step to `day`. */
export const pnlAt = (portfolio, values, day = portfolio.asOf) => portfolio.pnl(jumpTo(portfolio, values, day))[0];

/** Today's factors with each price changed, and the volatilities scaled. */
export const withPrices = (portfolio, change: (price: number, index: number) => number, volatilityScale = 1) =>
  portfolio.today.map((value, i) =>
    portfolio.factors[i].kind === 'price'
      ? change(value, i)
      : portfolio.factors[i].kind === 'volatility'
        ? volatilityScale
        : value,
  );
