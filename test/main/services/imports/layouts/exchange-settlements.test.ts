import { describe, expect, it } from 'vitest';
import { importBench, lines } from '../../../../support/imports.ts';
import { givesTheCurves, long } from '../../../../support/layouts.ts';

describe("an exchange's settlement file", () => {
  it.each([
    [
      'long form with a year and a month',
      long('Date,Symbol,Year,Month,Close', 'CL,2024,2', 'CL,2024,MAR', 'CL,2024,J'),
    ],
    [
      'years and months with a decimal point',
      long('Date,Symbol,Year,Month,Close', 'CL,2024.0,2.0', 'CL,2024.0,3.0', 'CL,2024.0,4.0'),
    ],
    [
      "an exchange's file",
      lines(
        'PRODUCT SYMBOL,CONTRACT MONTH,CONTRACT YEAR,CONTRACT DAY,SETTLE,PRIOR SETTLE,TRADEDATE',
        'CL,02,2024,,70.5,1,01/22/2024',
        'CL,03,2024,,71.25,1,01/22/2024',
        'CL,03,2024,05,9,1,01/22/2024',
        'NG,03,2024,,2.5,1,01/22/2024',
        'CL,03,2024,,72,1,01/23/2024',
        'CL,04,2024,,72.75,1,01/23/2024',
      ),
      'CL',
    ],
  ])('reads %s', givesTheCurves);

  it('is refused when it is of options', async () => {
    const content = lines(
      'PRODUCT SYMBOL,CONTRACT MONTH,CONTRACT YEAR,STRIKE,SETTLE,TRADEDATE',
      'CL,03,2024,75,3.1,01/22/2024',
    );
    await expect(importBench().run(content)).rejects.toThrow(
      '"STRIKE" shows that these are the prices of trades or options',
    );
  });
});
