import { createHash } from 'node:crypto';

const SENTENCES_OF = { notices: 'warnings', dataNotices: 'dataWarnings' };

/**
 * A value in which each long list is its length and a hash, to keep a record of it small. The sentences of coded
 * notices are left out, since they may be reworded.
 */
export function digestOf(value: unknown) {
  return JSON.parse(JSON.stringify(value), (_, part) => {
    for (const [notices, sentences] of Object.entries(SENTENCES_OF)) {
      if (part?.[notices]?.some(({ code }) => code !== 'recorded')) delete part[sentences];
    }
    return Array.isArray(part) && part.length > 5 && typeof part[0] !== 'object'
      ? `${part.length} values, ${createHash('sha256').update(part.join()).digest('hex').slice(0, 12)}`
      : part;
  });
}
