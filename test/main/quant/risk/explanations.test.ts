import { describe, expect, it } from 'vitest';
import { curveAt } from '../../../../main/quant/market/history.ts';
import { quantile } from '../../../../main/quant/numerics/statistics.ts';
import { smoothedTailOf } from '../../../../main/quant/risk/explain/tail.ts';
import { checkLimits } from '../../../../main/quant/risk/limits.ts';
import { measuresOf } from '../../../../main/quant/risk/measures.ts';
import { forecast } from '../../../../main/quant/risk/schemes/index.ts';
import { worstEpisodes } from '../../../../main/quant/risk/stress/episodes.ts';
import { stressResults } from '../../../../main/quant/risk/stress/results.ts';
import { toDay, toIso } from '../../../../shared/domain/dates.ts';
import { tenorForwards } from '../../../../shared/domain/portfolios/portfolio.ts';
import { position } from '../../../../shared/domain/positions.ts';
import { noProgress } from '../../../../shared/domain/progress.ts';
import { riskSettings } from '../../../../shared/domain/risk/settings.ts';
import { stressTest } from '../../../../shared/domain/risk/stress.ts';
import { schemeSettings } from '../../../../shared/domain/schemes.ts';
import { withQuotes } from '../../../support/histories.ts';
import {
  AS_OF,
  assessed,
  DAYS,
  expiryOf,
  future,
  madeHistory,
  option,
  pricedIn,
  wanderingHistory,
} from '../../../support/risk.ts';

const histories = [wanderingHistory('CL', 1), wanderingHistory('HO', 2)];
const settings = { scheme: 'HS250' };
const run = (positions, more = {}) => assessed(histories, positions, { settings, ...more });
const codesOf = ({ notices }) => notices.map(({ code }) => code);
const forwardOn = (date, quantity) =>
  position.parse({ type: 'forward', market: 'CL', delivery: { kind: 'date', date }, quantity });

describe('the fan of a curve', () => {
  it('has the held contract’s prices at the quantiles of its P&L, and its mean in the tail', () => {
    const { curves, scenarios, es } = run([future('2024-12', 1)]);
    const [today, before] = [1, 2].map((back) => curveAt(histories[0], DAYS.length - back).settles[5]);
    const sorted = Float64Array.from(scenarios.pnl).sort();
    const priceAt = (p) => expect.closeTo(today + quantile(sorted, p) / 1000, 8);
    expect(curves[0].contracts[5]).toEqual({
      month: '2024-12',
      expiry: '2024-12-01',
      price: today,
      previousPrice: before,
      tailPrice: expect.closeTo(today - es / 1000, 8),
      bands: [0.01, 0.05, 0.25].map((p) => [priceAt(p), priceAt(1 - p)]),
    });
  });

  it.each([
    ['2024-12', AS_OF, '2024-07', '2025-07'],
    ['2025-10', AS_OF, '2024-07', '2025-10'],
    ['2024-12', '2024-05-01', '2024-06', '2025-05'],
    ['2024-12', '2024-04-30', '2024-05', '2025-05'],
  ])('for %s on %s runs from %s to %s', (month, asOf, first, last) => {
    const { contracts } = run([future(month, 1)], { asOf }).curves[0];
    expect([contracts[0].month, contracts.at(-1).month]).toEqual([first, last]);
  });
});

