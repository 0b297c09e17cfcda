import type { Context } from '../context.ts';
import { addSampleMarket } from '../markets/sample.ts';
import { addStandardBook } from '../portfolios/catalogue.ts';

/** What the first launch shows. */
export function addSample(context: Context): void {
  const market = addSampleMarket(context);
  addStandardBook(context.db, 'Sample book', market.id);
}
