import { cache } from '../../shared/domain/cache.ts';
import { PROGRAM_VERSION } from '../../shared/domain/version.ts';
import { hashOf } from './blobs.ts';
import type { Db } from './database.ts';

/** Something that is slow to work out from a market's prices. `state` must change whenever it could. */
interface Subject {
  readonly market: string;
  readonly kind: 'flags' | 'pieces';
  readonly state: string;
}

/** A longer one is no quicker to read than to work out. */
const MOST_CHARACTERS = 1_000_000;

const known = cache<unknown>();
const unsaved = cache<Map<string, Subject & { value: unknown }>>();
const unsavedIn = (db: Db): ReturnType<typeof unsaved> => unsaved(db, [], () => new Map());

/** From memory, or as an earlier run saved it, or else from `make`, which must give what JSON can hold. */
export function derived<Value>(db: Db, subject: Subject, make: () => Value): Value {
  const { market, kind } = subject;
  const key = `${kind} ${market}`;
  function read(): Value {
    const state = hashOf(PROGRAM_VERSION, subject.state);
    const saved = db
      .prepare<string[], string>('SELECT value FROM derived WHERE market = ? AND kind = ? AND state = ?')
      .pluck()
      .get(market, kind, state);
    if (saved !== undefined) return JSON.parse(saved) as Value;
    const value = make();
    unsavedIn(db).set(key, { market, kind, state, value });
    return value;
  }
  return known(db, [subject.state], read, key) as Value;
}

/** Only what writes anyway calls this, so that no screen's question takes the write lock. */
export function saveDerived(db: Db): void {
  const insert = db.prepare('INSERT OR REPLACE INTO derived VALUES (?, ?, ?, ?)');
  for (const { market, kind, state, value } of unsavedIn(db).values()) {
    const json = JSON.stringify(value);
    if (json.length <= MOST_CHARACTERS) insert.run(market, kind, state, json);
  }
  unsavedIn(db).clear();
}