describe('contributions', () => {
  it('share a forward between the contracts on either side, in order of market and month', () => {
    const positions = [future('2024-09', 1, { market: 'HO' }), future('2025-03', 2), forwardOn('2024-11-07', 1)];
    const { contract, position: byPosition, market } = run(positions).contributions;
    expect(contract.map(({ name }) => name)).toEqual(['CL Nov 24', 'CL Dec 24', 'CL Mar 25', 'HO Sep 24']);
    const forward = byPosition.find(({ name }) => name.includes('forward'));
    expect([contract[0].var / forward.var, contract[1].es / forward.es]).toEqual([
      expect.closeTo(0.8, 9),
      expect.closeTo(0.2, 9),
    ]);
    for (const rows of [byPosition, market]) expect(rows).toEqual(rows.toSorted((a, b) => b.var - a.var));
    expect(market.map(({ name }) => name).sort()).toEqual(['CL', 'HO']);
  });

  it('put a listed option wholly under its contract, and leave out one that has expired', () => {
    const { contributions, var: total } = run([
      option('2024-12', -3, 80, { reference: 'T1' }),
      option('2024-03', 1, 80),
    ]);
    expect(contributions.contract).toMatchObject([{ name: 'CL Dec 24', var: expect.closeTo(total, 6) }]);
    expect(contributions.position[0].name).toMatch(/^T1: Short 3/);
  });

  it('measure up to forty parts alone, and give diversification only across several', () => {
    const many = (count) => run(Array.from({ length: count }, (_, i) => future('2024-12', i + 1, { book: `${i}` })));
    const [forty, more] = [many(40), many(41)];
    expect(forty.contributions.position.every(({ alone }) => alone.var > 0)).toBe(true);
    const none = { var: expect.closeTo(0, 4), es: expect.closeTo(0, 4) };
    expect(forty.diversification).toEqual(['position', 'book'].map((across) => ({ across, ...none })));
    expect([more.contributions.position[0].alone, more.diversification]).toEqual([null, []]);
    expect(more.contributions.market[0].alone).toMatchObject({ var: more.var, es: more.es });
  });

  it('give the diversification across markets', () => {
    const positions = [future('2024-12', 40), future('2024-12', 1, { market: 'HO' })];
    const [whole, ...parts] = [positions, ...positions.map((held) => [held])].map((held) => run(held));
    expect(whole.diversification.at(-1)).toMatchObject({
      across: 'market',
      es: expect.closeTo(parts[0].es + parts[1].es - whole.es, 6),
    });
  });

  it('spread VaR over as many scenarios on each side, with weights that fall in even steps', () => {
    const tail = smoothedTailOf(
      Float64Array.from({ length: 99 }, (_, i) => i),
      0.75,
    );
    const weights = tail.filter((one) => one.var > 0).sort((a, b) => a.scenario - b.scenario);
    expect(weights.map(({ scenario }) => scenario)).toEqual(Array.from({ length: 20 }, (_, i) => 15 + i));
    expect([weights[9].var / weights[0].var, weights[10].var / weights[18].var]).toEqual([
      expect.closeTo(10, 9),
      expect.closeTo(5, 9),
    ]);
  });
});

describe('a run’s scenarios', () => {
  const held = [future('2024-12', 1)];

  it('name the days that they replay, and have no Monte Carlo error', () => {
    const { scenarios, standardError, window } = run(held);
    expect(scenarios.date).toBe('2024-07-01');
    expect(scenarios.sources).toEqual({ dates: DAYS.slice(-250).map(toIso), scales: Array(250).fill(1) });
    expect([standardError, window]).toEqual([null, { from: toIso(DAYS.at(-251)), to: AS_OF }]);
  });

  it.each([{ scheme: 'ND250' }, { scheme: 'MRGN' }, { scheme: 'EP250', horizon: 2 }])(
    'drawn under %o have an error and no dates',
    (drawn) => {
      const { scenarios, standardError } = run(held, { settings: { ...drawn, draws: 200 } });
      expect([scenarios.sources, scenarios.pnl.length, standardError.var > 0]).toEqual([null, 200, true]);
    },
  );

  it.each([
    [98, true],
    [99, false],
  ])('are too few for 0.99 at %i: %s', (window, isThin) => {
    expect(codesOf(run(held, { settings: { ...settings, window } })).includes('thin-tail')).toBe(isThin);
  });

  it('count the flags from the first to the last day of the stressed window', () => {
    const { from, to } = run(held).stressed;
    const dates = [toDay(from) - 1, toDay(from), toDay(to), toDay(to) + 1].map(toIso);
    const { notices } = run(held, { olderFlags: dates.map((date) => ({ market: 'CL', date })) });
    expect(notices).toMatchObject([{ code: 'stressed-window-flags', date: from, count: 2 }]);
  });

  it('give each measure’s change on the day', () => {
    const [today, yesterday] = [run(held), run(held, { asOf: '2024-06-27' })];
    for (const key of ['var', 'es', 'es975'])
      expect(today.change.market[key]).toBeCloseTo(today[key] - yesterday[key], 8);
  });
});

