import { decimal, formatNumber } from '../../../shared/domain/format.ts';
import { priceUnit } from '../../../shared/domain/market.ts';
import { notice, type Notice } from '../../../shared/domain/notices/index.ts';
import type { Position } from '../../../shared/domain/positions.ts';
import type { Specification } from '../../../shared/domain/specifications.ts';
import type { Curve } from '../market/history.ts';

/** Prices have moved tenfold over the life of a trade, so the line between that and a hundredfold is drawn above it. */
const HUNDREDFOLD = 25;
/** Premiums and spreads can be as small as they like, but are not several times the commodity's price. */
const OUTSIZED = 2;

/** Whether an amount that should be near a price seems to be in cents where that is in dollars, or the reverse. */
export function isHundredfoldOff(amount: number, price: number): boolean {
  const ratio = Math.abs(amount / price);
  return amount !== 0 && (ratio >= HUNDREDFOLD || ratio <= 1 / HUNDREDFOLD);
}

/** The amounts that should be near the market's price, and those that should be well under it. */
function amountsOf(position: Position): { name: string; amount?: number; isOutright: boolean }[] {
  const isSpread = 'legs' in position || (position.type === 'physical' && position.index !== undefined);
  if (position.type === 'curve-derivative')
    return [{ name: 'premium', amount: position.tradePrice, isOutright: false }];
  if (!('strike' in position)) return [{ name: 'trade price', amount: position.tradePrice, isOutright: !isSpread }];
  return [
    { name: 'strike', amount: position.strike, isOutright: !isSpread },
    { name: 'premium', amount: position.tradePrice, isOutright: false },
  ];
}

/** A notice when a strike, trade price or premium seems to be in the wrong units. */
export function offMarketNotice(position: Position, spec: Specification, curve: Curve): Notice | null {
  // A differential can be of any size beside another.
  if (spec.parent !== null) return null;
  // The middle of the curve, since the front can be near zero.
  const level = Math.abs(curve.settles[curve.settles.length >> 1]!);
  for (const { name, amount, isOutright } of amountsOf(position)) {
    if (amount === 0 && name === 'trade price' && isOutright) return notice('zero-trade-price', {});
    if (!amount) continue;
    const ratio = Math.abs(amount) / level;
    if (isOutright ? !isHundredfoldOff(amount, level) : ratio < OUTSIZED) continue;
    const quoted = `${formatNumber(level, decimal(spec.priceDecimals))} ${priceUnit(spec)}`;
    const meant = Number((ratio > 1 ? amount / 100 : amount * 100).toPrecision(12));
    return notice('hundredfold-off', { term: name, amount, meant, market: spec.id, quoted });
  }
  return null;
}
