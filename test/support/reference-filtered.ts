/**
 * FHS as docs/methods.md gives it, written for reading and not for speed. It shares no code with the product.
 *
 * A market is `{ curves, seasonal, held }`. Its curves are those of the window, oldest first and on the same days in
 * every market: `{ day, contracts: [{ month, expiry, settle }] }`. `held` is `[{ expiry, units }]`.
 */

const total = (values) => values.reduce((a, b) => a + b, 0);
const average = (values) => total(values) / values.length;
const clip = (value, limit) => Math.max(-limit, Math.min(limit, value));
const range = (from, to) => Array.from({ length: to - from }, (_, i) => from + i);
const settleOf = ({ contracts }, expiry) => contracts.find((contract) => contract.expiry === expiry).settle;
const tradingAfter = ({ contracts }, day) => contracts.filter(({ expiry }) => expiry > day);
const isWeekday = (day) => ![0, 6].includes(new Date(day * 86_400_000).getUTCDay());

/** Move s runs from curve s to curve s + 1. */
const relativeChange = ({ curves }, s, expiry) => settleOf(curves[s + 1], expiry) / settleOf(curves[s], expiry) - 1;

/** The contracts that trade through move s. Past the last move, those that trade after `day`. */
function listed({ curves }, s, day) {
  if (s === curves.length - 1) return tradingAfter(curves[s], day);
  return curves[s].contracts.filter(({ expiry }) => curves[s + 1].contracts.some((later) => later.expiry === expiry));
}

/** `[expiry, weight]` of the contracts that stand in for one of today's in move s. */
function standIns(market, expiry, s, day) {
  const [now, then] = [tradingAfter(market.curves.at(-1), day), listed(market, s, day)];
  const j = now.findIndex((contract) => contract.expiry === expiry);
  const years = Math.round((now[0].expiry - then[0].expiry) / 365.25);
  const d = market.seasonal ? now[0].month - 12 * years - then[0].month : 0;
  const k = Math.ceil(d < 0 ? -1.5 * d : d);
  const a = Math.min(Math.max(j, k), then.length - 1 - Math.max(d, 0));
  const w = j < k ? j / k : 1;
  return [
    [then[j].expiry, 1],
    [then[a + d].expiry, w],
    [then[a].expiry, -w],
  ];
}

/** The relative change over move u of what stands in for a contract in move s. */
export const standInChange = (market, expiry, s, day, u = s) =>
  total(standIns(market, expiry, s, day).map(([past, weight]) => weight * relativeChange(market, u, past)));

function pnl(markets, s, day, u = s) {
  const gains = markets.flatMap((market) =>
    market.held
      .filter(({ expiry }) => expiry > day)
      .map(
        ({ expiry, units }) =>
          units * settleOf(market.curves.at(-1), expiry) * standInChange(market, expiry, s, day, u),
      ),
  );
  return total(gains);
}

const updated = ({ fast, slow }, x) => ({ fast: 0.5 * fast + 0.5 * x ** 2, slow: 0.93 * slow + 0.07 * x ** 2 });
const blend = ({ fast, slow }, L) => 0.3 * Math.sqrt(fast) + 0.6 * Math.sqrt(slow) + 0.1 * L;

/** The multiplier of each move, and the function that gives it for a later day. */
function expiryMultipliers(markets, day, surprises, size) {
  const n = surprises.length;
  const inFront = (market) => {
    const [{ expiry, settle }] = listed(market, n, day);
    return Math.abs(settle * total(market.held.filter((held) => held.expiry === expiry).map(({ units }) => units)));
  };
  const lead = markets.reduce((a, b) => (inFront(b) > inFront(a) ? b : a));
  const front = { ...lead, held: lead.held.filter(({ expiry }) => expiry === listed(lead, n, day)[0].expiry) };
  const share = Math.min(average(range(0, n).map((s) => Math.abs(pnl([front], s, day)))) / size, 1);
  const stage = (s, from) => {
    const left = range(from + 1, listed(lead, s, day)[0].expiry + 1).filter(isWeekday).length;
    return [1, 2, 5, 10, Infinity].findIndex((most) => left <= most);
  };
  const stages = range(0, n).map((s) => stage(s, lead.curves[s].day));
  const multiplier = (own, except = -1) => {
    const others = surprises.filter((_, s) => stages[s] === own && s !== except);
    return 1 - share + (share * (5 + total(others) / average(surprises))) / (5 + others.length);
  };
  return { past: stages.map(multiplier), on: (from) => multiplier(stage(n, from)) };
}

