import { averagingOf } from '../../../shared/domain/markets/options.ts';
import { MARGININGS, SETTLEMENTS } from '../../../shared/domain/specifications.ts';
import type { Margining, Settlement, Specification } from '../../../shared/domain/specifications.ts';
import { contractOrRange, ownContract, statedMarket } from './contracts.ts';
import type { Entry } from './entry.ts';

// What a row may say against its market's conventions, and the terms of physical positions.

const SETTLEMENT_WORDS: readonly (readonly [RegExp, Settlement])[] = [
  [/^(?:average|avg|cma|calendar(?: month)? average)$/i, 'average'],
  [/^(?:rolled|roll[ -]adjusted)(?: average)?$/i, 'rolled average'],
  [/^(?:contract|futures?|last day|ld1?|bullet)$/i, 'contract'],
];

function statedSettlement(entry: Entry): Settlement | undefined {
  const text = entry.text('settlesOn');
  const [, settlement] = SETTLEMENT_WORDS.find(([words]) => words.test(text)) ?? [];
  if (text && !settlement)
    throw entry.failure('settlesOn', 'is not understood.', `Use one of: ${SETTLEMENTS.join(', ')}.`);
  return settlement;
}

/** A plain average in a market of plain averages needs no saying. */
export function settlementIn(
  entry: Entry,
  market: Specification,
  usual: Settlement,
  isAverage: boolean,
): { settlement?: Settlement } {
  const settlement = statedSettlement(entry) ?? (isAverage ? averagingOf(market) : usual);
  if (settlement !== 'contract' && market.delivery) {
    throw entry.failure(
      entry.text('settlesOn') ? 'settlesOn' : 'type',
      `is an average, but ${market.id} is delivered through its months.`,
      'Use a future, or a swap that settles on the contract.',
    );
  }
  return settlement === 'average' && usual === 'average' ? {} : { settlement };
}

export function marginingIn(entry: Entry): Margining | undefined {
  const text = entry.text('margining');
  if (/^(?:futures?(?:[ -]styled?)?|margined)$/i.test(text)) return 'futures-style';
  if (/^(?:up[ -]?front|(?:equity|premium)(?:[ -]styled?)?)$/i.test(text)) return 'up front';
  if (text) throw entry.failure('margining', 'is not understood.', `Use one of: ${MARGININGS.join(', ')}.`);
  return undefined;
}

export function exercisesIntoIn(entry: Entry, paysCash = false): string | undefined {
  const text = entry.text('exercisesInto');
  if (/^cash$/i.test(text) || (!text && paysCash)) return 'cash';
  if (!text) return undefined;
  const { contract } = ownContract(entry, 'option', text, 'exercisesInto');
  if (contract.kind === 'month') return contract.month;
  throw entry.failure('exercisesInto', 'is not one contract.', 'Name its month, as in Mar 26, or write cash.');
}

type Terms = { market: Specification } & Record<string, unknown>;

/** The index may come with its differential, as in `CL + 1.25`. */
export function physicalIn(entry: Entry, tradePrice: number | undefined): Terms {
  const { market, contract } = contractOrRange(entry, 'physical');
  const own = { market, contract, parent: market.parent ?? undefined, settlement: statedSettlement(entry), tradePrice };
  const isDifferential = entry.filled('tradePrice').some(({ place }) => /diff/i.test(entry.headingAt(place)));
  const text = entry.text('index').replace('−', '-') || (isDifferential ? market.parent : '');
  if (text === null) throw entry.missing('index', 'Name the market that the differential is to.');
  if (!text) return own;
  const [, name = text, sign, amount] = entry.catalogue.market(text)
    ? []
    : (/^(.+?)\s*([-+])\s*(\d*[.,]?\d+)$/.exec(text) ?? []);
  const index = entry.catalogue.market(name);
  if (!index) throw entry.failure('index', 'is not a known market.', 'Write it like CL, or CL + 1.25.');
  if (amount && tradePrice !== undefined) {
    throw entry.failure('index', 'has a differential, and so has the trade price.', 'Keep one.');
  }
  const differential = amount ? Number(`${sign ?? ''}${amount.replace(',', '.')}`) : tradePrice;
  return { ...own, index: index.id, indexParent: index.parent ?? undefined, tradePrice: differential };
}

/** Any other type is priced on its own market, so an index that names another must not be passed over. */
export function refuseIndex(entry: Entry, market: Specification): void {
  const text = entry.text('index');
  if (!text || entry.catalogue.market(text)?.id === market.id) return;
  throw entry.failure(
    'index',
    `is not ${market.id}, and only a physical position has another index.`,
    'Make its type physical, or leave the index out.',
  );
}

export function inventoryIn(entry: Entry): Terms {
  const { market, contract } = entry.text('contract')
    ? ownContract(entry, 'inventory')
    : { market: statedMarket(entry), contract: { kind: 'nearby', rank: 1 } };
  return { market, contract, parent: market.parent ?? undefined };
}
