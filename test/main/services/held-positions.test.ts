import { expect, it } from 'vitest';
import { ledgerBench, MON } from '../../support/ledger.ts';

it('gives a spread its near leg’s last day as well as its own', async () => {
  const desk = await ledgerBench();
  await desk.trade(
    `T1,${MON},Oil,spread,CLZ25-CLH26,5,1`,
    `T2,${MON},Oil,future,CLZ25,1,61`,
    `T3,${MON},Oil,future,CLH26,1,61`,
  );
  const { valuation } = await desk.call('portfolios.value', { id: desk.portfolioId });
  const { positions } = valuation.value;
  const [near, far] = positions.flatMap(({ expiry, nearExpiry }) => (nearExpiry ? [] : [expiry])).sort();
  expect(positions.filter(({ nearExpiry }) => nearExpiry)).toMatchObject([{ nearExpiry: near, expiry: far }]);
});

it('counts a backtest of a ledger’s positions as current until a trade changes them', async () => {
  const desk = await ledgerBench();
  const isCurrent = async () => (await desk.ask('backtests.latest', { scheme: 'HS250' })).samePositions;
  await desk.trade(`T1,${MON},Oil,future,CLZ25,10,61`);
  await desk.ask('backtests.run', { settings: { schemes: ['HS250'], from: MON } });
  expect(await isCurrent()).toBe(true);
  await desk.trade(`T2,${MON},Oil,future,CLZ25,1,61`);
  expect(await isCurrent()).toBe(false);
});
