import { curveKey, zeroCurve, type ZeroCurve } from '../../shared/domain/rates.ts';
import type { Db } from './database.ts';
import { readRates, saveZeroCurves } from './rates.ts';

export function addCurves(db: Db, importId: number, curves: readonly ZeroCurve[]): void {
  const insert = db.prepare('INSERT INTO imported_curves VALUES (?, ?, ?)');
  for (const curve of curves) insert.run(curveKey(curve), importId, JSON.stringify(curve));
  saveZeroCurves(db, curves);
}

/** Each date goes back to the latest other import of it. A curve that the user has deleted stays deleted. */
export function removeCurves(db: Db, importId: number): void {
  const removed = db
    .prepare<[number], string>('DELETE FROM imported_curves WHERE import_id = ? RETURNING key')
    .pluck()
    .all(importId);
  if (removed.length === 0) return;
  const keys = new Set(removed);
  const latest = db
    .prepare<[string], string>('SELECT curve FROM imported_curves WHERE key = ? ORDER BY import_id DESC')
    .pluck();
  const curves = readRates(db)
    .zeroCurves.filter((curve) => keys.has(curveKey(curve)))
    .map((curve) => {
      const json = latest.get(curveKey(curve));
      return json === undefined ? { ...curve, years: [], rates: [] } : zeroCurve.parse(JSON.parse(json));
    });
  saveZeroCurves(db, curves);
}
