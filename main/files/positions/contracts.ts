import { toIsoMonth, type IsoMonth } from '../../../shared/domain/months.ts';
import { notice } from '../../../shared/domain/notices/index.ts';
import { INSTRUMENT_SHEETS } from '../../../shared/domain/portfolios/fields.ts';
import type { Contract, Delivery, Leg, Months, PositionType } from '../../../shared/domain/positions.ts';
import type { Specification } from '../../../shared/domain/specifications.ts';
import { monthOn, parseContractName, type ContractName } from '../contract-names.ts';
import type { Entry } from './entry.ts';
import type { ColumnName } from './headings.ts';

/** A part of a row, and the market that it is in. */
type InMarket<T> = T & { readonly market: Specification };

const MARKET_REMEDY = 'Use an id such as CL, or add the market under Market data.';

function marketIn(entry: Entry, column: ColumnName): Specification | undefined {
  const name = entry.text(column);
  const market = name ? entry.catalogue.market(name) : undefined;
  if (name && !market) throw entry.failure(column, 'is not a known market.', MARKET_REMEDY);
  return market;
}

export function statedMarket(entry: Entry): Specification {
  const market = marketIn(entry, 'market');
  if (!market) throw entry.missing('market', 'Give it, or name it in the contract, as in CLZ24.');
  return market;
}

function unreadable(entry: Entry, column: ColumnName, type: PositionType): never {
  const remedy = `Write it like ${INSTRUMENT_SHEETS[type].examples}.`;
  throw entry.text(column) ? entry.failure(column, 'is not understood.', remedy) : entry.missing(column, remedy);
}

function nameIn(entry: Entry, text: string): ContractName | undefined {
  const [, root, rank] = /^(?:(\S+)\s+)?nearby\s*(\d+)$/i.exec(text) ?? [];
  if (rank) return { kind: 'nearby', root, rank: Number(rank) };
  return parseContractName(text, (symbol) => entry.catalogue.market(symbol) !== undefined);
}

/** One contract's name. Its own symbol gives the market; failing that `usual` does. */
function contractIn(
  entry: Entry,
  column: ColumnName,
  text: string,
  type: PositionType,
  usual: () => Specification,
): InMarket<{ contract: Contract }> {
  if (/^[FM]\d$/i.test(text)) {
    throw entry.failure(
      column,
      'could be a nearby or a contract month.',
      'Write "nearby 1", or the year in two digits.',
    );
  }
  const name = nameIn(entry, text);
  if (!name || name.kind === 'tenor') return unreadable(entry, column, type);
  const market = name.root === undefined ? usual() : entry.catalogue.market(name.root);
  if (!market) throw entry.failure(column, `names the market ${name.root ?? ''}, which is not known.`, MARKET_REMEDY);
  if (name.kind === 'nearby') return { market, contract: { kind: 'nearby', rank: name.rank } };
  if (name.kind === 'ahead') {
    if (name.rank === 0) throw entry.failure(column, 'is the month in delivery.', 'Name it, as in Dec 24.');
    return { market, contract: { kind: 'ahead', period: name.period, rank: name.rank } };
  }
  const first = monthOn(name, entry.dayFor(market.id));
  const month = toIsoMonth(first);
  if (name.kind === 'strip') {
    return { market, contract: { kind: 'strip', months: { from: month, to: toIsoMonth(first + name.span - 1) } } };
  }
  if (name.yearDigits.length === 1) entry.notices.push(notice('short-year', { name: text, month }));
  return { market, contract: { kind: 'month', month } };
}

/** A spreadsheet turns `Dec-24` into 1 December 2024, and `Dec 24` into Christmas Eve of the present year. */
function nameText(entry: Entry, column: ColumnName): string {
  const text = entry.text(column);
  const date = nameIn(entry, text) ? undefined : entry.dateIfAny(column);
  if (date === undefined) return text;
  if (date.endsWith('-01')) return date.slice(0, 7);
  throw entry.failure(
    column,
    'is a day, not a contract month.',
    'Write it like CLZ24, which a spreadsheet leaves alone.',
  );
}

/** A contract in the row's own market. */
export function ownContract(
  entry: Entry,
  type: PositionType,
  text = nameText(entry, 'contract'),
  column: ColumnName = 'contract',
): InMarket<{ contract: Contract }> {
  const found = contractIn(entry, column, text, type, () => statedMarket(entry));
  const stated = marketIn(entry, 'market');
  if (stated && stated.id !== found.market.id) {
    throw entry.failure(column, `is a contract of ${found.market.id}, but the market is ${stated.id}.`);
  }
  return found;
}

export function fixedMonth(entry: Entry, contract: Contract): IsoMonth {
  if (contract.kind === 'month') return contract.month;
  const cause = contract.kind === 'strip' ? 'is more than one month.' : 'is a nearby, which this type cannot follow.';
  throw entry.failure('contract', cause, 'Name the contract month.');
}