/** The filter of one group, for the positions that are left after `day`. */
function filter(markets, day) {
  const n = markets[0].curves.length - 1;
  const x = range(0, n).map((s) => pnl(markets, s, day));
  const size = (from, to) => average(x.slice(from, to).map(Math.abs));
  const L = range(0, n + 1).map((s) => 1.25 * Math.max(s < 250 ? size(0, 250) : size(s - 250, s), 0.1 * size(0, n)));
  const fronts = range(0, n + 1).map((s) => markets.map((market) => listed(market, s, day)[0].expiry).join());
  const states = range(0, n + 1).map((s) => {
    const start = Math.max(fronts.indexOf(fronts[s]) - 60, 0);
    const fresh = { fast: L[start] ** 2, slow: L[start] ** 2 };
    return range(start, s).reduce((state, u) => updated(state, pnl(markets, s, day, u)), fresh);
  });
  const surprises = x.map((gain, s) => Math.min(Math.abs(gain) / blend(states[s], L[s]), 10));
  const multipliers = expiryMultipliers(markets, day, surprises, size(0, n));
  const sigma = x.map((_, s) => multipliers.past[s] * blend(states[s], L[s]));
  const before = range(1, n).map((s) => clip(x[s - 1] / sigma[s], 3));
  const products = before.map((value, i) => value * clip(x[i + 1] / sigma[i + 1], 3));
  const rho = clip(total(products) / total(before.map((value) => value ** 2)), 0.3);
  const carryOver = rho * Math.min((3 * multipliers.on(day) * blend(states[n], L[n])) / Math.abs(x[n - 1]), 1);
  return { x, L: L[n], sigma, state: states[n], multiplier: multipliers.on, carryOver };
}

/** The correlation of two markets' P&L, by which they are grouped. */
export function correlation(first, second) {
  const [a, b] = [first, second].map((market) => {
    const x = range(1, market.curves.length).map((s) => pnl([market], s - 1, market.curves.at(-1).day));
    return x.map((gain) => clip(gain, 3 * average(x.map(Math.abs))));
  });
  const product = (u, v) => total(u.map((value, s) => value * v[s]));
  return product(a, b) / Math.sqrt(product(a, a) * product(b, b));
}

/** For one group of markets: its P&L along a path of past moves. `days` are those on which the steps begin. */
export function filtered(markets, days, floor = 0) {
  const filters = days.map((day) => filter(markets, day));
  const n = filters[0].x.length;
  const legs = markets.flatMap((market) =>
    market.held.map(({ expiry, units }) => ({
      units,
      price: settleOf(market.curves.at(-1), expiry),
      changes: days.map((day) => range(0, n).map((s) => (expiry > day ? standInChange(market, expiry, s, day) : 0))),
    })),
  );
  const netLong =
    total(legs.map(({ units, price }) => units * price)) /
    total(legs.map(({ units, price }) => Math.abs(units * price)));
  const left = (day) => markets.map(({ curves }) => tradingAfter(curves.at(-1), day).length).join();

  return (path) => {
    let { state } = filters[0];
    const scales = path.map((s, step) => {
      const [{ x, L, sigma, multiplier, state: fresh }, earlier] = [filters[step], filters[step - 1]];
      if (earlier && left(days[step]) !== left(days[step - 1])) {
        const rise = blend(state, earlier.L) / blend(earlier.state, earlier.L);
        state = { fast: fresh.fast * rise ** 2, slow: fresh.slow * rise ** 2 };
      }
      const now = Math.max(multiplier(days[step]) * blend(state, L), floor * average(sigma));
      const scale = Math.min(now / sigma[s], Math.max(1, (20 * now) / Math.abs(x[s])));
      const outcome = (scale * x[s] * blend(state, L)) / now;
      state = updated(state, outcome * Math.sqrt(1 - 0.3 * netLong * Math.sign(outcome)));
      return scale;
    });
    const gains = legs.map(({ units, price, changes }) => {
      const start = 1 + filters[0].carryOver * changes[0][n - 1];
      return (
        units * price * (path.reduce((growth, s, step) => growth * (1 + scales[step] * changes[step][s]), start) - 1)
      );
    });
    return total(gains);
  };
}
