import type { FactorKind, VolatilityFactor } from './factor.ts';

/** Volatilities have no history, so only a stress test moves them. */
export const volatility: FactorKind<VolatilityFactor> = {
  observed: ({ today }) => today,
  replay: () => () => undefined,
  shocked: (_section, _data, test) => [1 + test.volatility / 100],
};
