import type { Day } from '../../../shared/domain/dates.ts';
import { interpolate } from '../numerics/search.ts';
import type { Curve } from './history.ts';

/** How many days past its last contract a curve is held flat. */
export const FLAT_EXTENSION_DAYS = 31;

/** Zero or less for a delivery within the quoted curve. */
export function daysPastCurve(curve: Curve, delivery: Day): number {
  return delivery - curve.expiries[curve.expiries.length - 1]!;
}

/**
 * The market price for a delivery date: linear in time between contracts, and flat before the first and for a month
 * past the last. Further out the market gives none.
 */
export function deliveryPrice(curve: Curve, delivery: Day): number | undefined {
  if (daysPastCurve(curve, delivery) > FLAT_EXTENSION_DAYS) return undefined;
  return interpolate(curve.expiries, curve.settles, delivery);
}
