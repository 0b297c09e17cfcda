import { toDay, toIso } from '../../../shared/domain/dates.ts';
import { MONTH_CODES, MONTH_NAMES, toIsoMonth } from '../../../shared/domain/months.ts';
import { notice } from '../../../shared/domain/notices/index.ts';
import type { Specification } from '../../../shared/domain/specifications.ts';
import type { NamedMonth } from '../contract-names.ts';
import { monthNamed } from '../dates.ts';
import type { Entry, Filled } from './entry.ts';
import { isFinancial, productCalled, type Product } from './products.ts';
import { isEquityOption, type BrokerSymbol } from './symbols.ts';
import { isOtherAsset } from './words.ts';

// Brokers put in one symbol what a desk's own sheet has in several columns. This spreads it over the usual fields.

type Named = Filled & { readonly symbol: BrokerSymbol | undefined };

/** A strike within this ratio of the price is plausible, and no other power of ten then is. */
const NEAR_THE_MONEY = 3;

const detailOf = ({ symbol }: Named): number =>
  symbol ? 1 + Number(symbol.root !== undefined) + 2 * Number(symbol.right !== undefined) : 0;

/** The cells that name the contract, the most telling first. */
function namesIn(entry: Entry): Named[] {
  const { catalogue } = entry;
  const named = (cells: Filled[]): Named[] => cells.map((cell) => ({ ...cell, symbol: catalogue.symbol(cell.text) }));
  const own = named(entry.filled('contract')).filter(({ text, symbol }) => symbol ?? !productCalled(text, catalogue));
  const others = named([...entry.filled('underlying'), ...entry.filled('description')]).filter(({ symbol }) => symbol);
  return (own.length > 0 ? own : others.sort((a, b) => detailOf(b) - detailOf(a)).slice(0, 1)).sort(
    (a, b) => detailOf(b) - detailOf(a),
  );
}

/** What the row holds, in the file's word for it, if that is no commodity. */
export function otherAssetIn(entry: Entry): string | undefined {
  const { catalogue } = entry;
  const markets = [...entry.filled('market'), ...entry.filled('underlying')];
  const stated = entry.filled('type').find(({ text }) => isOtherAsset(text))?.text;
  // Beside a commodity, these are the desk's words for physical and index-linked deals.
  const mayBePhysical =
    /^(?:cash|index|stocks?)$/i.test(stated ?? '') && entry.filled('market').some(({ text }) => catalogue.market(text));
  if (stated && !mayBePhysical) return stated;
  const [name] = namesIn(entry);
  if (name && isEquityOption(name.text)) return 'equity options';
  const root = name?.symbol?.root ?? markets[0]?.text ?? name?.text ?? '';
  return isFinancial(root, catalogue) ? root : undefined;
}

const sameMonth = (a: NamedMonth, b: NamedMonth): boolean =>
  a.monthOfYear === b.monthOfYear && (a.yearDigits.endsWith(b.yearDigits) || b.yearDigits.endsWith(a.yearDigits));

function checkNamesAgree(entry: Entry, first: Named, others: readonly Named[]): void {
  const marketOf = ({ symbol }: Named): string | undefined =>
    symbol?.root && (productCalled(symbol.root, entry.catalogue)?.market.id ?? symbol.root);
  const monthIn = ({ symbol, text }: Named): NamedMonth | undefined =>
    symbol?.month ?? entry.catalogue.symbol(/^(\d{4}-\d\d)-01$/.exec(text)?.[1] ?? '')?.month;
  for (const other of others) {
    const [a, b] = [monthIn(first), monthIn(other)];
    const agrees =
      a && b ? sameMonth(a, b) && (marketOf(other) ?? marketOf(first)) === marketOf(first) : other.text === first.text;
    if (!agrees) throw entry.disagreement(other, first);
  }
}

/** The product that the row's columns and its symbol name, which has to be one. */
function productIn(entry: Entry, name: Named | undefined): Product | undefined {
  const { catalogue } = entry;
  const rootIn = (text: string): string =>
    productCalled(text, catalogue) ? text : (catalogue.symbol(text)?.root ?? text);
  const bare = entry.filled('contract').filter(({ text }) => !catalogue.symbol(text) && productCalled(text, catalogue));
  const cells = [...entry.filled('market'), ...entry.filled('underlying'), ...bare].map((cell) => ({
    ...cell,
    product: productCalled(rootIn(cell.text), catalogue),
  }));
  const root = name?.symbol?.root;
  const own = root === undefined ? undefined : productCalled(root, catalogue);
  const [first, ...others] = cells.filter(({ product }) => product);
  const rival = others.find(({ product }) => product?.market.id !== first?.product?.market.id);
  if (first && rival) throw entry.disagreement(rival, first);
  const sized = cells.find(({ product }) => product?.size)?.product;
  const [stated, unknown] = [sized ?? first?.product, cells.find(({ product }) => !product)];
  const product =
    own && stated
      ? {
          ...own,
          size: own.size ?? stated.size,
          exercise: own.exercise ?? stated.exercise,
          cash: own.cash ?? stated.cash,
        }
      : (own ?? stated);
  const market = (stated ?? own)?.market.id ?? unknown?.text ?? entry.columns.market;
  if (product && unknown)
    entry.notices.push(notice('unknown-product', { name: unknown.text, market: product.market.id }));
  if (market !== undefined) entry.derive('market', market, first ?? unknown ?? name);
  return product ?? (unknown || root || market === undefined ? undefined : productCalled(market, catalogue));
}