describe('the window', () => {
  const forward = tenorForwards('CL', [{ days: 200, units: 1000 }]);
  const without = (isDropped) => withQuotes(histories[0], (quote) => (isDropped(quote) ? [] : quote));
  const scenariosOn = (history, scheme = 'HS250') =>
    forecast(pricedIn([history], forward), scheme, schemeSettings.parse({ window: 30 })).scenarios;
  const longest = ({ sources }) => Math.max(...sources.map(({ from, to }) => to - from));

  it.each([
    ['2024-06-17', 12],
    ['2024-06-18', 3],
  ])('from 5 June to %s, a gap in the prices, has a longest move of %i days', (end, days) => {
    expect(longest(scenariosOn(without(({ day }) => day > toDay('2024-06-05') && day < toDay(end))))).toBe(days);
  });

  it.each([
    ['2024-06-14', 5],
    ['2024-06-17', 3],
  ])('with thin days from 13 June to %s, of which it bridges two, has a longest move of %i days', (end, days) => {
    const isThin = ({ day, expiry }) => day >= toDay('2024-06-13') && day <= toDay(end) && expiry > day + 100;
    expect(longest(scenariosOn(without(isThin)))).toBe(days);
  });

  it('says when its moves are not daily', () => {
    expect(codesOf(scenariosOn(without(({ day }) => (toDay(AS_OF) - day) % 7 !== 0)))).toEqual(['not-daily']);
  });

  it.each(['HS250', 'EP250', 'MRGEP'])('of %s raises no notice on sound prices', (scheme) => {
    expect(scenariosOn(histories[0], scheme).notices).toEqual([]);
  });
});

describe('limits', () => {
  const portfolio = pricedIn(histories, [future('2024-12', 8, { book: 'A' }), future('2024-12', 0, { market: 'HO' })]);
  const checks = (limits, tests = []) => {
    const stressTests = tests.map((test) => stressTest.parse(test));
    return checkLimits(
      portfolio,
      { limits, limitSettings: riskSettings.parse(settings), stressTests },
      undefined,
      noProgress,
    ).limits;
  };
  const lots = (amount, market = 'CL') => ({ measure: 'lots', market, amount });

  it('come breached first, then unmeasured, then by how much is used', () => {
    const limits = [lots(1, 'NG'), lots(10.1), { measure: 'stress', amount: 1 }, lots(10), lots(4), lots(1, 'HO')];
    expect(checks(limits).map(({ status, note }) => `${status}: ${note}`)).toEqual([
      'breached: Long',
      'unmeasured: No saved stress test can be applied.',
      'near: Long',
      'within: Long',
      'within: No position falls under it',
      'within: null',
    ]);
  });

  it('on stress use nothing when every test gains, and name the tests that could not be applied', () => {
    const tests = [
      { kind: 'replay', name: 'Too old', from: '2008-07-01', to: '2008-12-01' },
      { kind: 'curve', name: 'Rally', level: 10 },
      { kind: 'curve', name: 'Gas', market: 'NG', level: -10 },
    ];
    expect(checks([{ measure: 'stress', amount: 1 }], tests)).toMatchObject([
      { used: 0, note: 'Rally (not applied: Too old)' },
    ]);
  });
});

