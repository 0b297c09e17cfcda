import { createHash } from 'node:crypto';

/** A value in which each long list is its length and a hash, to keep a record of it small. */
export function digestOf(value: unknown) {
  return JSON.parse(JSON.stringify(value), (_, part) =>
    Array.isArray(part) && part.length > 5 && typeof part[0] !== 'object'
      ? `${part.length} values, ${createHash('sha256').update(part.join()).digest('hex').slice(0, 12)}`
      : part,
  );
}
