import { Failure } from '../../../shared/domain/errors.ts';
import type { PortfolioSummary } from '../../../shared/domain/portfolios/portfolio.ts';
import type { Db } from '../../store/database.ts';
import { deletedPortfolio, findPortfolio, listPortfolios } from '../../store/portfolios.ts';

/** A `currency` takes the place of its own. */
export function summaryOf(db: Db, id: number, currency?: string): PortfolioSummary {
  const summary = listPortfolios(db).find((portfolio) => portfolio.id === id);
  if (!summary) throw deletedPortfolio();
  return currency === undefined ? summary : { ...summary, currency };
}

export function portfolioIdNamed(db: Db, name: string): number {
  const id = findPortfolio(db, name);
  if (id !== undefined) return id;
  const names = listPortfolios(db).map((portfolio) => `"${portfolio.name}"`);
  throw new Failure(
    'not-found',
    `There is no portfolio named "${name}".`,
    names.length > 0 ? `Choose one of ${names.join(', ')}.` : 'Make one with `portfolio add` or `portfolio import`.',
  );
}
