import { describe, expect, it } from 'vitest';
import { inArea, pairFigures, TOLERANCE, valueFindings } from '../../../main/services/audit/differences.ts';
import { priceFindings } from '../../../main/services/audit/price-findings.ts';
import { jsonBlob, readJsonBlob, storeBlobs } from '../../../main/store/blobs.ts';
import { replacePositions } from '../../../main/store/portfolios.ts';
import { insertRun, readRun } from '../../../main/store/runs.ts';
import { toIso } from '../../../shared/domain/dates.ts';
import { toMonth } from '../../../shared/domain/months.ts';
import { PROGRAM_VERSION } from '../../../shared/domain/version.ts';
import { withQuotes } from '../../support/histories.ts';
import { riskBench } from '../../support/risk-bench.ts';
import { DAYS, future, madeHistory, wanderingHistory } from '../../support/risk.ts';

const history = wanderingHistory();
const rowsOf = (findings) => [...findings].map(({ item, first, second }) => [item, first, second]);

describe('the differences between two values', () => {
  it.each([
    [
      { a: 1, lotSize: [1, 2] },
      { a: 1, lotSize: [1, 3, 4] },
      [
        ['lot size, entry 2', '2', '3'],
        ['lot size, entry 3', null, '4'],
      ],
    ],
    [{ a: ['x', 'y'] }, { a: ['y'] }, [['a', 'x, y', 'y']]],
    [{ a: ['x', 1] }, { a: ['x', 2] }, [['a, entry 2', '1', '2']]],
    [{ a: [] }, { a: [5] }, [['a, entry 1', null, '5']]],
    [{ a: { lotSize: 5, b: null, c: [true, 'z'] } }, {}, [['a', 'lot size 5, c true, z', null]]],
    [{ a: null, b: [], c: 1 }, { c: null }, [['c', '1', null]]],
    [{ a: 0 }, { a: null }, [['a', '0', null]]],
  ])('%j and %j are named and shown', (first, second, rows) => {
    expect(rowsOf(valueFindings(first, second))).toEqual(rows);
  });

  it.each([
    [-1e6, -1e6 - 0.0009, 0],
    [-1e6, -1e6 - 0.0011, 1],
    [0, 0.9e-9, 0],
    [0, 1.1e-9, 1],
  ])('%d and %d number %i, beyond rounding', (first, second, count) => {
    expect([...valueFindings([first], [second], TOLERANCE)]).toHaveLength(count);
  });

  it('are listed up to fifty, and then counted', () => {
    const listed = (count) =>
      inArea(
        'Prices',
        Array.from({ length: count }, (_, i) => ({ item: `${i + 1}` })),
      );
    expect([50, 51, 53].map((count) => listed(count).at(-1).item)).toEqual([
      '50',
      'and 1 more difference',
      'and 3 more differences',
    ]);
  });

  it('pair figures only in the same currency', () => {
    const figure = (value, currency) => ({ label: 'VaR', value, format: { currency } });
    const pairs = pairFigures([figure(1, 'USD')], [figure(2, 'EUR'), figure(0, 'USD')]);
    expect(pairs.map(({ first, second }) => [first, second])).toEqual([
      [1, 0],
      [null, 2],
    ]);
  });
});

it('lists the days that one history lacks, then revised prices and expiries, the newest first', () => {
  const [DEC, JAN] = ['2024-12', '2025-01'].map(toMonth);
  const flat = madeHistory(() => 80);
  const first = withQuotes(flat, (quote) => (quote.day === DAYS[399] ? [] : quote));
  const second = withQuotes(flat, (quote) => {
    if (quote.day < DAYS[3] || (quote.day === DAYS[398] && quote.month === JAN)) return [];
    if (quote.month !== DEC) return quote;
    return {
      ...quote,
      settle: quote.day === DAYS[396] ? 81 : 80,
      expiry: quote.expiry + Number(quote.day === DAYS[397]),
    };
  });
  expect(rowsOf(priceFindings('CL', first, second))).toEqual([
    ['CL days in one run only', `3 days, ${toIso(DAYS[0])} to ${toIso(DAYS[2])}`, '2024-06-28'],
    ['CL Jan 25 on 2024-06-27', '80', null],
    ['CL Dec 24 on 2024-06-26, expiry', '2024-12-01', '2024-12-02'],
    ['CL Dec 24 on 2024-06-25', '80', '81'],
  ]);
  expect(rowsOf(priceFindings('CL', second, first))[1]).toEqual(['CL Jan 25 on 2024-06-27', null, '80']);
  expect(rowsOf(priceFindings('CL', undefined, flat))).toEqual([
    ['CL days in one run only', null, expect.stringMatching(/^400 days/)],
  ]);
  expect(rowsOf(priceFindings('CL', flat, flat))).toEqual([]);
});

