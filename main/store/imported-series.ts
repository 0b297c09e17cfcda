import { deflateRawSync, inflateRawSync } from 'node:zlib';
import type { Maturity } from '../../shared/domain/maturities.ts';
import type { Progress } from '../../shared/domain/progress.ts';
import { EMPTY_SERIES, forEachValue, mapValues, overlay, valueOn } from '../quant/market/daily-series.ts';
import type { Db } from './database.ts';
import { bytesOf, deleteSeries, readSeries, seriesOf, writeSeries } from './series.ts';
import type { SeriesRow, StoredSeries } from './series.ts';

// A series is the sum of its layers, one for each import that spoke of it. Taking a layer out leaves what would be
// there had that import never been made.

/** Stands for a price that was already stored, so that a history imported every evening takes almost no room. */
const REPEATED = Infinity;

interface Layer extends StoredSeries {
  readonly importId: number;
}

function writeLayer(db: Db, market: string, layer: Layer): void {
  db.prepare('INSERT OR REPLACE INTO imported_series VALUES (?, ?, ?, ?, ?, ?, ?)').run(
    ...[market, layer.maturity, layer.importId, layer.expiry, Number(layer.expiryIsStated), layer.prices.first],
    deflateRawSync(bytesOf(layer.prices.values), { level: 1 }),
  );
}

function readLayers(db: Db, market: string, maturity: Maturity): Layer[] {
  return db
    .prepare<[string, Maturity], SeriesRow & { import_id: number }>(
      'SELECT * FROM imported_series WHERE market = ? AND maturity = ? ORDER BY import_id',
    )
    .all(market, maturity)
    .map((row) => ({ ...seriesOf({ ...row, prices: inflateRawSync(row.prices) }), importId: row.import_id }));
}

function flatten(layers: readonly StoredSeries[]): StoredSeries {
  const dated = layers.reduce((best, layer) => (layer.expiryIsStated || !best.expiryIsStated ? layer : best));
  return { ...dated, prices: overlay(layers.map(({ prices }) => prices)) };
}

export function addLayer(db: Db, importId: number, market: string, incoming: StoredSeries): void {
  const stored = readSeries(db, market, incoming.maturity);
  const before = stored?.prices ?? EMPTY_SERIES;
  const prices = mapValues(incoming.prices, (price, day) => (price === valueOn(before, day) ? REPEATED : price));
  writeLayer(db, market, { ...incoming, prices, importId });
  writeSeries(db, market, flatten(stored ? [stored, incoming] : [incoming]));
}

/** Gives each price of a layer that is going to the next layer that repeats it, unless one revises it first. */
function handOver(db: Db, market: string, going: Layer, later: readonly Layer[]): void {
  const { first, values } = going.prices;
  for (const layer of later) {
    let inherited = 0;
    forEachValue(layer.prices, (price, day) => {
      const heirloom = valueOn(going.prices, day);
      if (!Number.isFinite(heirloom)) return;
      values[day - first] = NaN;
      if (price !== REPEATED) return;
      layer.prices.values[day - layer.prices.first] = heirloom;
      inherited++;
    });
    if (inherited > 0) writeLayer(db, market, layer);
  }
}

/** Returns the markets that changed. */
export function removeLayers(db: Db, importId: number, progress: Progress): Set<string> {
  const touched = db
    .prepare<[number], { market: string; maturity: Maturity }>(
      'SELECT market, maturity FROM imported_series WHERE import_id = ?',
    )
    .all(importId);
  for (const [i, { market, maturity }] of touched.entries()) {
    progress(i / touched.length);
    const layers = readLayers(db, market, maturity);
    const index = layers.findIndex((layer) => layer.importId === importId);
    for (const going of layers.splice(index, 1)) handOver(db, market, going, layers.slice(index));
    if (layers.length > 0) writeSeries(db, market, flatten(layers));
    else deleteSeries(db, market, maturity);
  }
  db.prepare('DELETE FROM imported_series WHERE import_id = ?').run(importId);
  return new Set(touched.map(({ market }) => market));
}
