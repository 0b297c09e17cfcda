import type { Db } from './database.ts';

export function acceptedFlags(db: Db, market: string): Set<string> {
  return new Set(db.prepare<[string], string>('SELECT flag FROM accepted_flags WHERE market = ?').pluck().all(market));
}

export function acceptFlags(db: Db, market: string, flags: readonly string[], acceptedAt: string): void {
  const insert = db.prepare('INSERT OR IGNORE INTO accepted_flags (market, flag, accepted_at) VALUES (?, ?, ?)');
  for (const flag of flags) insert.run(market, flag, acceptedAt);
}

export function reopenFlags(db: Db, market: string, flags: Iterable<string>): void {
  const remove = db.prepare('DELETE FROM accepted_flags WHERE market = ? AND flag = ?');
  for (const flag of flags) remove.run(market, flag);
}
