import type { ValuedPortfolio } from '../../shared/domain/portfolios/portfolio.ts';
import { transaction, type Db } from './database.ts';

/** The state in which a portfolio's valuation was saved, if one was. */
export const valuationState = (db: Db, id: number): string | undefined =>
  db.prepare<[number], string>('SELECT state FROM valuations WHERE portfolio_id = ?').pluck().get(id);

export function readValuation(db: Db, id: number): ValuedPortfolio | undefined {
  const json = db.prepare<[number], string>('SELECT value FROM valuations WHERE portfolio_id = ?').pluck().get(id);
  return json === undefined ? undefined : (JSON.parse(json) as ValuedPortfolio);
}

/** It does nothing if the portfolio has been deleted meanwhile. */
export function saveValuation(db: Db, state: string, valued: ValuedPortfolio): void {
  const insert = db.prepare('INSERT OR REPLACE INTO valuations SELECT id, ?, ? FROM portfolios WHERE id = ?');
  const json = JSON.stringify(valued);
  transaction(db, () => insert.run(state, json, valued.id));
}
