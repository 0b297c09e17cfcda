import type { MarketSpec } from '../market.ts';
import { monthLabel, toMonth } from '../months.ts';
import { periodLabel, PERIODS } from '../periods.ts';
import type { Contract, Delivery, Leg, Months, Position } from '../positions.ts';
import { describeCurveTrade } from '../pricer/payoffs.ts';

/** As many decimals as the number has, and no more. */
let formatter: Intl.NumberFormat | undefined;
const plain = (value: number): string =>
  (formatter ??= new Intl.NumberFormat('en-US', { maximumFractionDigits: 6 })).format(value).replace('-', '−');

export function describeDelivery(delivery: Contract | Delivery): string {
  switch (delivery.kind) {
    case 'month':
      return monthLabel(delivery.month);
    case 'nearby':
      return `nearby ${delivery.rank}`;
    case 'strip':
      return periodLabel({ first: toMonth(delivery.months.from), last: toMonth(delivery.months.to) });
    case 'ahead':
      return `${PERIODS[delivery.period].letter}+${delivery.rank}`;
    case 'date':
      return delivery.date;
    case 'tenor':
      return `${delivery.days} ${delivery.count === 'calendar' ? 'calendar days' : 'weekdays'}`;
  }
}

export function describeMonths({ from, to }: Months): string {
  return from === to ? monthLabel(from) : `${monthLabel(from)} to ${monthLabel(to)}`;
}

/** A spread's legs with their signs and ratios, each as `name` calls it. */
export function sumOfLegs(
  legs: readonly Leg[],
  name: (leg: Leg) => string,
  { minus = '−', times = ' × ' } = {},
): string {
  const terms = legs.map((leg) => {
    const lots = Math.abs(leg.ratio);
    return `${leg.ratio < 0 ? minus : '+'} ${lots === 1 ? '' : `${lots}${times}`}${name(leg)}`;
  });
  return terms.join(' ').replace(/^\+ /, '');
}

export function describeLegs(legs: readonly Leg[]): string {
  return sumOfLegs(legs, ({ market, contract }) => `${market} ${describeDelivery(contract)}`);
}

export function describeInstrument(held: Position): string {
  switch (held.type) {
    case 'future':
      return `${held.market} ${describeDelivery(held.contract)} future`;
    case 'forward':
      return `${held.market} forward, ${describeDelivery(held.delivery)}`;
    case 'spread':
      return `${describeLegs(held.legs)} spread`;
    case 'swap':
      return `${held.market} ${describeMonths(held.months)} swap`;
    case 'option': {
      const style = held.exercise === 'american' ? 'American ' : '';
      return `${held.market} ${monthLabel(held.month)} ${plain(held.strike)} ${style}${held.right}`;
    }
    case 'rolling-option': {
      const style = held.exercise === 'american' ? 'American ' : '';
      return `${held.market} ${describeDelivery(held.contract)} ${plain(100 * held.moneyness)}% ${style}${held.right}`;
    }
    case 'average-option':
      return `${held.market} ${describeMonths(held.months)} ${plain(held.strike)} average-price ${held.right}`;
    case 'spread-option':
      return `${describeLegs(held.legs)} ${plain(held.strike)} spread ${held.right}`;
    case 'curve-derivative':
      return `${held.market} ${describeCurveTrade(held.trade)}`;
    case 'physical':
      return `${held.market} ${describeDelivery(held.contract)} physical${held.index ? `, priced on ${held.index}` : ''}`;
    case 'inventory':
      return `${held.market} inventory`;
  }
}

/** `Long 1,000 bbl CL forward, 90 weekdays`. Without the position's market, its barrels are plain units. */
export function describePositionIn(market: Pick<MarketSpec, 'unit'> | null | undefined, held: Position): string {
  const size = Math.abs(held.quantity);
  const plainUnit = size === 1 ? held.quantityIn.slice(0, -1) : held.quantityIn;
  const unit = held.quantityIn === 'lots' ? plainUnit : (market?.unit ?? plainUnit);
  return `${held.quantity < 0 ? 'Short' : 'Long'} ${plain(size)} ${unit} ${describeInstrument(held)}`;
}

/** `Short 10 lots CL Dec 24 80 call`. */
export const describePosition = (held: Position): string => describePositionIn(undefined, held);
