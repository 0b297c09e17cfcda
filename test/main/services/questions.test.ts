import { describe, expect, it } from 'vitest';
import { historyUpTo } from '../../../main/quant/market/history.ts';
import { runBacktest } from '../../../main/services/backtests/run-backtest.ts';
import { valuationDayOf } from '../../../main/services/portfolios/market-data.ts';
import { runRisk } from '../../../main/services/risk/run-risk.ts';
import { takeOrder } from '../../../main/services/runs/assist.ts';
import { backtestSettings } from '../../../shared/domain/backtests/settings.ts';
import { toDay, toIso } from '../../../shared/domain/dates.ts';
import { standardPortfolio, tenorForwards } from '../../../shared/domain/portfolios/portfolio.ts';
import { testMarket } from '../../support/markets.ts';
import { riskBench } from '../../support/risk-bench.ts';
import { DAYS, future, wanderingHistory } from '../../support/risk.ts';

const history = wanderingHistory();
const held = [
  future('2024-12', 10, { book: 'Paper', tags: ['hedge'] }),
  future('2025-06', -4, { book: 'Back' }),
  future('2024-09', 1),
];
const crude = (positions = held) => riskBench([history], positions);
const FIT = { model: 'schwartz-smith', starts: 1, from: '2024-05-01' };

describe('risk', () => {
  it('compares the schemes with the figures of their own runs', async () => {
    const { ask, call } = await crude();
    const { id } = await call('models.calibrate', { market: 'CL', settings: FIT });
    const settings = { scheme: 'MODEL', calibrations: [id], draws: 200, level: 0.95 };
    const { schemes, ...about } = await ask('risk.compare', { settings });
    expect(schemes.at(-1).notes).toEqual([]);
    expect(about).toMatchObject({
      level: 0.95,
      asOf: '2024-06-28',
      markets: ['CL'],
      currency: 'USD',
      simulated: false,
    });
    for (const scheme of ['HS250', 'MODEL']) {
      const { result } = await ask('risk.run', { settings: { ...settings, scheme } });
      expect(schemes.find((row) => row.scheme === scheme)).toMatchObject({
        measures: { var: result.var, es: result.es },
        scenarios: result.scenarios.pnl.length,
        standardError: result.standardError?.var ?? null,
      });
    }
    const short = await ask('risk.compare', { settings: { window: 500, draws: 100 } });
    expect(short.schemes.find(({ scheme }) => scheme === 'HS250').notes).toEqual([
      expect.stringMatching(/^The window needs 500/),
    ]);
  });

  it('hedges in another market, under its alias, in fractions of a lot or whole', async () => {
    const { ask } = await riskBench(
      [history, { ...history, market: testMarket({ id: 'BRN' }) }],
      [future('2024-12', 2.4)],
    );
    const hedge = (wholeLots) => ask('risk.hedge', { contracts: [{ market: 'brent', month: '2024-12' }], wholeLots });
    expect(await hedge(false)).toMatchObject({
      legs: [{ market: 'BRN', lots: expect.closeTo(-2.4, 6) }],
      varianceRemoved: expect.closeTo(1, 9),
    });
    expect(await hedge(true)).toMatchObject({ legs: [{ lots: -2 }], varianceRemoved: expect.closeTo(1 - 1 / 36, 9) });
  });

  it('checks a what-if’s limits by the saved settings, whatever it tries', async () => {
    const { ask } = await crude();
    await ask('limits.set', { limit: { measure: 'var', amount: 1 } });
    const trades = [future('2024-09', 1)];
    const [usual, other] = [
      await ask('risk.whatIf', { trades }),
      await ask('risk.whatIf', { trades, settings: { scheme: 'HS250', level: 0.9 } }),
    ];
    expect(other.before.var).toBeLessThan(usual.before.var);
    expect([usual.limits[0].used, other.limits[0].used]).toEqual([usual.after.var, usual.after.var]);
  });

  it('opens the last scenario and any stress test, of whichever run is asked for', async () => {
    const { ask, call } = await crude();
    for (const asOf of ['2024-06-27', '2024-06-28']) {
      const { id, result, hasMorePositions } = await ask('risk.run', { asOf });
      const { pnl, positions } = await call('risk.scenario', { id, scenario: 250 });
      expect([pnl, hasMorePositions]).toEqual([expect.closeTo(result.scenarios.pnl[249], 6), false]);
      expect(positions).toEqual(positions.toSorted((a, b) => a.pnl - b.pnl));
      expect(positions.map(({ book }) => book).sort()).toEqual(['Back', 'Paper', null]);
      const { name, pnl: loss } = result.stress[1];
      expect((await call('risk.stressDetail', { id, name: name.toUpperCase() })).pnl).toBe(loss);
      await expect(call('risk.stressDetail', { id, name: 'None' })).rejects.toThrow('no stress test named "None"');
      expect(await call('risk.positions', { id })).toEqual(
        result.contributions.position.map((row) => ({ ...row, alone: null })),
      );
    }
  });

  it('deletes a limit, and names the books that one can be set on', async () => {
    const { ask, call } = await crude();
    const { id } = await ask('limits.set', { limit: { measure: 'var', book: 'Back', amount: 1 } });
    await call('limits.delete', { id });
    expect(await ask('limits.list')).toEqual([]);
    await expect(ask('limits.set', { limit: { measure: 'var', book: 'X', amount: 1 } })).rejects.toMatchObject({
      remedy: expect.stringMatching(/^Choose one of (Paper, Back|Back, Paper)\.$/),
    });
  });

  it.each([
    ['2024-05-30', 0],
    ['2024-05-31', 1],
  ])('with a window that starts on 31 May counts a spike on %s as %i flags', async (date, count) => {
    const { ask, call, revise } = await crude();
    async function acceptAll() {
      const flags = (await call('quality.flags', { market: 'CL' })).flatMap(({ id, accepted }) => (accepted ? [] : id));
      await call('quality.resolve', { market: 'CL', flags, action: 'accept' });
    }
    await acceptAll();
    await revise(date, '2024-10', 400);
    const request = { settings: { scheme: 'HS250', window: 20, level: 0.9 } };
    const flagged = async () => {
      const { inputs } = await call('audit.record', { id: (await ask('risk.run', request)).id });
      return [inputs.dataNotices.length, inputs.olderFlags.length];
    };
    expect(await flagged()).toEqual([count, 1 - count]);
    await acceptAll();
    expect(await flagged()).toEqual([0, 0]);
  });
});

