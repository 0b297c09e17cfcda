import { expect, it } from 'vitest';
import { parseNearbys } from '../../../../shared/domain/models/nearbys.ts';

it('reads numbers and ranges', () => {
  expect(parseNearbys('12, 1-3,2 , 5 – 6')).toEqual([1, 2, 3, 5, 6, 12]);
});

it.each(['', '0', '3-1', '1,,2', '1.5', 'front', '1-', '1-9999'])('refuses "%s"', (text) => {
  expect(parseNearbys(text)).toBeUndefined();
});
