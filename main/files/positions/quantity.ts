import { notice } from '../../../shared/domain/notices/index.ts';
import type { Position } from '../../../shared/domain/positions.ts';
import type { Specification } from '../../../shared/domain/specifications.ts';
import { MAP_REMEDY } from '../mapping.ts';
import type { Entry, Filled } from './entry.ts';
import { splitSide } from './kinds.ts';
import { sidedNumberIn, signOfSide, spelledOut } from './words.ts';

const UNIT_NAMES = new Map(
  Object.entries({ barrel: 'bbl', gallon: 'gal', bushel: 'bu', pound: 'lb', ounce: 'oz', tonne: 't', mt: 't' }),
);

/** Wherever the row gives a side: in a column of sides, in its type, in its description or in the title above it. */
function sidesIn(entry: Entry): (Filled & { sign: number })[] {
  const stated = entry.filled('side').map((cell) => {
    const heading = entry.headingAt(cell.place);
    const isFlat = /^flat$/i.test(cell.text) && entry.number('quantity') === 0;
    const isPlus = isFlat || (cell.text === '1' && entry.columns.hasSigns);
    const sign = isPlus ? 1 : signOfSide(spelledOut(cell.text, heading), heading);
    if (sign) return { ...cell, sign };
    throw entry.failureAt(
      cell.place,
      'is not buy, sell, long or short.',
      `Correct it, or say what it means, as in --map "${heading}:${cell.text}=sell".`,
    );
  });
  const inTypes = entry.filled('type').map((cell) => ({ ...cell, sign: splitSide(cell.text).sign }));
  const told = entry.filled('description').map((cell) => ({ ...cell, sign: sidedNumberIn(cell.text)?.sign }));
  return [...stated, ...[...inTypes, ...told].flatMap(({ sign, ...cell }) => (sign ? { ...cell, sign } : []))];
}

/** The sides of quantities such as `2 Short`, whose cells keep just the number. */
function takeSidesOfQuantities(entry: Entry): (Filled & { sign: number })[] {
  return entry.filled('quantity').flatMap((cell) => {
    const sided = sidedNumberIn(cell.text);
    if (sided?.rest !== '') return [];
    entry.rewrite(cell.place, sided.number);
    return { ...cell, sign: sided.sign };
  });
}

/** Long less short, where they have a column each. */
function netOf(entry: Entry, quantity: number | undefined): number | undefined {
  const [long, short] = [entry.number('long'), entry.number('short')];
  if (long === undefined && short === undefined) return undefined;
  if (long !== undefined && long < 0) throw entry.failure('long', 'is negative, in a column of long positions.');
  const net = (long ?? 0) - Math.abs(short ?? 0);
  if (quantity === undefined || Math.abs(quantity) === Math.abs(net)) return net;
  // Beside a net position, purchases and sales are only the day's.
  const [stated] = entry.filled('quantity');
  if (stated && /net|pos/i.test(entry.headingAt(stated.place)) && entry.columns.hasTurnover) return quantity;
  throw entry.failure('quantity', `is not the long quantity less the short, which is ${net}.`, MAP_REMEDY);
}

/** A sale may be written with or without its minus sign. */
function signedQuantity(entry: Entry): number {
  const worded = takeSidesOfQuantities(entry);
  const [ordered, filled] = [entry.number('quantity'), entry.number('filled')];
  const stated = filled === undefined ? ordered : (ordered ?? 0) < 0 ? -Math.abs(filled) : filled;
  const quantity = netOf(entry, stated) ?? stated;
  if (quantity === undefined) throw entry.missing('quantity');
  const [side, ...others] = [...sidesIn(entry), ...worded];
  const rival = others.find(({ sign }) => sign !== side?.sign);
  if (side && rival) throw entry.disagreement(rival, side);
  const sign = side?.sign ?? entry.sideOfTitle;
  if (sign === undefined && quantity > 0 && entry.columns.places.has('side')) entry.notices.push(notice('no-side', {}));
  if (!side && sign === -1 && quantity > 0) entry.notices.push(notice('short-by-title', {}));
  if (sign === -1) return -Math.abs(quantity) || 0;
  if (sign && quantity < 0) throw entry.failure('quantity', `is negative, but the side is ${side?.text ?? 'long'}.`);
  return quantity;
}

