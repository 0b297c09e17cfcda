import { expect, it } from 'vitest';
import { asOfWarnings } from '../../../../shared/domain/portfolios/as-of.ts';

const summaries = Object.entries({ CL: '2024-06-28', NG: '2024-06-26', HO: '2024-07-01' }).map(([id, lastDate]) => ({
  market: { id },
  prices: { lastDate },
}));
const figures = { asOf: '2024-06-26', markets: ['CL', 'NG'] };

it('says when figures are older than the date asked for', () => {
  expect(asOfWarnings('2024-06-26', figures, summaries)).toEqual([]);
  expect(asOfWarnings('2024-06-27', figures, summaries)).toEqual([
    'There are no prices on 2024-06-27, so the figures are as of 2024-06-26.',
  ]);
});

it('says when one market holds back the latest date, and minds no market outside the portfolio', () => {
  expect(asOfWarnings(undefined, figures, summaries)).toEqual([expect.stringMatching(/^CL has prices to 2024-06-28/)]);
});
