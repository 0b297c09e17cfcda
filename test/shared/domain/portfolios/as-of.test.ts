import { expect, it } from 'vitest';
import { asOfNotices } from '../../../../shared/domain/portfolios/as-of.ts';
import { describeNotice } from '../../../../shared/views/notices/index.ts';

const summaries = Object.entries({ CL: '2024-06-28', NG: '2024-06-26', HO: '2024-07-01' }).map(([id, lastDate]) => ({
  market: { id },
  prices: { lastDate },
}));
const figures = { asOf: '2024-06-26', markets: ['CL', 'NG'] };

it('says when figures are older than the date asked for', () => {
  expect(asOfNotices('2024-06-26', figures, summaries).map(describeNotice)).toEqual([]);
  expect(asOfNotices('2024-06-27', figures, summaries).map(describeNotice)).toEqual([
    'There are no prices on 2024-06-27, so the figures are as of 2024-06-26.',
  ]);
});

it('says when one market holds back the latest date, and minds no market outside the portfolio', () => {
  expect(asOfNotices(undefined, figures, summaries).map(describeNotice)).toEqual([
    'CL has prices to 2024-06-28, but NG only to 2024-06-26, so the figures are as of then.',
  ]);
});
