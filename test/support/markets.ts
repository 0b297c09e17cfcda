import { builtInMarket } from '../../shared/domain/markets/built-in.ts';
import { NO_RATES } from '../../shared/domain/rates.ts';
import { blankSpecification, specification } from '../../shared/domain/specifications.ts';

/** WTI, or the market of the given id, with any fields changed. */
export const testMarket = ({ id = 'CL', ...changes } = {}) =>
  specification.parse({
    ...(builtInMarket(id) ?? { ...blankSpecification(id), unit: 'bbl', lotSize: 1000 }),
    ...changes,
  });

/** Prices alone, with no calibration. */
export const marketDataOf = (histories, rates = NO_RATES) => ({
  histories: new Map(histories.map((history) => [history.market.id, history])),
  surfaces: new Map(),
  rates,
  calibrations: new Map(),
  extensions: new Map(),
});
