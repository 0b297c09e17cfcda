import { randomUUID } from 'node:crypto';
import { z } from 'zod';
import { cache } from '../../shared/domain/cache.ts';
import type { IsoDate } from '../../shared/domain/dates.ts';
import { NO_RATES, rates } from '../../shared/domain/rates.ts';
import type { CurrencyPair, ExchangeHistory, Rates, ZeroCurve } from '../../shared/domain/rates.ts';
import { consistently, transaction, type Db } from './database.ts';
import { storedExchangeRates } from './observations.ts';
import { setting } from './settings.ts';

export const flatRate = setting<number | null>('rates.flat', z.number(), null);
export const exchangeRates = setting('rates.exchange', rates.shape.exchange, NO_RATES.exchange);
const curvesRevision = setting('rates.revision', z.string(), '');

function readZeroCurves(db: Db): ZeroCurve[] {
  const rows = db
    .prepare<[], [IsoDate, string, number, number]>('SELECT * FROM zero_rates ORDER BY date, currency, years')
    .raw();
  const curves: ZeroCurve[] = [];
  let curve: ZeroCurve | undefined;
  for (const [date, currency, years, rate] of rows.all()) {
    if (curve?.date !== date || (curve.currency ?? '') !== currency) {
      curves.push((curve = { date, years: [], rates: [], ...(currency && { currency }) }));
    }
    curve.years.push(years);
    curve.rates.push(rate);
  }
  return curves;
}

const knownCurves = cache<ZeroCurve[]>();

/** Without the histories of exchange rates. The curves are shared with other callers: never write to them. */
export function readRates(db: Db): Rates {
  const flat = flatRate.read(db);
  return {
    flat: flat ?? NO_RATES.flat,
    ...(flat === null && { isUnset: true }),
    zeroCurves: consistently(db, () => knownCurves(db, [curvesRevision.read(db)], () => readZeroCurves(db))),
    exchange: exchangeRates.read(db),
  };
}

export const pairName = ({ from, to }: CurrencyPair): string => from + to;

/** Those that have a history. */
export const quotedPairs = (db: Db): CurrencyPair[] =>
  storedExchangeRates.subjects(db).map((name) => ({ from: name.slice(0, 3), to: name.slice(3) }));

export const readExchangeHistory = (db: Db, pair: CurrencyPair): ExchangeHistory => ({
  ...pair,
  quotes: storedExchangeRates.read(db, pairName(pair)),
});

/** It changes whenever any rate does. */
export function ratesState(db: Db): unknown {
  const histories = storedExchangeRates.subjects(db).map((pair) => pair + storedExchangeRates.revision(db, pair));
  return [flatRate.read(db), curvesRevision.read(db), exchangeRates.read(db), histories];
}

/** Each curve replaces the whole of any that is stored for its date and currency; one with no maturities just removes it. */
export function saveZeroCurves(db: Db, curves: readonly ZeroCurve[]): void {
  if (curves.length === 0) return;
  const remove = db.prepare('DELETE FROM zero_rates WHERE date = ? AND currency = ?');
  const insert = db.prepare('INSERT INTO zero_rates VALUES (?, ?, ?, ?)');
  transaction(db, () => {
    for (const { date, currency = '', years, rates: zeros } of curves) {
      remove.run(date, currency);
      years.forEach((maturity, i) => insert.run(date, currency, maturity, zeros[i]));
    }
    curvesRevision.write(db, randomUUID());
  });
}

/** Those of one currency, where '' is none; or else all. */
export function deleteZeroCurves(db: Db, currency?: string): void {
  transaction(db, () => {
    db.prepare('DELETE FROM zero_rates WHERE currency = coalesce(?, currency)').run(currency ?? null);
    curvesRevision.write(db, randomUUID());
  });
}
