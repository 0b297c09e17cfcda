import { describe, expect, it } from 'vitest';
import { about, notice, notices, ranked } from '../../../shared/domain/notices/index.ts';
import { addWarnings } from '../../../shared/views/notices/index.ts';

const note = notice('separate-models', {});
const flags = notice('open-flags', { market: 'NG', count: 5, first: [{ kind: 'spike', date: '2024-05-15' }] });

describe('notices', () => {
  it('are listed once each, with those that matter first', () => {
    expect(ranked([note, flags, { ...note }])).toEqual([flags, note]);
  });

  it('gain their sentences at any depth of a result', () => {
    const { runs } = addWarnings({ runs: [{ result: { notices: about('Gas', [flags]) } }] });
    expect(runs[0].result.warnings).toEqual([
      'Gas: The NG prices behind this result have 5 open flags: spike on 2024-05-15 and 4 more. See Market data, Quality.',
    ]);
  });

  it('are checked when read, subjects included', () => {
    expect(notices.parse([flags, note])).toEqual([flags, note]);
    expect(notices.safeParse([{ ...flags, count: 'five' }]).success).toBe(false);
    expect(notices.safeParse([{ ...note, code: 'unknown' }]).success).toBe(false);
  });
});
