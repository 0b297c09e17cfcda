import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import {
  decimal,
  formatCompact,
  formatLevel,
  formatNumber,
  money,
  percent,
  signed,
} from '../../../shared/domain/format.ts';
import { parseTypedNumber } from '../../../shared/domain/typed-number.ts';
import { validated } from '../../../shared/domain/validation.ts';
import { toCsv } from '../../../shared/views/csv.ts';

describe('numbers', () => {
  it.each([
    [-16962.76, money('USD'), '−$16,963'],
    [1234.5, signed(money('EUR', 2)), '+€1,234.50'],
    [-0.004, decimal(2), '0.00'],
    [0.975, percent(), '97.5%'],
    [NaN, decimal(2), '–'],
    [Infinity, money('USD'), '–'],
    [null, percent(), '–'],
  ])('show %d as %o', (value, format, text) => {
    expect(formatNumber(value, format)).toBe(text);
  });

  it('are shortened for axes and levels without rounding noise', () => {
    expect([
      formatCompact(-12_500, money('USD')),
      formatCompact(0.1 + 0.2 - 0.3, decimal(2)),
      formatLevel(0.57),
    ]).toEqual(['−$12.5K', '0', '57%']);
  });

  it('are read as they are shown, and never guessed at', () => {
    expect(['−1,250.5', ' 1e3', '.5'].map(parseTypedNumber)).toEqual([-1250.5, 1000, 0.5]);
    for (const text of ['', '1,5', '0,995', '0x10', '1e999', '12 lots']) expect(parseTypedNumber(text)).toBeUndefined();
  });
});

describe('CSV', () => {
  it('keeps text as text and numbers as numbers', () => {
    const columns = [
      { header: 'Name', value: ([name]) => name },
      { header: 'VaR', group: 'FHS', value: ([, value]) => value, format: money('USD') },
    ];
    const rows = [
      ['=1+1', -1.25],
      ['a,"b"', NaN],
      ['@x\n=y', null],
    ];
    expect(toCsv(columns, rows)).toBe(`Name,FHS VaR\n"'=1+1",-1.25\n"a,""b""",\n"'@x\n=y",\n`);
  });
});

describe('a request that is wrong', () => {
  const schema = z.object({
    drawCount: z.number().int().max(100_000),
    rows: z.array(z.object({ side: z.enum(['long', 'short']) })),
  });

  it.each([
    [{ drawCount: 1e9, rows: [] }, 'The value of “draw count” must be at most 100,000.'],
    [{ drawCount: 1.5, rows: [] }, 'The value of “draw count” must be a whole number.'],
    [{ drawCount: 1 }, 'The value of “rows” is missing.'],
    [{ drawCount: 1, rows: [{ side: 'up' }] }, 'The value of “rows, entry 1, side” must be one of long, short.'],
  ])('is refused in plain words: %o', (request, message) => {
    expect(() => validated(schema, request)).toThrow(message);
  });
});