describe('a backtest', () => {
  const rolling = standardPortfolio('CL');
  const settings = { schemes: ['HS250'], from: '2024-06-20' };

  it('of one date reads the prices to the end of its horizon, and no further', async () => {
    const { ask, revise } = await crude(rolling);
    const run = () => ask('backtests.run', { settings: { ...settings, to: settings.from, horizon: 2, draws: 100 } });
    const { id, result, figures } = await run();
    expect([result.days, figures.map(({ key }) => key)]).toEqual([1, ['HS250.pinballLoss']]);
    await revise('2024-06-25', '2024-12', 50);
    expect((await run()).id).toBe(id);
    await revise('2024-06-24', '2024-12', 50);
    expect((await run()).id).not.toBe(id);
  });

  it('warns of flagged prices among its dates, and lists the dates asked for that it left out', async () => {
    const { ask } = await crude(rolling);
    // The made-up prices are flagged on holidays, of which the last is 19 June.
    const codes = async (from) =>
      (await ask('backtests.run', { settings: { ...settings, from } })).result.notices.map(({ code }) => code);
    expect([await codes('2024-06-20'), await codes('2024-06-19'), await codes(undefined)]).toEqual([
      [],
      ['open-flags'],
      ['open-flags'],
    ]);
    const early = await ask('backtests.run', {
      settings: { ...settings, from: toIso(DAYS[248]), to: toIso(DAYS[251]) },
    });
    expect(early.result.leftOut.map(({ date }) => date)).toEqual([DAYS[248], DAYS[249]].map(toIso));
  });

  it('that ends before the prices start says when they run', async () => {
    const { ask } = await crude(rolling);
    await expect(ask('backtests.run', { settings: { to: '2020-01-01' } })).rejects.toThrow(
      `from ${toIso(DAYS[0])} to 2024-06-28`,
    );
  });

  it('is titled by up to three schemes, and by their number beyond', async () => {
    const { ask } = await crude(rolling);
    const title = async (...schemes) =>
      (await ask('backtests.run', { settings: { from: '2024-06-27', schemes, draws: 100 } })).title;
    expect(await title('HS250', 'EP250', 'ND250')).toMatch(/^HS250, EP250, ND250, /);
    expect(await title('HS250', 'EP250', 'ND250', 'MRGN')).toMatch(/^4 schemes, /);
  });

  it('says when the calibration that extends the curve has seen its dates', async () => {
    const { ask, call } = await crude(tenorForwards('CL', [{ days: 600, units: 1 }]));
    async function hasHindsight(to) {
      const { id } = await call('models.calibrate', { market: 'CL', settings: { ...FIT, to } });
      await call('models.extendWith', { market: 'CL', id });
      return (await ask('backtests.run', { settings })).result.notices.some(({ code }) => code === 'hindsight');
    }
    expect([await hasHindsight('2024-06-20'), await hasHindsight('2024-06-21')]).toEqual([false, true]);
  });
});

