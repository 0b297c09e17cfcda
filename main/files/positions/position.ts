import { averagingOf } from '../../../shared/domain/markets/options.ts';
import { notice } from '../../../shared/domain/notices/index.ts';
import type { PositionType } from '../../../shared/domain/positions.ts';
import type { Specification } from '../../../shared/domain/specifications.ts';
import { contractOrRange, deliveryOf, fixedMonth, legsOf, monthsOf, ownContract, statedMarket } from './contracts.ts';
import { exercisesIntoIn, inventoryIn, physicalIn, refuseIndex, settlementIn } from './conventions.ts';
import type { Entry } from './entry.ts';
import { identify } from './instrument.ts';
import { kindOf, type Kind } from './kinds.ts';
import { correlationOf, optionTerms } from './options.ts';
import type { Product } from './products.ts';
import { quantityOf } from './quantity.ts';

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
  return { tradePrice: tradePrice ?? (strike === 0 ? undefined : strike) };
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
const TERMS: Readonly<
  Record<Kind['type'], (entry: Entry, kind: Kind, product?: Product) => { market: Specification }>
> = {
  future: (entry) => ({ ...contractOrRange(entry, 'future'), ...fixedPrice(entry) }),
  forward: (entry) => ({ ...deliveryOf(entry), ...fixedPrice(entry) }),
  spread: (entry) => ({ ...legsOf(entry, 'spread'), ...fixedPrice(entry) }),
  swap(entry, kind) {
    const { market, months } = monthsOf(entry, 'swap');
    return {
      market,
      months,
      ...settlementIn(entry, market, market.swapSettlement, kind.has('average')),
      ...fixedPrice(entry),
    };
  },
  physical: (entry) => physicalIn(entry, fixedPrice(entry).tradePrice),
  inventory: (entry) => ({ ...inventoryIn(entry), ...fixedPrice(entry) }),
  option(entry, kind, product) {
    const { market, contract } = ownContract(entry, 'option');
    const exercise = kind.has('american') ? 'american' : 'european';
    if (entry.text('strike').endsWith('%')) {
      const { strike, ...terms } = optionTerms(entry, kind);
      if (contract.kind !== 'nearby') fixedMonth(entry, contract);
      if (terms.tradePrice !== undefined || entry.text('expiry')) {
        throw entry.failure('strike', 'is struck afresh each day, so it can have no premium, trade price or expiry.');
      }
      return { type: 'rolling-option', market, contract, exercise, moneyness: strike, ...terms };
    }
    if (contract.kind === 'nearby') {
      throw entry.failure(
        'contract',
        'is a nearby, which a fixed strike cannot follow.',
        'Name the contract month, or give a strike such as 100%.',
      );
    }
    return {
      market,
      month: fixedMonth(entry, contract),
      exercise,
      exercisesInto: exercisesIntoIn(entry, product?.cash),
      expiry: entry.date('expiry'),
      ...optionTerms(entry, kind),
    };
  },
  'average-option'(entry, kind) {
    const { market, months } = monthsOf(entry, 'average-option');
    return { market, months, ...settlementIn(entry, market, averagingOf(market), true), ...optionTerms(entry, kind) };
  },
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

/** Some brokers' "average price" is the money paid, and only the description has the price: `Sold 2 /CLZ5 @ 61.5`. */
function derivePrice(entry: Entry): void {
  const [[told], [stated]] = [entry.filled('description'), entry.filled('tradePrice')];
  const [, price] = /^(?:bought|sold|bot) .* @ ?(-?\d*\.?\d+)$/i.exec(told?.text ?? '') ?? [];
  if (price && (!stated || /^av/i.test(entry.headingAt(stated.place)))) entry.derive('tradePrice', Number(price), told);
}

function checkCurrency(entry: Entry, market: Specification): void {
  const currency = entry.text('currency').toUpperCase();
  if (/^[A-Z]{3}$/.test(currency) && currency.slice(0, 2) !== market.currency.slice(0, 2))
    entry.notices.push(notice('other-currency', { currency, market: market.id, own: market.currency }));
}

/** A row's position, still to be checked against the schema. */
export function draftOf(entry: Entry): { type: PositionType } & Record<string, unknown> {
  const product = identify(entry);
  derivePrice(entry);
  const kind = kindOf(entry, product?.exercise);
  const { market, ...terms } = TERMS[kind.type](entry, kind, product);
  checkCurrency(entry, market);
  if (kind.type !== 'physical') refuseIndex(entry, market);
  return {
    type: kind.type,
    ...terms,
    market: market.id,
    ...quantityOf(entry, market, product?.size),
    tradeDate: entry.date('tradeDate'),
    reference: entry.label('reference') || undefined,
    book: entry.label('book') || undefined,
    tags: [...new Set(entry.label('tags').split(/\s*[,;|]\s*/))].filter(Boolean),
  };
}
