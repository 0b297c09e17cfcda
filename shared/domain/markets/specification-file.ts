import type { Specification } from '../specifications.ts';

/** Whether prices are simulated belongs to a workspace, so a file does not say. */
export function specificationFile(market: Specification): string {
  return `${JSON.stringify({ ...market, simulated: undefined }, null, 2)}\n`;
}
