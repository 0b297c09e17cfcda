import type { MarketSpec } from '../../../shared/domain/market.ts';
import type { PositionType } from '../../../shared/domain/positions.ts';
import { deliveryOf, fixedMonth, legsOf, monthsOf, ownContract, statedMarket } from './contracts.ts';
import type { Entry } from './entry.ts';
import { kindOf, type Kind } from './kinds.ts';
import { correlationOf, optionTerms } from './options.ts';

/** A linear position has one fixed price, which desks call its strike as often as its trade price. */
function fixedPrice(entry: Entry): { tradePrice: number | undefined } {
  const [tradePrice, strike] = [entry.number('tradePrice'), entry.number('strike')];
  if (tradePrice !== undefined && strike && strike !== tradePrice) {
    throw entry.failure(
      'strike',
      `differs from the trade price of ${tradePrice}.`,
      'Keep one: here they mean the same.',
    );
  }
  return { tradePrice: tradePrice ?? strike };
}

function curveTradeIn(entry: Entry): unknown {
  try {
    return JSON.parse(entry.text('terms'));
  } catch {
    throw entry.failure(
      'terms',
      'does not describe a curve derivative.',
      'Make the trade in the Pricer, and add it from there.',
    );
  }
}

/** What each type reads of a row, besides what all share. */
const TERMS: Readonly<Record<PositionType, (entry: Entry, kind: Kind) => { market: MarketSpec }>> = {
  future: (entry) => ({ ...ownContract(entry, 'future'), ...fixedPrice(entry) }),
  forward: (entry) => ({ ...deliveryOf(entry), ...fixedPrice(entry) }),
  spread: (entry) => ({ ...legsOf(entry, 'spread'), ...fixedPrice(entry) }),
  swap: (entry) => ({ ...monthsOf(entry, 'swap'), ...fixedPrice(entry) }),
  option(entry, kind) {
    const { market, contract } = ownContract(entry, 'option');
    const exercise = kind.has('american') ? 'american' : 'european';
    return {
      market,
      month: fixedMonth(entry, contract),
      exercise,
      expiry: entry.date('expiry'),
      ...optionTerms(entry, kind),
    };
  },
  'average-option': (entry, kind) => ({ ...monthsOf(entry, 'average-option'), ...optionTerms(entry, kind) }),
  'spread-option'(entry, kind) {
    const spread = legsOf(entry, 'spread-option');
    if (spread.legs.length !== 2) throw entry.failure('contract', 'has to be one contract less another.');
    for (const leg of spread.legs) fixedMonth(entry, leg.contract);
    const terms = optionTerms(entry, kind);
    return { ...spread, ...terms, expiry: entry.date('expiry'), correlation: correlationOf(entry, terms.volatility) };
  },
  'curve-derivative': (entry) => ({
    market: statedMarket(entry),
    trade: curveTradeIn(entry),
    tradePrice: entry.number('tradePrice'),
  }),
};

/** A sale may be written with or without its minus sign. */
function quantityOf(entry: Entry): number {
  const quantity = entry.number('quantity');
  if (quantity === undefined) throw entry.missing('quantity');
  const side = entry.text('side');
  if (/^(?:s|sell|sold|short)$/i.test(side)) return -Math.abs(quantity) || 0;
  if (side && !/^(?:b|l|buy|bought|long)$/i.test(side)) throw entry.failure('side', 'is not buy, sell, long or short.');
  if (side && quantity < 0) throw entry.failure('quantity', `is negative, but the side is ${side}.`);
  return quantity;
}

const UNIT_NAMES = new Map(Object.entries({ barrel: 'bbl', gallon: 'gal', bushel: 'bu', pound: 'lb', ounce: 'oz' }));

function quantityUnit(entry: Entry, market: MarketSpec): 'lots' | 'units' {
  const stated = entry.text('unit');
  const singular = (unit: string): string => unit.trim().toLowerCase().replace(/s$/, '');
  const unit = singular(stated || entry.columns.quantityUnit);
  if (['', 'lot', 'contract'].includes(unit)) return 'lots';
  if (unit === 'unit' || (UNIT_NAMES.get(unit) ?? unit) === singular(market.unit)) return 'units';
  throw entry.failure(
    stated ? 'unit' : 'quantity',
    `is neither in lots nor in ${market.unit}, which ${market.id} trades in.`,
  );
}

/** A row's position, still to be checked against the schema. */
export function draftOf(entry: Entry): { type: PositionType } & Record<string, unknown> {
  const kind = kindOf(entry);
  const { market, ...terms } = TERMS[kind.type](entry, kind);
  return {
    ...terms,
    type: kind.type,
    market: market.id,
    quantity: quantityOf(entry),
    quantityIn: quantityUnit(entry, market),
    tradeDate: entry.date('tradeDate'),
    reference: entry.label('reference') || undefined,
    book: entry.label('book') || undefined,
    tags: [...new Set(entry.label('tags').split(/\s*[,;|]\s*/))].filter(Boolean),
  };
}
