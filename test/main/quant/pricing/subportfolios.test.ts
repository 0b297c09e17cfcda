import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { jumpTo } from '../../../../main/quant/factors/paths.ts';
import { simulatedSmiles } from '../../../../main/quant/market/surfaces/sample.ts';
import { seededRandom } from '../../../../main/quant/numerics/random.ts';
import { pricePortfolio } from '../../../../main/quant/pricing/price-portfolio.ts';
import { toDay } from '../../../../shared/domain/dates.ts';
import { standardPortfolio } from '../../../../shared/domain/portfolios/portfolio.ts';
import { LEVELS, mixedBook, walkingHistory, withRate } from '../../../support/books.ts';
import { optionBooks } from '../../../support/option-books.ts';

const asOf = toDay('2024-06-28');
const histories = Object.keys(LEVELS).map((id) => walkingHistory(id));
const data = {
  ...withRate(histories, 0.05, [{ from: 'EUR', to: 'USD', rate: 1.1 }]),
  surfaces: new Map([['CL', { own: { market: 'CL', currency: 'USD', smiles: simulatedSmiles(histories[0]) } }]]),
};
const rolling = [...standardPortfolio('CL'), ...optionBooks('CL').Calendar];

it('gives some positions of a priced portfolio the factors, deltas and P&L that they have when priced afresh', async () => {
  await fc.assert(
    fc.property(fc.integer({ min: 1, max: 1e6 }), fc.boolean(), fc.nat(60), (seed, hasFlatRates, days) => {
      const random = seededRandom(seed);
      const priced = (positions) => {
        const book = pricePortfolio(positions, data, asOf, 'EUR');
        return hasFlatRates ? book.withFlatRates() : book;
      };
      const all = [...mixedBook(40, seed), ...rolling];
      const some = all.filter(() => random.uniform() < 0.15);
      const [part, afresh] = [priced(all).withPositions(some), priced(some)];

      const named = (book) => book.factors.map(({ kind, market, delivery, value }) => [kind, market, delivery, value]);
      expect(named(part)).toEqual(named(afresh));
      expect([part.deltas, part.vegas]).toEqual([afresh.deltas, afresh.vegas]);
      const moved = part.today.map((value) => (value || 0.01) * (0.8 + 0.4 * random.uniform()));
      const pnlOf = (book) => book.pnl(jumpTo(book, moved, asOf + days))[0];
      expect(pnlOf(part)).toBeCloseTo(pnlOf(afresh), 6);
    }),
    { numRuns: 60 },
  );
});
