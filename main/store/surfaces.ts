import { z } from 'zod';
import { cache } from '../../shared/domain/cache.ts';
import { smileKey } from '../../shared/domain/surfaces.ts';
import type { MarketSurfaces } from '../quant/market/market-data.ts';
import type { SurfaceHistory } from '../quant/market/surfaces/surface.ts';
import type { Db } from './database.ts';
import { findMarket, readMarket } from './markets.ts';
import { storedSmiles } from './observations.ts';
import { setting, type Setting } from './settings.ts';

export const surfaceProxy = (market: string): Setting<string | null> =>
  setting(`surface.proxy.${market}`, z.string().nullable(), null);

/** The keys of the smiles that the user has left out. */
export const excludedSmiles = (market: string): Setting<string[]> =>
  setting(`surface.excluded.${market}`, z.array(z.string()), []);

/** The market whose smiles a market reads: its own, or else those of the contract that it takes its prices from. */
export function surfaceSourceOf(db: Db, market: string | null): string | undefined {
  const candidates = market === null ? [] : [market, findMarket(db, market)?.pricesFrom];
  return candidates.find((id) => id && storedSmiles.revision(db, id) !== '') ?? undefined;
}

const revisionOf = (db: Db, source: string): string =>
  [
    source,
    storedSmiles.revision(db, source),
    readMarket(db, source).currency,
    ...excludedSmiles(source).read(db),
  ].join();

/** As imported, with the smiles that the user has excluded. */
export function importedSurface(db: Db, source: string): SurfaceHistory {
  return { market: source, currency: readMarket(db, source).currency, smiles: storedSmiles.read(db, source) };
}

const histories = cache<SurfaceHistory>();

function readSurface(db: Db, source: string): SurfaceHistory {
  function withoutExcluded(): SurfaceHistory {
    const { smiles, ...rest } = importedSurface(db, source);
    const excluded = new Set(excludedSmiles(source).read(db));
    return { ...rest, smiles: excluded.size > 0 ? smiles.filter((smile) => !excluded.has(smileKey(smile))) : smiles };
  }
  return histories(db, [revisionOf(db, source)], withoutExcluded, source);
}

/** The one chosen for its surface, or else the one for its prices. */
const proxyOf = (db: Db, market: string): string | null =>
  surfaceProxy(market).read(db) ?? findMarket(db, market)?.proxy ?? null;

const sourcesOf = (db: Db, market: string): (string | undefined)[] =>
  [market, proxyOf(db, market)].map((id) => surfaceSourceOf(db, id));

export function readSurfaces(db: Db, market: string): MarketSurfaces | undefined {
  const [own, proxy] = sourcesOf(db, market).map((source) => (source ? readSurface(db, source) : undefined));
  return (own ?? proxy) && { own, proxy };
}

/** It changes whenever `readSurfaces` could give another answer. */
export const surfacesState = (db: Db, market: string): unknown =>
  sourcesOf(db, market).map((source) => source && revisionOf(db, source));

export function deleteSurfaces(db: Db, market: string): void {
  storedSmiles.delete(db, market);
  excludedSmiles(market).write(db, []);
  surfaceProxy(market).write(db, null);
}
