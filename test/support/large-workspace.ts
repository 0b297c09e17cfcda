import { saveMarket } from '../../main/store/markets.ts';
import { createPortfolio } from '../../main/store/portfolios.ts';
import { storeHistory } from '../../main/store/quotes.ts';
import { toIso } from '../../shared/domain/dates.ts';
import { builtInMarket } from '../../shared/domain/markets/built-in.ts';
import { standardPortfolio } from '../../shared/domain/portfolios/portfolio.ts';
import { LEVELS, mixedBook } from './books.ts';
import { longHistory } from './long-history.ts';

/** 30 markets of 30 years and 36 contracts, a book of 10,000 positions across all of them, and 500 saved runs. */
export async function fillLargeWorkspace({ db, call, context }) {
  const crudes = ['CL', ...Array.from({ length: 25 }, (_, i) => `CRUDE${i + 1}`)];
  let days;
  for (const [seed, id] of [...new Set([...crudes, ...Object.keys(LEVELS)])].entries()) {
    const market = builtInMarket(id) ?? { ...builtInMarket('CL'), id, name: id };
    const history = longHistory(market, { price: LEVELS[id] ?? LEVELS.CL, seed });
    saveMarket(db, market);
    storeHistory(db, history, { name: id, importedAt: context.now() });
    days ??= history.days;
  }

  const spread = mixedBook(10_000).map((held, i) =>
    JSON.parse(JSON.stringify(held).replaceAll('"CL"', `"${crudes[i % crudes.length]}"`)),
  );
  const large = createPortfolio(db, 'Large', spread);
  const small = createPortfolio(db, 'Small', standardPortfolio('CL'));
  for (const day of days.slice(300, 797)) await call('risk.run', { portfolioId: small, asOf: toIso(day) });
  await call('models.calibrate', { market: 'CL', settings: { model: 'schwartz-smith', sampling: 'weekly' } });
  await call('backtests.run', { portfolioId: small, settings: { schemes: ['EP250', 'HS250'] } });
  await call('risk.run', { portfolioId: large });
}
