import { describe, expect, it } from 'vitest';
import { workbookBytes } from '../../../../support/files.ts';
import { importBench, lines } from '../../../../support/imports.ts';
import { givesTheCurves, JAN_22, JAN_23 } from '../../../../support/layouts.ts';

describe('a row per contract', () => {
  it.each([
    ['a row per contract', lines('Curves', ',22/01/2024,23/01/2024', 'CLG24,70.5,-', 'CLH24,71.25,72', 'CLJ24,,72.75')],
    [
      'a row per nearby, in a workbook',
      {
        'book.xlsx': workbookBytes({
          Curves: [
            ['Ticker', JAN_23, JAN_22],
            ['CL1', 72, 70.5],
            ['CL2', 72.75, 71.25],
          ],
        }),
      },
    ],
  ])('reads %s', givesTheCurves);

  it.each([lines('contract,2024-01-22', 'CLG24,70.5', 'CLG24-CLH24,-0.75')])(
    'skips the spreads in %j, and says so',
    async (content) => {
      const bench = importBench();
      const { skipped } = await bench.run(content);
      expect(skipped).toEqual([{ count: 1, reason: 'rows for spreads between contracts' }]);
      expect(await bench.prices()).toEqual(['2024-01-22 CLG24 70.5']);
    },
  );
});
