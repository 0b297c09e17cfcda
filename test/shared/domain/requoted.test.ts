import { expect, it } from 'vitest';
import { builtInMarket } from '../../../shared/domain/markets/built-in.ts';
import { requoted } from '../../../shared/domain/markets/requoted.ts';

// Corn ticks in quarters of a cent, and heating oil in hundredths of one.
it.each([
  ['ZC', 'major', 4],
  ['ZC', 'cents', 2],
  ['HO', 'cents', 2],
])('%s quoted in %s shows its tick with %d decimals', (id, quotedIn, priceDecimals) => {
  expect(requoted(builtInMarket(id), quotedIn)).toMatchObject({ quotedIn, priceDecimals });
});