function strikeOf(entry: Entry, name: Named, market: Specification): number {
  const written = Number(name.symbol?.strike);
  if (!name.symbol?.isScaled) return written;
  const scales = [0, 1, 2, 3, 4, -1].map((power) => Number((written / 10 ** power).toPrecision(12)));
  const described = Number(entry.catalogue.symbol(entry.text('description'))?.strike);
  if (scales.includes(described)) return described;
  const level = entry.catalogue.priceLevel(market.id) ?? NaN;
  const strike = scales.find((one) => one < level * NEAR_THE_MONEY && one > level / NEAR_THE_MONEY);
  if (strike === undefined) {
    const remedy = `Add a column of strikes${Number.isNaN(level) ? `, or import the prices of ${market.id} first` : ''}.`;
    throw entry.failureAt(name.place, 'does not show where the decimal point of its strike is.', remedy);
  }
  if (strike !== written) entry.notices.push(notice('scaled-strike', { symbol: name.text, strike }));
  return strike;
}

function deriveOption(entry: Entry, name: Named, { market }: Product): void {
  const { right, expiry, strike: written = '' } = name.symbol ?? {};
  if (!right) return;
  const [[statedRight], [statedStrike]] = [entry.filled('right'), entry.filled('strike')];
  if (statedRight && !statedRight.text.toLowerCase().startsWith(right.charAt(0)))
    throw entry.disagreement(statedRight, name);
  entry.derive('right', right, name);
  const digitsOf = (text: string): string => text.replace(/\D/g, '').replace(/^0+|0+$/g, '');
  if (!statedStrike) entry.derive('strike', strikeOf(entry, name, market), name);
  // An exchange's symbol can drop the last digit of a strike such as 72.25.
  else if (!digitsOf(statedStrike.text).startsWith(digitsOf(written))) throw entry.disagreement(statedStrike, name);
  if (expiry !== undefined && !entry.text('expiry')) entry.derive('expiry', toIso(expiry), name);
}

/** A month whose year is in a column of its own: `Dec`, `Z` or `12`. */
function deriveMonth(entry: Entry): void {
  const [year] = entry.filled('year');
  const cell =
    year &&
    entry
      .filled('contract')
      .find(({ text }) => /^(?:\d\d?|\p{L}+)$/u.test(text) && !productCalled(text, entry.catalogue));
  if (!year || !cell) return;
  const byCode = cell.text.length === 1 ? MONTH_CODES.indexOf(cell.text.toUpperCase()) + 1 : 0;
  const name = MONTH_NAMES[(Number(cell.text) || (monthNamed(cell.text) ?? byCode)) - 1];
  if (name) entry.rewrite(cell.place, `${name} ${year.text}`);
}

/** A listed contract that is known only by its last day. */
function deriveFromExpiry(entry: Entry, name: Named | undefined, { market }: Product): void {
  const types = entry
    .filled('type')
    .map(({ text }) => text)
    .join(' ');
  if (/f(?:or)?w(?:ar)?d|swap|spread|average|asian|curve|phys|invent/i.test(types)) return;
  const [stated] = entry.filled('expiry');
  if (!name && stated && entry.catalogue.symbol(stated.text)?.month) {
    entry.derive('contract', stated.text, stated);
    return entry.derive('expiry', '', stated);
  }
  const date = name ? undefined : entry.date('expiry');
  const [day, source] = [date ? toDay(date) : name?.symbol?.expiry, name ?? stated];
  if (day === undefined || !source) return;
  const isOption = entry.text('right') !== '' || /call|put|\b[cp]\b/i.test(types);
  const month = entry.catalogue.contractExpiring(market.id, day, isOption);
  const cause = `is not the last day of a monthly ${market.id} ${isOption ? 'option' : 'future'}.`;
  if (month === undefined) throw entry.failureAt(source.place, cause, 'Name the contract, as in CLZ24.');
  entry.derive('contract', toIsoMonth(month), source);
}

/** Fills in the market, the contract and an option's terms from whichever cells have them. */
export function identify(entry: Entry): Product | undefined {
  deriveMonth(entry);
  const [name, ...others] = namesIn(entry);
  if (name) checkNamesAgree(entry, name, others);
  const product = productIn(entry, name);
  const { root, month, right, optionRoot } = name?.symbol ?? {};
  const own = root === undefined ? undefined : productCalled(root, entry.catalogue);
  const isPlain = !right && own?.market.id === entry.catalogue.market(root ?? '')?.id;
  const id = own?.market.id ?? root;
  const contract = month && !isPlain && (id ?? '') + MONTH_CODES.charAt(month.monthOfYear - 1) + month.yearDigits;
  entry.derive('contract', contract || (name?.text ?? ''), name);
  if (!product) return undefined;
  if (name) deriveOption(entry, name, product);
  if (!month && (!name || name.symbol)) deriveFromExpiry(entry, name, product);
  const { exercise, cash } = productCalled(optionRoot ?? '', entry.catalogue) ?? product;
  return { ...product, exercise: exercise ?? product.exercise, cash };
}