const singular = (unit: string): string => unit.trim().toLowerCase().replace(/s$/, '');

const isOwnUnit = (unit: string, market: Specification): boolean =>
  [singular(unit), UNIT_NAMES.get(singular(unit))].includes(singular(market.unit));

function unitOf(entry: Entry, market: Specification): 'lots' | 'units' {
  const stated = entry.text('unit');
  const unit = singular(stated || entry.columns.quantityUnit);
  if (['', 'lot', 'contract'].includes(unit)) return 'lots';
  const isHourly = market.delivery !== null && market.delivery.profile !== 'daily';
  if (unit === 'mw' && isHourly && market.unit === 'MWh' && market.lotSize === 1) return 'lots';
  if (unit === 'unit' || isOwnUnit(unit, market)) return 'units';
  throw entry.failure(
    stated ? 'unit' : 'quantity',
    `is neither in lots nor in ${market.unit}, which ${market.id} trades in.`,
  );
}

/** The units in one of the row's contracts. A multiplier is either that, or what a move of one cent is worth. */
function contractSize(entry: Entry, market: Specification, usual: number): number {
  const [, perPoint, count, unit = ''] =
    /^1\/(\d+)$|^(\d+(?:,\d{3})*) ?(\p{L}+)$/u.exec(entry.text('multiplier')) ?? [];
  if (count && isOwnUnit(unit, market)) return Number(count.replaceAll(',', ''));
  const multiplier = perPoint ? Number(perPoint) : entry.number('multiplier');
  const mayBeInCents = market.quotedIn === 'cents' || ['bu', 'lb', 'gal'].includes(market.unit);
  if (multiplier === undefined || multiplier === usual || (mayBeInCents && 100 * multiplier === usual)) return usual;
  // Some brokers give 1 for every future, whose symbol then says what it is.
  if (multiplier === 1 && entry.filled('contract').some(({ text }) => /^\.?\//.test(text))) return usual;
  if (multiplier > 1 && usual === market.lotSize && !(mayBeInCents && 20 * multiplier < usual)) return multiplier;
  const cause = `may not be the ${market.unit} in a contract, which are usually ${usual}.`;
  throw entry.failure('multiplier', cause, `Give the quantity in ${market.unit}, or ignore the column with --map.`);
}

/** A column that might be a size is harmless where it only repeats what is known. */
function checkSizes(entry: Entry, size: number, units: number): void {
  for (const place of entry.columns.maybeSizes) {
    const value = entry.numberAt(place);
    const isKnown = [1, size, size / 100, Math.abs(units), Math.abs(units) / size].includes(Math.abs(value ?? 1));
    if (!isKnown || (value !== undefined && value < 0 && units > 0))
      throw entry.failureAt(
        place,
        'may be the size of the contract or the position, and differs from both.',
        MAP_REMEDY,
      );
  }
}

/** `size` is that of the contract that the symbol names, if it is not the market's own. */
export function quantityOf(
  entry: Entry,
  market: Specification,
  size = market.lotSize,
): Pick<Position, 'quantity' | 'quantityIn'> {
  const [quantity, quantityIn] = [signedQuantity(entry), unitOf(entry, market)];
  const own = quantityIn === 'lots' ? contractSize(entry, market, size) : market.lotSize;
  checkSizes(entry, own, quantityIn === 'lots' ? quantity * own : quantity);
  if (own === market.lotSize) return { quantity, quantityIn };
  entry.notices.push(
    notice('other-contract-size', { market: market.id, size: own, usual: market.lotSize, unit: market.unit }),
  );
  return { quantity: quantity * own, quantityIn: 'units' };
}
