import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import { cache } from '../../shared/domain/cache.ts';
import { Failure } from '../../shared/domain/errors.ts';
import { marketId, type MarketSpec } from '../../shared/domain/market.ts';
import { BUILT_IN_IDS, builtInMarket, builtInMarketCalled } from '../../shared/domain/markets/built-in.ts';
import { blankSpecification, specification, type Specification } from '../../shared/domain/specifications.ts';
import type { Db } from './database.ts';

const storedFields = z.record(z.string(), z.unknown());

const defaultsOf = (id: string): Specification => builtInMarket(id) ?? blankSpecification(id);

/** Checking a specification is slow, and one question reads each several times. */
const checked = cache<Specification>();

function marketWithId(db: Db, id: string): Specification | undefined {
  const fields = db.prepare<[string], string>('SELECT fields FROM markets WHERE id = ?').pluck().get(id);
  if (fields === undefined) return builtInMarket(id);
  const check = (): Specification =>
    specification.parse({ ...defaultsOf(id), ...storedFields.parse(JSON.parse(fields)) });
  return checked(db, [fields], check, id);
}

/** The market that an id, a vendor's ticker or a word stands for, in any case. The workspace's own ids come first. */
export function findMarket(db: Db, name: string): Specification | undefined {
  const own = marketWithId(db, name.trim().toUpperCase());
  if (own) return own;
  const builtIn = builtInMarketCalled(name);
  return builtIn && marketWithId(db, builtIn.id);
}

export function readMarket(db: Db, name: string): Specification {
  const market = findMarket(db, name);
  if (market) return market;
  const known = listMarkets(db).map(({ id }) => id);
  throw new Failure('not-found', `There is no market "${name}".`, `Choose one of ${known.join(', ')}.`);
}

/** As `findMarket`, but an unknown id gives a blank specification, which is not yet saved. */
export function findOrDraftMarket(db: Db, name: string): Specification {
  const market = findMarket(db, name);
  if (market) return market;
  const id = marketId.safeParse(name);
  if (id.success) return blankSpecification(id.data);
  throw new Failure(
    'invalid-input',
    `"${name}" cannot be a market's id.`,
    'Use up to 16 letters and digits, as in CL.',
  );
}

/** The built-in markets, then the workspace's own, whether they have prices or not. */
export function listMarkets(db: Db): Specification[] {
  const saved = db.prepare<[], string>('SELECT id FROM markets ORDER BY id').pluck().all();
  const ids = new Set([...BUILT_IN_IDS, ...saved]);
  return [...ids].flatMap((id) => marketWithId(db, id) ?? []);
}

/** Adds a market or changes it. Fields that are left out stay as they were. */
export function saveMarket(db: Db, market: MarketSpec & Partial<Specification>): void {
  const defaults: Record<string, unknown> = defaultsOf(market.id);
  const whole = specification.parse({ ...(marketWithId(db, market.id) ?? defaults), ...market });
  const changed = Object.entries(whole).filter(([field, value]) => !isDeepStrictEqual(value, defaults[field]));
  db.prepare(
    'INSERT INTO markets (id, fields) VALUES (?, ?) ON CONFLICT (id) DO UPDATE SET fields = excluded.fields',
  ).run(whole.id, JSON.stringify(Object.fromEntries(changed)));
}

/** A built-in market goes back to its built-in specification. */
export function deleteSpecification(db: Db, id: string): void {
  db.prepare('DELETE FROM markets WHERE id = ?').run(id);
}