describe('a stress test', () => {
  const sloped = madeHistory((place, expiry) => 80 - (6 * (expiry - DAYS[place])) / 365);
  const stressed = (history, positions, test) =>
    stressResults(pricedIn([history], positions), [stressTest.parse({ name: 'Test', ...test })], noProgress);

  it('flips the curve about its price a year out, and needs three contracts to do so', () => {
    expect(stressed(sloped, [forwardOn('2025-06-28', 1)], { kind: 'flip' })).toMatchObject({
      books: [],
      stress: [{ pnl: expect.closeTo(0, 6), byBook: [] }],
    });
    const short = withQuotes(sloped, (quote) => (quote.expiry > quote.day + 50 ? [] : quote));
    expect(stressed(short, [future('2024-08', 1)], { kind: 'flip' }).stress[0].problem).toMatch(
      /1 usable contract .* lacks 2/,
    );
  });

  it('moves the front contract, and replays a move that ends today', () => {
    const front = { kind: 'contracts', market: 'CL', changes: [{ month: '2024-07', change: 10 }] };
    expect(stressed(sloped, [future('2024-07', 1)], front).stress[0].pnl).toBeCloseTo(100 * (80 - 18 / 365), 6);
    const rising = madeHistory((place) => 50 * 1.01 ** (place - 399));
    const latest = { kind: 'replay', from: '2024-06-27', to: AS_OF };
    expect(stressed(rising, [future('2024-12', 1)], latest).stress[0].pnl).toBeCloseTo(500, 6);
  });

  it('finds episodes up to today that touch, and none that gains or spans a gap', () => {
    const levelOn = (place) => 100 * [1, 0.9, 0.8, 0.75, 0.5][Math.max(place - 395, 0)] * (place >= 120 ? 0.5 : 1);
    const holed = withQuotes(madeHistory(levelOn), (quote) =>
      quote.day > DAYS[100] && quote.day < DAYS[120] ? [] : quote,
    );
    const episodes = (lots) => worstEpisodes(pricedIn([holed], [future('2024-12', lots)]), 2, 5, noProgress);
    expect(
      episodes(1)
        .map(({ to }) => to)
        .sort(),
    ).toEqual([DAYS[397], DAYS[399]].map(toIso));
    expect(episodes(-1)).toEqual([]);
  });
});

describe('normal draws', () => {
  const forwards = (...legs) => legs.flatMap(([days, units]) => tenorForwards('CL', [{ days, units }]));

  it.each([
    ['ND250', 'a curvature trade', forwards([20, 1000], [130, -2000], [240, 1000])],
    ['ND250', 'a ladder', forwards([20, 1000], [240, -950])],
    ['MRGN', 'a butterfly', forwards([30, 1000], [77, -2000], [120, 1000])],
  ])('under %s leave the VaR of %s all but free of the seed', (scheme, _, positions) => {
    const portfolio = pricedIn(histories, positions);
    const figures = [1, 2, 3, 4, 5, 6].map((seed) => {
      const { pnl } = forecast(portfolio, scheme, schemeSettings.parse({ seed, draws: 1000, window: 60 }));
      return measuresOf(pnl, 0.9).var;
    });
    // Plain draws would range over about a tenth.
    expect(Math.max(...figures) / Math.min(...figures)).toBeLessThan(1.025);
  });
});

it('moves a price below zero under MRGEP by as much as its nearby moves', () => {
  const isFront = ({ day, expiry }) => day === DAYS.at(-1) && expiry === expiryOf('2024-07');
  const crashed = withQuotes(histories[0], (quote) => (isFront(quote) ? { ...quote, settle: -20 } : quote));
  const pnlOf = (month) => [
    ...forecast(pricedIn([crashed], [future(month, 1)]), 'MRGEP', schemeSettings.parse({})).pnl,
  ];
  expect(pnlOf('2024-07')).toEqual(pnlOf('2024-08').map((pnl) => expect.closeTo(pnl, 6)));
});
