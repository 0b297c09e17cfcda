import { Failure } from '../../shared/domain/errors.ts';
import { isSameLimit, limit, type Limit, type SavedLimit } from '../../shared/domain/risk/limits.ts';
import { DEFAULT_RISK_SETTINGS, riskSettings, type RiskSettings } from '../../shared/domain/risk/settings.ts';
import { stressTest, type SavedStressTest, type StressTest } from '../../shared/domain/risk/stress.ts';
import { transaction, type Db } from './database.ts';
import { portfolioNameOf } from './portfolios.ts';

interface Row {
  readonly id: number;
  readonly terms: string;
}

export function readRiskSettings(db: Db, portfolioId: number): RiskSettings {
  const json = db
    .prepare<[number], string>('SELECT settings FROM risk_settings WHERE portfolio_id = ?')
    .pluck()
    .get(portfolioId);
  return json === undefined ? DEFAULT_RISK_SETTINGS : riskSettings.parse(JSON.parse(json));
}

export function saveRiskSettings(db: Db, portfolioId: number, settings: RiskSettings): void {
  transaction(db, () => {
    portfolioNameOf(db, portfolioId);
    db.prepare('INSERT OR REPLACE INTO risk_settings VALUES (?, ?)').run(portfolioId, JSON.stringify(settings));
  });
}

export function listLimits(db: Db, portfolioId: number): SavedLimit[] {
  return db
    .prepare<[number], Row>('SELECT id, terms FROM limits WHERE portfolio_id = ? ORDER BY id')
    .all(portfolioId)
    .map(({ id, terms }) => ({ id, limit: limit.parse(JSON.parse(terms)) }));
}

/** A portfolio has one limit on each thing for each period, so this replaces the amount of one that is there. */
export function setLimit(db: Db, portfolioId: number, wanted: Limit): SavedLimit {
  return transaction(db, () => {
    portfolioNameOf(db, portfolioId);
    const same = listLimits(db, portfolioId).find((saved) => isSameLimit(saved.limit, wanted));
    const { lastInsertRowid } = db
      .prepare('INSERT OR REPLACE INTO limits (id, portfolio_id, terms) VALUES (?, ?, ?)')
      .run(same?.id ?? null, portfolioId, JSON.stringify(wanted));
    return { id: Number(lastInsertRowid), limit: wanted };
  });
}

export function deleteLimit(db: Db, id: number): void {
  db.prepare('DELETE FROM limits WHERE id = ?').run(id);
}

export function listStressTests(db: Db): SavedStressTest[] {
  return db
    .prepare<[], Row>('SELECT id, terms FROM stress_tests ORDER BY id')
    .all()
    .map(({ id, terms }) => ({ id, test: stressTest.parse(JSON.parse(terms)) }));
}

/** A new test, or with `id` a change to a saved one. */
export function saveStressTest(db: Db, test: StressTest, id?: number): SavedStressTest {
  return transaction(db, () => {
    const holder = db.prepare<[string], number>('SELECT id FROM stress_tests WHERE name = ?').pluck().get(test.name);
    if (holder !== undefined && holder !== id) {
      throw new Failure('conflict', `There is already a stress test named "${test.name}".`, 'Choose another name.');
    }
    const { lastInsertRowid } = db
      .prepare('INSERT OR REPLACE INTO stress_tests (id, terms) VALUES (?, ?)')
      .run(id ?? null, JSON.stringify(test));
    return { id: Number(lastInsertRowid), test };
  });
}

export function deleteStressTest(db: Db, id: number): void {
  db.prepare('DELETE FROM stress_tests WHERE id = ?').run(id);
}
