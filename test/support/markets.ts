import { builtInMarket } from '../../shared/markets/built-in.ts';
import { blankSpecification, specification } from '../../shared/specifications.ts';

/** WTI, or the market of the given id, with any fields changed. */
export const testMarket = ({ id = 'CL', ...changes } = {}) =>
  specification.parse({
    ...(builtInMarket(id) ?? { ...blankSpecification(id), unit: 'bbl', lotSize: 1000 }),
    ...changes,
  });
