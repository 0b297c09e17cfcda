import { marketSpec } from '../../shared/market.ts';

export const testMarket = (overrides = {}) =>
  marketSpec.parse({
    id: 'CL',
    name: 'Test market',
    unit: 'bbl',
    lotSize: 1000,
    currency: 'USD',
    quotedIn: 'major',
    priceDecimals: 2,
    simulated: false,
    ...overrides,
  });
