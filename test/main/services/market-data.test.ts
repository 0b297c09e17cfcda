import { expect, it } from 'vitest';
import { valuePositions } from '../../../main/quant/pricing/valuation.ts';
import { marketDataFor } from '../../../main/services/portfolios/market-data.ts';
import { storeHistory } from '../../../main/store/quotes.ts';
import { call, held, month } from '../../support/books.ts';
import { longHistory } from '../../support/long-history.ts';
import { marketDataOf, testMarket } from '../../support/markets.ts';
import { testWorkspace } from '../../support/workspace.ts';

it.each([
  ['an open future', held('future', { contract: month('2024-12'), tradePrice: 70 })],
  ['an expired future', held('future', { contract: month('2020-05'), tradePrice: 70 })],
  ['a swap with old fixings', held('swap', { months: { from: '2021-01', to: '2024-12' }, tradePrice: 70 })],
  [
    'an option marked from an old trade',
    call({
      month: '2024-09',
      tradeDate: '2022-03-01',
      tradePrice: 40,
      volatility: { kind: 'implied', model: 'normal' },
    }),
  ],
])('values %s from a part of the history as it does from the whole', (_, position) => {
  using workspace = testWorkspace();
  const whole = longHistory(testMarket(), { years: 7 });
  storeHistory(workspace.db, whole, { name: 'prices', importedAt: workspace.context.now() });
  const { data, asOf } = marketDataFor(workspace.context, [position]);
  expect(data.histories.get('CL').days.length).toBeLessThan(whole.days.length);
  const valued = valuePositions([position], data, asOf);
  expect(valued.positions[0].value).toEqual(expect.any(Number));
  expect(valued).toEqual(valuePositions([position], marketDataOf([whole]), asOf));
});