describe('two runs', () => {
  const positions = [future('2024-12', 2, { tradePrice: 70 }), future('2025-03', -1)];
  const calibration = { market: 'CL', settings: { model: 'schwartz-smith', starts: 1, from: '2024-05-01' } };

  it.each([
    ['a rate', (desk) => desk.call('rates.setFlat', { rate: 0.04 }), [['Rates', 'flat', '0', '0.04']]],
    [
      'a lot size',
      (desk) => desk.call('markets.change', { market: 'CL', fields: { lotSize: 500 } }),
      [['Specification', 'CL, lot size', '1000', '500']],
    ],
    [
      'a name',
      (desk) => desk.call('portfolios.rename', { id: 1, name: 'New' }),
      [['Settings', 'portfolio', 'Book', 'New']],
    ],
    [
      'a limit',
      (desk) => desk.ask('limits.set', { limit: { measure: 'var', amount: 5 } }),
      [
        ['Settings', 'limit, VaR', null, '5'],
        ['Settings', 'settings for limits', null, expect.stringContaining('scheme HS250')],
      ],
    ],
    [
      'a stress test',
      (desk) => desk.call('stress.save', { test: { kind: 'curve', name: 'Dip', level: -1 } }),
      [['Settings', 'stress test, Dip', null, 'All markets: level −1%']],
    ],
    [
      'positions',
      (desk) => replacePositions(desk.db, 1, [future('2025-03', -1), future('2024-09', 1, { market: 'HO' })]),
      [
        ['Settings', 'data warnings', expect.not.stringContaining('HO'), expect.stringContaining('HO')],
        ['Positions', 'Long 2 lots CL Dec 24 future at 70', 'held', null],
        ['Positions', 'Long 1 lot HO Sep 24 future', null, 'held'],
        ['Prices', 'HO days in one run only', null, expect.stringMatching(/^400 days/)],
      ],
    ],
    [
      'the curve’s extension',
      async (desk) =>
        desk.call('models.extendWith', { market: 'CL', id: (await desk.call('models.calibrate', calibration)).id }),
      [
        ['Calibrations', 'used', null, '2'],
        ['Calibrations', 'extending, CL', null, '2'],
      ],
    ],
  ])('that differ in %s say just that, and both recompute', async (_, change, expected) => {
    const desk = await riskBench([history, wanderingHistory('HO', 2)], positions);
    const first = await desk.ask('risk.run');
    await change(desk);
    const second = await desk.ask('risk.run');
    const { differences, figures } = await desk.call('audit.compare', { first: first.id, second: second.id });
    expect(differences.map(({ area, item, first, second }) => [area, item, first, second])).toEqual(expected);
    expect(figures[0]).toMatchObject({ first: first.result.var, second: second.result.var });
    for (const { id } of [first, second]) {
      expect(await desk.call('audit.recompute', { id })).toMatchObject({
        matches: true,
        failed: false,
        differences: [],
      });
    }
  });

  it('that differ in a zero rate name it, and have short fingerprints that differ', async () => {
    const { ask, call, file, write } = await riskBench([history], positions);
    for (const rate of [4, 5]) {
      await call('imports.run', { files: [file(write('rates.csv', `date,tenor,rate\n2024-06-28,1Y,${rate}%`))] });
      expect((await ask('risk.run')).fingerprint).toMatch(/^[0-9a-f]{16}$/);
    }
    const { differences } = await call('audit.compare', { first: 1, second: 2 });
    expect(differences).toMatchObject([{ area: 'Rates', first: '0.04', second: '0.05' }]);
  });

  it('that differ in a smile name it', async () => {
    const { ask, call, file, write } = await riskBench([history], positions);
    for (const level of [30, 35]) {
      const files = [file(write('smile.csv', `date,tenor,moneyness,volatility\n2024-06-28,3M,1,${level}%`))];
      await call('imports.run', { files, options: { market: 'CL' } });
      await ask('risk.run');
    }
    const { differences } = await call('audit.compare', { first: 1, second: 2 });
    expect(differences).toMatchObject([{ area: 'Volatilities', first: '0.3', second: '0.35' }]);
  });

  it('of different kinds are not compared, nor opened as each other', async () => {
    const desk = await riskBench([history], positions);
    await desk.ask('risk.run');
    await desk.call('models.calibrate', calibration);
    await expect(desk.call('audit.compare', { first: 1, second: 2 })).rejects.toThrow('run 2 a calibration run');
    await expect(desk.call('risk.get', { id: 2 })).rejects.toThrow('is a calibration run, not a risk run');
    await expect(desk.call('risk.get', { id: 3 })).rejects.toThrow('There is no saved run 3');
    expect(await desk.call('audit.recompute', { id: 2 })).toMatchObject({ matches: true });
  });
});

