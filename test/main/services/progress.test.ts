import { expect, it } from 'vitest';
import { openServices } from '../../../main/services/index.ts';
import { riskBench } from '../../support/risk-bench.ts';
import { future, wanderingHistory } from '../../support/risk.ts';

const histories = [wanderingHistory('CL', 1), wanderingHistory('HO', 2)];
const positions = [
  future('2024-12', 9, { book: 'A' }),
  future('2025-03', -1, { market: 'HO', book: 'B' }),
  future('2025-01', 1, { tradeDate: '2024-06-28' }),
];
const csv = (desk, name, ...rows) => desk.file(desk.write(name, rows.join('\n')));
const prices = (desk) => [csv(desk, 'a.csv', 'date,NGQ24,NGU24,RBQ24,RBU24', '2024-06-28,2.6,2.7,2.5,2.4')];
const trades = (desk, id) => ({
  portfolio: 'Traded',
  file: csv(
    desk,
    `${id}.csv`,
    'trade id,trade date,type,contract,quantity,trade price',
    `${id},2024-06-27,future,CLZ24,1,80`,
  ),
});
const hedge = [{ market: 'CL', month: '2024-09' }];

it.each([
  ['risk.run', () => ({})],
  ['risk.run', () => ({ settings: { scheme: 'MRGEP', window: 40 } })],
  ['risk.run', () => ({ settings: { scheme: 'FHS' } })],
  ['risk.compare', () => ({ settings: { draws: 100 } })],
  ['risk.whatIf', () => ({ trades: [future('2024-09', 1)] })],
  ['risk.hedge', () => ({ contracts: hedge })],
  ['risk.episodes', () => ({})],
  ['backtests.run', () => ({ settings: { schemes: ['HS250', 'EP250'], from: '2024-06-20' } })],
  ['imports.run', (desk) => ({ files: prices(desk) })],
  ['imports.preview', (desk) => ({ files: prices(desk) })],
  ['evening.run', (desk) => ({ prices: prices(desk).map((file) => ({ file })), formats: ['xlsx'] })],
  [
    'evening.run',
    (desk) => ({
      prices: prices(desk).map((file) => ({ file })),
      trades: ['A', 'B'].map((id) => trades(desk, id)),
      formats: ['html'],
    }),
  ],
])('%s reports progress that only goes forward, from the start to near the end (%#)', async (method, requestOn) => {
  const desk = await riskBench(histories, positions);
  for (const limit of [{ measure: 'stress' }, { measure: 'var', book: 'A' }, { measure: 'es', book: 'B' }]) {
    await desk.ask('limits.set', { limit: { ...limit, amount: 1e6 } });
  }
  const fractions = [];
  const services = openServices(desk.path);
  try {
    const surroundings = { pathOf: desk.context.pathOf, progress: (fraction) => void fractions.push(fraction) };
    await services.call(method, { portfolioId: desk.portfolioId, ...requestOn(desk) }, surroundings);
  } finally {
    services.close();
  }
  const setbacks = fractions.flatMap((fraction, i) =>
    fraction >= (fractions[i - 1] ?? 0) - 1e-9 ? [] : [[fractions[i - 1], fraction]],
  );
  expect(setbacks).toEqual([]);
  expect(fractions[0]).toBeLessThan(0.25);
  expect(fractions.at(-1)).toBeGreaterThan(0.75);
  expect(fractions.at(-1)).toBeLessThanOrEqual(1);
});