describe('a portfolio', () => {
  it('is valued by book or tag, and lists them all in order', async () => {
    const { call } = await crude();
    const value = (filter) => call('portfolios.value', { id: 1, ...filter });
    expect(await value({ book: 'Back' })).toMatchObject({
      books: ['Back', 'Paper'],
      tags: ['hedge'],
      markets: [{ id: 'CL' }],
      stored: [{ position: { quantity: -4 } }],
    });
    expect((await value({ tag: 'hedge' })).stored).toMatchObject([{ position: { quantity: 10 } }]);
    expect((await value({ book: 'Back', tag: 'hedge' })).valuation.problem.message).toContain('has that book or tag');
  });

  it('is valued in the markets that have prices, each position in its place', async () => {
    const { call } = await crude([future('2024-12', 1, { market: 'NG' }), future('2024-12', 2), future('2025-01', -3)]);
    const { positions } = (await call('portfolios.value', { id: 1 })).valuation.value;
    expect(positions.map(({ problem, delta }) => problem?.message ?? Math.sign(delta))).toEqual([
      'NG has no prices in this workspace.',
      1,
      -1,
    ]);
  });

  it('takes the last day that all its markets reach, and a date up to a week after their prices', async () => {
    const shorter = historyUpTo(wanderingHistory('HO', 2), toDay('2024-06-25'));
    const { db } = await riskBench([history, shorter], held);
    const dayOf = (asOf) => toIso(valuationDayOf(db, ['CL', 'HO'], asOf));
    expect([dayOf(), dayOf('2024-06-23'), dayOf('2024-07-02')]).toEqual(['2024-06-25', '2024-06-21', '2024-06-28']);
    expect(() => dayOf('2024-07-03')).toThrow(
      `HO has no prices on 2024-07-03 or in the week before; its history runs from ${toIso(DAYS[0])} to 2024-06-25`,
    );
    expect(() => valuationDayOf(db, [])).toThrow('has no positions');
  });

  it('is copied with its settings, and with its limits unless the copy rolls', async () => {
    const { ask, call } = await crude();
    await ask('limits.set', { limit: { measure: 'var', amount: 1 } });
    for (const rolling of [false, true]) {
      const { id: portfolioId } = await call('portfolios.copy', { id: 1, name: `Copy ${rolling}`, rolling });
      expect((await call('risk.settings', { portfolioId })).scheme).toBe('HS250');
      expect(await call('limits.list', { portfolioId })).toHaveLength(rolling ? 0 : 1);
    }
    await expect(call('portfolios.named', { name: 'X' })).rejects.toMatchObject({
      remedy: expect.stringMatching(/^Choose one of "Book", /),
    });
  });
});

