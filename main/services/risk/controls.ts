import { bookPath, bookTree } from '../../../shared/domain/books.ts';
import { Failure } from '../../../shared/domain/errors.ts';
import type { Limit, SavedLimit } from '../../../shared/domain/risk/limits.ts';
import type { Db } from '../../store/database.ts';
import { readMarket } from '../../store/markets.ts';
import { setLimit } from '../../store/risk-controls.ts';
import { heldPortfolio, tradedBooks } from '../ledger/holdings.ts';

/** The same, with its market under the workspace's own id, since positions are matched by that and not by an alias. */
export function withMarketId<Named extends { market?: string }>(db: Db, named: Named): Named {
  return named.market === undefined ? named : { ...named, market: readMarket(db, named.market).id };
}

/** A limit on a misspelt book could never be breached, so the book has to exist. */
export function setCheckedLimit(db: Db, portfolioId: number, wanted: Limit): SavedLimit {
  const { name, positions } = heldPortfolio(db, portfolioId);
  const books = bookTree([...positions.map(({ book }) => book), ...tradedBooks(db, portfolioId)]);
  const limit = wanted.book === undefined ? wanted : { ...wanted, book: bookPath(wanted.book) };
  if (limit.book !== undefined && !books.includes(limit.book)) {
    throw new Failure(
      'not-found',
      `"${name}" has no book named "${limit.book}".`,
      books.length > 0 ? `Choose one of ${books.join(', ')}.` : 'Give its positions a book under Portfolios.',
    );
  }
  return setLimit(db, portfolioId, withMarketId(db, limit));
}
