import { describe, expect, it } from 'vitest';
import { NO_BOOK } from '../../../../shared/domain/risk/run.ts';
import { lines } from '../../../support/imports.ts';
import { FRI, ledgerBench, MON, TUE, WED, weekPrices } from '../../../support/ledger.ts';

const codesOf = ({ notices }) => notices.map(({ code }) => code);
const bought = (id, date, lots, price = 61, book = 'Oil') => `${id},${date},${book},future,CLZ25,${lots},${price}`;
/** Enough prices for P&L, and quicker to import than those that VaR needs. */
const recent = weekPrices((date) => date >= '2025-05-27');

describe('P&L over a period', () => {
  it('is for the month to the latest prices unless dates are given, with the year beside it', async () => {
    const { trade, ask, pnl } = await ledgerBench(recent);
    await trade(bought('A', '2025-05-28', 1, 50));
    const [june, may] = [await ask('pnl.period', { by: 'book' }), await pnl('2025-05-01', '2025-05-31')];
    expect(june).toMatchObject({
      from: '2025-06-01',
      to: FRI,
      day: 500,
      monthToDate: june.total,
      yearToDate: 11_400,
      notices: [],
    });
    expect([may.to, may.days.at(-1).date, may.total + june.total]).toEqual(['2025-05-31', '2025-05-30', 11_400]);
    expect(await pnl(FRI, '2025-07-04')).toMatchObject({
      to: FRI,
      total: 500,
      notices: [{ code: 'earlier-as-of', asOf: FRI }],
    });
    expect(await pnl(FRI, FRI)).toMatchObject({ to: FRI, notices: [] });
    expect(await pnl('2025-06-21', '2025-06-22')).toMatchObject({ total: 0, days: [] });
    await expect(pnl(TUE, MON)).rejects.toThrow('after it ends');
  });

  it('still gives the month to date when the year cannot be priced', async () => {
    const { trade, pnl } = await ledgerBench(recent);
    await trade(bought('A', '2025-03-03', 1));
    expect(await pnl(WED, FRI)).toMatchObject({ monthToDate: (await pnl('2025-06-01', FRI)).total, yearToDate: null });
  });

  it('lists positions by size and books in order, and leaves out those with no P&L', async () => {
    const { trade, pnl } = await ledgerBench(recent);
    await trade(
      bought('A', MON, 1, 61, 'Z'),
      bought('B', MON, -5, 61, 'M'),
      bought('C', MON, 2, 61, ''),
      bought('D', MON, 1, 61, 'Flat'),
      bought('E', MON, -1, 61, 'Flat'),
    );
    expect((await pnl(MON, FRI, 'position')).parts.map(({ book, total }) => [book, total])).toEqual([
      ['M', -2000],
      [undefined, 800],
      ['Z', 400],
    ]);
    const names = (await pnl()).parts.map(({ name }) => name);
    expect([names.length, names.filter((name) => name !== NO_BOOK)]).toEqual([3, ['M', 'Z']]);
  });

  it('puts a day’s trading apart from the market’s move', async () => {
    const { trade, pnl } = await ledgerBench(recent);
    await trade(bought('A', MON, 10), bought('B', TUE, 1, 60, 'Other'));
    const traded = async (from, to) =>
      (await pnl(from, to, 'cause')).parts.find(({ name }) => /trad/i.test(name))?.total ?? 0;
    expect([await traded(TUE, TUE), await traded(MON, TUE), await traded(WED, FRI)]).toEqual([2000, 7000, 0]);
  });

  it('says when an open market’s prices have stopped', async () => {
    const { trade, pnl, run } = await ledgerBench(recent);
    await run(lines('date,NGZ25', `${MON},4`, `${TUE},4.1`));
    await trade(bought('A', MON, 1), `B,${MON},Gas,future,NGZ25,1,4`);
    expect([codesOf(await pnl(MON, TUE)), (await pnl(MON, WED)).notices]).toMatchObject([
      [],
      [{ code: 'market-behind', market: 'NG', asOf: TUE }],
    ]);
    await trade(`C,${TUE},Gas,future,NGZ25,-1,4`);
    expect(codesOf(await pnl())).toEqual([]);
  });

  it('says on the first file’s day, and no other, that positions were brought forward', async () => {
    const { state, pnl } = await ledgerBench(recent);
    await state(TUE, 'Oil,future,CLZ25,10,60');
    const isSaid = async (day) => codesOf(await pnl(day, day)).includes('brought-forward');
    expect([await isSaid(MON), await isSaid(TUE), await isSaid(WED)]).toEqual([false, true, false]);
  });
});