const TENOR = /^(\d{1,4})\s*(?:(calendar(?: days?)?|cd)|weekdays?|wd|days?|d)?$/i;

export function deliveryOf(entry: Entry): InMarket<{ delivery: Delivery }> {
  const text = entry.text('contract');
  const [, days, calendar] = TENOR.exec(text) ?? [];
  if (days) {
    const count = calendar ? 'calendar' : 'weekdays';
    if (!calendar && !/w/i.test(text)) entry.notices.push(notice('tenor-in-weekdays', {}));
    return { market: statedMarket(entry), delivery: { kind: 'tenor', days: Number(days), count } };
  }
  const date = text ? entry.dateIfAny('contract') : entry.date('expiry');
  if (date) return { market: statedMarket(entry), delivery: { kind: 'date', date } };
  const { market, contract } = contractOrRange(entry, 'forward');
  return {
    market,
    delivery: contract.kind === 'nearby' ? { kind: 'month', month: fixedMonth(entry, contract) } : contract,
  };
}

/** A hyphen or slash parts two names only before a letter, a ratio or a year with its month: `Dec-24` stays whole. */
const TIGHT_SIGN = /(?<=\d)\s*([-+/])\s*(?=[a-z]|[\d.]+\s*[*x×]|\d{4}-?\d\d)/i;

/** Each name of a list with the sign before it. */
function signedNames(text: string): { sign: number; name: string }[] {
  const plain = text.replace(/[−–]/g, '-').trim();
  const spaced = /\s+([-+/]|vs\.?|to)\s+/i;
  const [, lead = '', rest = ''] = /^([-+]?)\s*(.*)$/s.exec(plain) ?? [];
  const parts = [lead || '+', ...rest.split(spaced.test(rest) ? spaced : TIGHT_SIGN)];
  return parts.flatMap((part, i) => (i % 2 === 0 ? [] : [{ sign: parts[i - 1] === '+' ? 1 : -1, name: part }]));
}

/**
 * The spread is quoted in the market that the row states, or else in that of its last leg: crude, for a crack. With gas
 * or power among the legs it is that of the first: power, for a spark spread.
 */
export function legsOf(entry: Entry, type: PositionType): InMarket<{ legs: Leg[] }> {
  const isApart = entry.text('secondContract') !== '' || entry.text('secondMarket') !== '';
  const second = entry.text('secondContract') ? 'secondContract' : 'contract';
  const names = isApart
    ? [
        { sign: 1, name: nameText(entry, 'contract') },
        { sign: -1, name: nameText(entry, second) },
      ]
    : signedNames(entry.text('contract'));
  if (names.length < 2) return unreadable(entry, 'contract', type);
  let previous: Specification | undefined;
  const legs = names.map(({ sign, name }, i) => {
    const [, lots = '1', text = ''] = /^(?:(\d+(?:\.\d+)?)\s*[*x×]\s*)?(.*)$/is.exec(name) ?? [];
    const implied = (): Specification =>
      (i > 0 ? marketIn(entry, 'secondMarket') : undefined) ?? previous ?? statedMarket(entry);
    const { market, contract } = contractIn(entry, i > 0 && isApart ? second : 'contract', text, type, implied);
    previous = market;
    return { market: market.id, contract, ratio: sign * Number(lots) };
  });
  const markets = legs.map((leg) => entry.catalogue.market(leg.market));
  const usual = markets.some((one) => one?.delivery) ? markets[0] : previous;
  const market = (isApart ? undefined : marketIn(entry, 'market')) ?? usual ?? statedMarket(entry);
  if (!legs.some((leg) => leg.market === market.id)) throw entry.failure('market', 'is not the market of any leg.');
  return { market, legs };
}

/** One contract, strip or rank, or a run of months such as `Feb 25 to Jun 25`. */
export function contractOrRange(entry: Entry, type: PositionType): InMarket<{ contract: Contract }> {
  if (!/\sto\s/i.test(entry.text('contract'))) return ownContract(entry, type);
  const { market, months } = monthsOf(entry, type);
  return { market, contract: { kind: 'strip', months } };
}

export function monthsOf(entry: Entry, type: PositionType): InMarket<{ months: Months }> {
  const endOf = (contract: Contract, end: keyof Months): IsoMonth =>
    contract.kind === 'strip' ? contract.months[end] : fixedMonth(entry, contract);
  const text = nameText(entry, 'contract');
  const [start, end, extra] = signedNames(text);
  if (extra) return unreadable(entry, 'contract', type);
  const { market, contract } = ownContract(entry, type, start?.name);
  const column = end ? 'contract' : 'secondContract';
  const lastName = end?.name ?? nameText(entry, column);
  const last = lastName ? contractIn(entry, column, lastName, type, () => market) : { market, contract };
  if (last.market.id !== market.id) throw entry.failure(column, 'runs from one market to another.');
  return { market, months: { from: endOf(contract, 'from'), to: endOf(last.contract, 'to') } };
}
