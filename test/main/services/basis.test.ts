import { describe, expect, it } from 'vitest';
import { riskSettings } from '../../../shared/domain/risk/settings.ts';
import { SETTLEMENTS } from '../../../shared/domain/specifications.ts';
import { positionTable } from '../../../shared/views/portfolios/export.ts';
import { deskBench, lotsBy } from '../../support/desk.ts';
import { lines } from '../../support/imports.ts';
import { describeWithData } from '../../support/prerequisites.ts';

async function houston() {
  const desk = deskBench();
  await desk.run(
    lines(
      'date,CLZ24,CLF25,CLG25,HTTZ24,HTTF25,BRNF25',
      '2024-11-15,67,66.8,66.6,1.4,-0.2,71',
      '2024-11-21,,70,69.5,0,0.01,74',
    ),
  );
  return desk;
}

describe('a physical position', () => {
  it('at a fixed price has flat-price and basis risk', async () => {
    const { typed, value } = await houston();
    const valuation = value(
      [typed('HTT', 'physical', 'Dec 24', 50_000, { unit: 'bbl', tradePrice: 68 })],
      '2024-11-15',
    );
    expect(valuation.total).toBeCloseTo(50_000 * 0.4, 6);
    expect(lotsBy(valuation)).toEqual({ 'CL 2024-12': 50, 'HTT 2024-12': 50 });
  });

  it('at its parent plus a differential has basis risk alone', async () => {
    const { typed, value } = await houston();
    const valuation = value([typed('HTT', 'physical', 'Dec 24', 50, { index: 'CL + 1.25' })], '2024-11-15');
    expect(valuation.total).toBeCloseTo(50_000 * 0.15, 6);
    expect([lotsBy(valuation), valuation.positions[0].notice]).toEqual([{ 'HTT 2024-12': 50 }, null]);
  });

  it('at another index is a spread to it', async () => {
    const { typed, value } = await houston();
    const valuation = value([typed('HTT', 'physical', 'Jan 25', -1, { index: 'Brent-4' })], '2024-11-15');
    expect(valuation.total).toBeCloseTo(-1000 * (66.8 - 0.2 - 67), 6);
    expect(lotsBy(valuation)).toEqual({ 'BRN 2025-01': 1, 'CL 2025-01': -1, 'HTT 2025-01': -1 });
  });

  it('takes a column of differentials as against its parent', async () => {
    const { call } = await houston();
    const text = lines(
      'market,type,contract,quantity,differential',
      'HTT,physical,Dec 24,1,1.25',
      'CL,physical,Dec 24,1,1.25',
    );
    const { good, bad } = await call('portfolios.preview', { from: { text } });
    expect([good, bad.length]).toMatchObject([[{ position: { index: 'CL', tradePrice: 1.25 } }], 1]);
  });

  it('is refused once its market has another parent', async () => {
    const { typed, one, call } = await houston();
    const cargo = typed('HTT', 'physical', 'Jan 25');
    await call('markets.change', { market: 'HTT', fields: { parent: 'BRN' } });
    expect(one(cargo).problem.message).toMatch(/differential to CL, which its specification no longer says/);
  });
});

it('values inventory in full, and keeps its flat-price risk when the parent rolls first', async () => {
  const { typed, value } = await houston();
  const tank = typed('HTT', 'inventory', 'Dec 24', 1000, { unit: 'bbl', tradePrice: 60 });
  expect(value([tank], '2024-11-15')).toMatchObject({ total: expect.closeTo(68_400, 6), pnl: expect.closeTo(8400, 6) });
  expect(lotsBy(value([tank], '2024-11-21'))).toEqual({ 'CL 2025-01': 1, 'HTT 2025-01': 1 });
});

it('books inventory as a trade, with no month', async () => {
  const { call } = await houston();
  const text = lines('trade id,trade date,market,type,quantity,trade price', '1,2024-11-15,HTT,inventory,1,60');
  expect((await call('trades.import', { name: 'Tanks', from: { text } })).skipped).toEqual([]);
});

it('writes each new kind of position so that it reads back', async () => {
  const { typed, call } = await houston();
  const option = { strike: 4, volatility: '30%' };
  const positions = [
    typed('HTT', 'physical', 'Feb 25 to Jun 25', 1, { index: 'CL', tradePrice: -1, settlesOn: 'average' }),
    typed('HTT', 'inventory', ''),
    ...['Win 25', 'Y+1', 'Feb 25 to Apr 25'].flatMap((contract) =>
      ['future', 'forward'].map((type) => typed('TTF', type, contract)),
    ),
    typed('DEB', 'spread', 'Q+1 - 2*TTF Q1 25'),
    ...['NG', 'CL', 'BRN'].flatMap((market) =>
      SETTLEMENTS.map((settlesOn) => typed(market, 'swap', 'Q1 25', 1, { settlesOn })),
    ),
    typed('HG', 'call', 'Jan 26', 1, { ...option, exercisesInto: 'Jan 26', margining: 'futures-style' }),
    typed('BRN', 'average call', 'Jan 26', 1, option),
  ];
  const text = positionTable(positions)
    .map((row) => row.join('\t'))
    .join('\n');
  const { good } = await call('portfolios.preview', { from: { text } });
  expect(good.map((row) => row.position)).toEqual(positions);
});

describeWithData('the Houston basis', () => {
  it('splits VaR into flat price and basis', async () => {
    const { importData, call, typed } = deskBench();
    await importData('wti-houston-basis-2018-2024-nearby.csv');
    await importData('wti-daily-2007-2025-nearby.csv');
    async function risk(name, positions) {
      const { id } = await call('portfolios.create', { name, positions });
      const settings = riskSettings.parse({ scheme: 'HS250' });
      return (await call('risk.run', { portfolioId: id, asOf: '2019-06-14', settings })).result;
    }
    const cargo = await risk('Cargo', [typed('HTT', 'physical', 'Sep 19', 10)]);
    const alone = [
      await risk('Flat', [typed('CL', 'future', 'Sep 19', 10)]),
      await risk('Basis', [typed('HTT', 'future', 'Sep 19', 10)]),
    ];
    const { basis } = cargo.contributions;
    expect(basis.map(({ name }) => name)).toEqual(['Flat price', 'Basis']);
    expect(basis[0].var + basis[1].var).toBeCloseTo(cargo.var, 6);
    basis.forEach((part, i) => expect(part.alone.var / alone[i].var).toBeCloseTo(1, 2));
    expect(alone[0].contributions.basis).toEqual([]);
  });

  it('imports as it is, and crosses zero without a flag for it', async () => {
    const { importData, call, prices } = deskBench();
    await importData('wti-houston-basis-2018-2024-nearby.csv');
    expect(await prices('HTT')).toContain('2020-03-27 HTTK20 -4.29');
    const kinds = (await call('quality.flags', { market: 'HTT' })).map(({ kind }) => kind);
    expect(kinds.filter((kind) => ['zero', 'units', 'roll'].includes(kind))).toEqual([]);
  });
});
