import { Failure } from '../../../shared/domain/errors.ts';
import type { Limit, SavedLimit } from '../../../shared/domain/risk/limits.ts';
import type { Db } from '../../store/database.ts';
import { readMarket } from '../../store/markets.ts';
import { readPortfolio } from '../../store/portfolios.ts';
import { setLimit } from '../../store/risk-controls.ts';

/** The same, with its market under the workspace's own id, since positions are matched by that and not by an alias. */
export function withMarketId<Named extends { market?: string }>(db: Db, named: Named): Named {
  return named.market === undefined ? named : { ...named, market: readMarket(db, named.market).id };
}

/** A limit on a misspelt book could never be breached, so the book has to exist. */
export function setCheckedLimit(db: Db, portfolioId: number, limit: Limit): SavedLimit {
  const { name, positions } = readPortfolio(db, portfolioId);
  const books = [...new Set(positions.flatMap(({ book }) => book ?? []))];
  if (limit.book !== undefined && !books.includes(limit.book)) {
    throw new Failure(
      'not-found',
      `"${name}" has no book named "${limit.book}".`,
      books.length > 0 ? `Choose one of ${books.join(', ')}.` : 'Give its positions a book under Portfolios.',
    );
  }
  return setLimit(db, portfolioId, withMarketId(db, limit));
}
