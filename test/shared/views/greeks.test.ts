import { expect, it } from 'vitest';
import { greekRows } from '../../../shared/views/portfolios/greeks.ts';

const rung = (market, month, size) => ({ market, month, delta: size, gamma: 2 * size, vega: 3 * size, theta: -size });

it('totals a market’s Greeks under its months, unless it has only one', () => {
  const [dec, jan, gas] = [rung('CL', '2024-12', 5), rung('CL', '2025-01', -2), rung('NG', '2025-01', 7)];
  expect(greekRows([dec, jan, gas])).toEqual([dec, jan, rung('CL', '', 3), gas]);
});
