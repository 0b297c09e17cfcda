import { zeroCurve, type ZeroCurve } from '../../shared/domain/rates.ts';
import type { Db } from './database.ts';
import { readRates, saveZeroCurves } from './rates.ts';

export function addCurves(db: Db, importId: number, curves: readonly ZeroCurve[]): void {
  const insert = db.prepare('INSERT INTO imported_curves VALUES (?, ?, ?)');
  for (const curve of curves) insert.run(curve.date, importId, JSON.stringify(curve));
  saveZeroCurves(db, curves);
}

/** Each date goes back to the latest other import of it. A curve that the user has deleted stays deleted. */
export function removeCurves(db: Db, importId: number): void {
  const dates = db
    .prepare<[number], string>('DELETE FROM imported_curves WHERE import_id = ? RETURNING date')
    .pluck()
    .all(importId);
  if (dates.length === 0) return;
  const stored = new Set(readRates(db).zeroCurves.map(({ date }) => date));
  const latest = db
    .prepare<[string], string>('SELECT curve FROM imported_curves WHERE date = ? ORDER BY import_id DESC')
    .pluck();
  const curves = dates
    .filter((date) => stored.has(date))
    .map((date) => {
      const json = latest.get(date);
      return json === undefined ? { date, years: [], rates: [] } : zeroCurve.parse(JSON.parse(json));
    });
  saveZeroCurves(db, curves);
}