describe('a run that was saved with another result', () => {
  async function recomputed(change, programVersion = PROGRAM_VERSION) {
    const { db, ask, call } = await riskBench([history], [future('2024-12', 1)]);
    await ask('risk.run');
    const { header, body } = readRun(db, 1);
    const saved = readJsonBlob(db, body.result);
    const altered = jsonBlob({ ...saved, ...change(saved) });
    storeBlobs(db, [altered]);
    const id = insertRun(
      db,
      'altered',
      { ...header, id: undefined, programVersion },
      { inputs: body.inputs, marketData: body.marketData, result: altered.hash },
    );
    return { ...(await call('audit.recompute', { id })), id, call };
  }
  const doubled = ({ scenarios }) => ({ scenarios: { ...scenarios, pnl: scenarios.pnl.map((pnl) => 2 * pnl) } });
  const withNotice = () => ({ notices: [{ code: 'thin-tail', severity: 'matters', scenarios: 5 }] });
  const reworded = ({ stress }) => ({ stress: stress.map((row) => ({ ...row, description: 'In other words' })) });

  it.each([
    ['figures', doubled, undefined, false, true],
    ['figures, under an older version', doubled, '0.0.1', false, false],
    ['notices', withNotice, undefined, false, true],
    ['notices, under an older version', withNotice, '0.0.1', true, false],
    ['wording', reworded, undefined, true, false],
  ])('in its %s', async (_, change, version, matches, failed) => {
    expect(await recomputed(change, version)).toMatchObject({ matches, failed });
  });

  it('is not broken down by today’s calculation, and keeps the sentences that it was saved with', async () => {
    const older = (saved) => ({
      ...doubled(saved),
      stress: saved.stress.map((row) => ({ ...row, pnl: 1 })),
      notices: undefined,
      warnings: ['As it was.'],
    });
    const { id, call } = await recomputed(older, '0.0.1');
    await expect(call('risk.scenario', { id, scenario: 1 })).rejects.toThrow('calculated this differently');
    await expect(call('risk.stressDetail', { id, name: 'Crash' })).rejects.toThrow('calculated this differently');
    expect((await call('risk.get', { id })).result.warnings).toEqual(['As it was.']);
    const { differences } = await call('audit.compare', { first: 1, second: id });
    expect(differences).toEqual([{ area: 'Program', item: 'version', first: PROGRAM_VERSION, second: '0.0.1' }]);
  });
});

it('does not fail a backtest whose verdicts and reasons have been reworded', async () => {
  const { db, ask, call } = await riskBench([history], [future('2024-12', 1)]);
  await ask('backtests.run', { settings: { schemes: ['HS250'], from: toIso(DAYS[249]), to: toIso(DAYS[251]) } });
  const { header, body } = readRun(db, 1);
  const reword = (key, value) => (key === 'verdict' || key === 'reason' ? 'In other words.' : value);
  const altered = jsonBlob(JSON.parse(JSON.stringify(readJsonBlob(db, body.result), reword)));
  storeBlobs(db, [altered]);
  const parts = { inputs: body.inputs, marketData: body.marketData, result: altered.hash };
  const id = insertRun(db, 'altered', { ...header, id: undefined }, parts);
  expect(await call('audit.recompute', { id })).toMatchObject({ matches: true });
});
