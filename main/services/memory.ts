import type { Db } from '../store/database.ts';

/** Keeps, for each connection, the last value that was made. `key` must name all that the value depends on. */
export function lastMade<Value>(): (db: Db, key: string | number, make: () => Value) => Value {
  const kept = new WeakMap<Db, { key: string | number; value: Value }>();
  return (db, key, make) => {
    const last = kept.get(db);
    if (last?.key === key) return last.value;
    const value = make();
    kept.set(db, { key, value });
    return value;
  };
}
