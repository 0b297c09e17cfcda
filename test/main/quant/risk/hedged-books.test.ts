import { expect, it } from 'vitest';
import { pricePortfolio } from '../../../../main/quant/pricing/price-portfolio.ts';
import { measuresOf } from '../../../../main/quant/risk/measures.ts';
import { forecast } from '../../../../main/quant/risk/schemes/index.ts';
import { schemeSettings } from '../../../../shared/domain/schemes.ts';
import { marketDataOf } from '../../../support/markets.ts';
import { DAYS, future, option, wanderingHistory } from '../../../support/risk.ts';

const data = marketDataOf([wanderingHistory()]);
const level = Math.round(data.histories.get('CL').settles.at(-9));
const priced = (positions) => pricePortfolio(positions, data, DAYS.at(-1));
const varOf = (positions, horizon) =>
  measuresOf(forecast(priced(positions), 'FHS', schemeSettings.parse({ horizon, draws: 500 })).pnl, 0.99).var;

/** Some options on a month, and futures that cancel their delta but for a share of it. */
function hedged(month, quantity, left) {
  const options = option(month, quantity, level);
  const [own, perLot] = [options, future(month, 1)].map((held) => priced([held]).deltas.find(Boolean));
  return [options, future(month, (-own / perLot) * (1 - left))];
}

const ROUNDINGS = [0, 2e-16, -2e-16, 1e-15, -1e-15];

it.each([1, 5])('gives options with no delta the %i-day VaR that they have with a trace of it', (horizon) => {
  const expected = varOf(hedged('2024-12', -100, 1e-8), horizon);
  for (const left of [...ROUNDINGS, -1e-8])
    expect(varOf(hedged('2024-12', -100, left), horizon) / expected).toBeCloseTo(1, 5);
});

it('lets no rounding in the hedges of a calendar of options decide its VaR', () => {
  const [first, ...others] = ROUNDINGS.flatMap((near) =>
    ROUNDINGS.map((far) => varOf([...hedged('2024-09', -100, near), ...hedged('2025-06', 100, far)], 1)),
  );
  for (const other of others) expect(other / first).toBeCloseTo(1, 9);
});

it('takes a front contract that was bought and sold again as not held', () => {
  const held = future('2024-12', 10);
  const closed = [0.1, 0.2, -0.3].map((lots) => future('2024-07', lots / 7));
  expect(varOf([held, ...closed], 1) / varOf([held], 1)).toBeCloseTo(1, 9);
});

it.each([1, 5])(
  'moves %i-day VaR by no more than a few times the size of a stray lot in the front contract',
  (horizon) => {
    const held = future('2024-12', 10_000);
    for (const lots of [1, -1])
      expect(Math.abs(varOf([held, future('2024-07', lots)], horizon) / varOf([held], horizon) - 1)).toBeLessThan(3e-4);
  },
);