describe('calibrations', () => {
  it('are listed for all markets or one, and each market keeps its own extension', async () => {
    const { call } = await riskBench([history, wanderingHistory('HO', 2)], held);
    const runs = [];
    for (const market of ['CL', 'HO']) {
      runs.push(await call('models.calibrate', { market, settings: FIT }));
      await call('models.extendWith', { market, id: runs.at(-1).id });
    }
    const listed = async (request) => (await call('models.list', request)).map(({ subject }) => subject);
    expect([await listed({}), await listed({ market: 'wti' })]).toEqual([['HO', 'CL'], ['CL']]);
    expect(await call('models.extensions', {})).toEqual([
      { market: 'CL', id: 1 },
      { market: 'HO', id: 2 },
    ]);
    expect((await call('models.calibrate', { market: 'CL', settings: FIT })).id).toBe(1);
    expect(runs[0].figures.map(({ value }) => value)).toEqual([
      runs[0].result.likelihood.value,
      runs[0].result.inSample.relative,
    ]);
    const dayOf = async (date) => (await call('models.day', { id: 2, date })).date;
    expect([await dayOf(), await dayOf('2024-06-03')]).toEqual(['2024-06-28', '2024-06-03']);
    const { vanillas } = await call('pricer.quote', { curve: { kind: 'market', market: 'CL' } });
    expect(vanillas.flatMap(({ model }) => model.match(/calibration \d/) ?? [])).toEqual(['calibration 1']);
  });
});

describe('the pricer', () => {
  const values = { level: 20, slope: 5, curvature: 2, levelSlope: 0, levelCurvature: 0, slopeCurvature: 0 };
  const volatilities = { kind: 'typed', values };

  it('discounts a typed curve at the workspace’s rate, unless it is given one', async () => {
    const { call } = await crude();
    await call('rates.setFlat', { rate: 0.05 });
    const quote = (rate) =>
      call('pricer.quote', { curve: { kind: 'typed', level: 60, slope: 0, curvature: 0 }, volatilities, rate });
    const [usual, free] = [await quote(), await quote(0)];
    expect(usual.price / free.price).toBeCloseTo(Math.exp(-0.05 * usual.yearsToExpiry), 9);
  });

  it('takes typed volatilities on a market’s curve, and names the contracts that are quoted', async () => {
    const { call } = await crude();
    const quote = (contract) =>
      call('pricer.quote', { curve: { kind: 'market', market: 'CL' }, volatilities, contract });
    expect((await quote('CLZ24')).volatilities).toEqual(values);
    await expect(quote('2030-01')).rejects.toThrow('the contracts run from Jul 24 to Dec 25');
    await expect(quote('CL2')).rejects.toThrow('is not a contract of CL');
  });
});

it('gives the same runs when assistants do the work from a copy of the order', async () => {
  const [alone, helped] = [await crude(standardPortfolio('CL')), await crude(standardPortfolio('CL'))];
  let answered = 0;
  function assistants(order) {
    const answer = takeOrder(helped.path, structuredClone(order));
    return order.pieces.map((_, piece) => (answered++, structuredClone(answer(piece))));
  }
  const settings = backtestSettings.parse({ schemes: ['HS250', 'EP250'], window: 50 });
  for (const run of [runRisk, runBacktest]) {
    const request = { portfolioId: 1, ...(run === runBacktest && { settings }) };
    expect(run({ ...helped.context, assistants }, request).result).toEqual(run(alone.context, request).result);
  }
  expect(answered).toBeGreaterThan(2);
});
