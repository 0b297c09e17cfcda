import { describe, expect, it } from 'vitest';
import { about, notice, notices, ranked } from '../../../shared/domain/notices/index.ts';
import { addWarnings, describeNotice, gathered } from '../../../shared/views/notices/index.ts';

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

  it('are said once where they differ only in their market', () => {
    const stale = (market, used = '2024-06-27') => notice('stale-surface', { market, asOf: '2024-06-28', used });
    const all = [stale('CL'), stale('HO', '2024-06-20'), stale('NG'), stale('RB'), ...about('Gas', [stale('TTF')])];
    expect(gathered(all).map(describeNotice)).toEqual([
      'CL has no volatility surface on 2024-06-28, so that of 2024-06-27 is used. Likewise for NG, RB.',
      'HO has no volatility surface on 2024-06-28, so that of 2024-06-20 is used.',
      'Gas: TTF has no volatility surface on 2024-06-28, so that of 2024-06-27 is used.',
    ]);
  });

  it.each([
    flags,
    notice('proxy-suggested', { market: 'NG', proxy: 'CL', count: 100, of: 1000 }),
    notice('suspect-price', { market: 'NG', month: '2024-12', date: '2024-06-28', price: 0, flag: '', seen: '' }),
  ])('keep a line for each market where the user must act on it: $code', (one) => {
    expect(gathered([one, { ...one, market: 'HO' }]).map(({ market }) => market)).toEqual(['NG', 'HO']);
  });

  it('are checked when read, subjects included', () => {
    expect(notices.parse([flags, note])).toEqual([flags, note]);
    expect(notices.safeParse([{ ...flags, count: 'five' }]).success).toBe(false);
    expect(notices.safeParse([{ ...note, code: 'unknown' }]).success).toBe(false);
  });
});
