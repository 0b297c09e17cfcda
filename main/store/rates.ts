import { z } from 'zod';
import type { IsoDate } from '../../shared/domain/dates.ts';
import { NO_RATES, rates, type Rates, type ZeroCurve } from '../../shared/domain/rates.ts';
import { transaction, type Db } from './database.ts';
import { setting } from './settings.ts';

export const flatRate = setting('rates.flat', z.number(), NO_RATES.flat);
export const exchangeRates = setting('rates.exchange', rates.shape.exchange, NO_RATES.exchange);

function readZeroCurves(db: Db): ZeroCurve[] {
  const rows = db
    .prepare<[], [IsoDate, number, number]>('SELECT date, years, rate FROM zero_rates ORDER BY date, years')
    .raw();
  const curves: ZeroCurve[] = [];
  let curve: ZeroCurve | undefined;
  for (const [date, years, rate] of rows.all()) {
    if (curve?.date !== date) curves.push((curve = { date, years: [], rates: [] }));
    curve.years.push(years);
    curve.rates.push(rate);
  }
  return curves;
}

export function readRates(db: Db): Rates {
  return { flat: flatRate.read(db), zeroCurves: readZeroCurves(db), exchange: exchangeRates.read(db) };
}

/** Each curve replaces the whole of any that is stored for its date; one with no maturities just removes it. */
export function saveZeroCurves(db: Db, curves: readonly ZeroCurve[]): void {
  const remove = db.prepare('DELETE FROM zero_rates WHERE date = ?');
  const insert = db.prepare('INSERT INTO zero_rates (date, years, rate) VALUES (?, ?, ?)');
  transaction(db, () => {
    for (const curve of curves) {
      remove.run(curve.date);
      curve.years.forEach((years, i) => insert.run(curve.date, years, curve.rates[i]));
    }
  });
}

export function deleteZeroCurves(db: Db): void {
  db.prepare('DELETE FROM zero_rates').run();
}
