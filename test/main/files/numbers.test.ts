import { describe, expect, it } from 'vitest';
import { decimalMarkOf, isMissing, parseNumber } from '../../../main/files/numbers.ts';

describe('a number', () => {
  it.each([
    ...[
      ['61.05', 61.05],
      ['.99', 0.99],
      ['-.49', -0.49],
      ['+7', 7],
      ['６１.５', 61.5],
      ['1.5e2', 150],
      ['1,234.5', 1234.5],
    ],
    ...[
      ['1\u00a0234.5', 1234.5],
      ["1'234.50", 1234.5],
      ['12,34,567', 1234567],
      ['$61.05', 61.05],
      ['61 USD', 61],
    ],
    ...[
      ['−37.63', -37.63],
      ['(37.63)', -37.63],
      ['37.63-', -37.63],
      ['-$37.63', -37.63],
      ['-0', 0],
    ],
    ...[
      ["450'2", 450.25],
      ['450-6', 450.75],
      ['450 1/4', 450.25],
      ["-2'4", -2.5],
    ],
  ])('with a decimal point: %s is %d', (cell, value) => expect(parseNumber(cell, 'point')).toBe(value));

  it.each([
    ['61,05', 61.05],
    ['1.234,5', 1234.5],
    ['1 234,5', 1234.5],
    ['-0,5 €', -0.5],
  ])('with a decimal comma: %s is %d', (cell, value) => expect(parseNumber(cell, 'comma')).toBe(value));

  it.each(['61,05', '1.2.3', '0x10', '1e999', 'Infinity', '12abc', "450'8", '247.95K', '5%', '0,123', 'e5', '$'])(
    'is not made of %s',
    (cell) => expect(parseNumber(cell, 'point')).toBeUndefined(),
  );

  it('is missing where a vendor says so, and nowhere else', () => {
    expect(['', '#N/A N/A', '#N/A', 'null', '-', 'UNCH', 'NA', 'NaN', '.'].filter((cell) => !isMissing(cell))).toEqual(
      [],
    );
    expect([0, '0', '-1', 'name', 'oops'].filter(isMissing)).toEqual([]);
  });
});

describe('the decimal mark', () => {
  it.each([
    [['1,234', '61,5'], ',', 'comma'],
    [['1,234', '1,234.5'], ';', 'point'],
    [['6.299', '0.123'], ';', 'point'],
    [['6.299'], ',', 'point'],
    [['6,299'], ';', 'comma'],
    [['6,299'], '\t', { unclear: '6,299' }],
    [['1.000', '25'], ';', { unclear: '1.000' }],
  ])('of %j between %j is %j', (cells, delimiter, mark) => expect(decimalMarkOf(cells, delimiter)).toEqual(mark));
});
