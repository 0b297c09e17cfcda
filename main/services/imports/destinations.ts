import { Failure } from '../../../shared/domain/errors.ts';
import { countOf } from '../../../shared/domain/format.ts';
import type { ImportOptions } from '../../../shared/domain/imports/options.ts';
import { builtInMarket, builtInMarketCalled } from '../../../shared/domain/markets/built-in.ts';
import type { Specification } from '../../../shared/domain/specifications.ts';
import type { NamedSeries } from '../../files/layouts/layout.ts';
import type { Notes } from '../../files/notes.ts';
import { Question } from '../../files/question.ts';
import { hasPrices, type Reading } from '../../files/read-files.ts';
import type { Db } from '../../store/database.ts';
import { findMarket, findOrDraftMarket, readMarket } from '../../store/markets.ts';
import { modelledOn } from '../markets/specifications.ts';

/** A market, and what the files hold for it. Each reading keeps only that market's series. */
export interface Destination {
  readonly market: Specification;
  readonly readings: Reading[];
}

/** Stands for the symbol of series that have none. */
const UNNAMED = '';
/** With more than this many products, the user surely wants only some. */
const FEW_PRODUCTS = 12;

const symbolOf = ({ name }: NamedSeries): string => name.root ?? UNNAMED;
const symbolsIn = (series: readonly NamedSeries[]): string[] => [...new Set(series.map(symbolOf))];
const listed = (symbols: readonly string[]): string =>
  symbols.length > FEW_PRODUCTS ? countOf(symbols.length, 'product') : symbols.filter(Boolean).join(', ');

function soleSymbol(symbols: readonly string[]): string | undefined {
  const [only, another] = symbols.filter(Boolean);
  return another === undefined ? only : undefined;
}

/** Ids that in a title are more often a time zone or a foreign word. */
const ALSO_WORDS = ['CT', 'LE', 'SI', 'CC'];

/** The first built-in market that the captions name, by the longest phrase: `Brent crude oil` is not `crude oil`. */
export function marketInCaptions(captions: readonly string[]): Specification | undefined {
  for (const caption of captions) {
    const words = caption.split(/[^A-Za-z]+/).filter(Boolean);
    for (const start of words.keys()) {
      for (const length of [3, 2, 1]) {
        const phrase = words.slice(start, start + length).join(' ');
        const id = phrase.toUpperCase();
        const market =
          phrase.length > 2 ? builtInMarketCalled(phrase) : ALSO_WORDS.includes(id) ? undefined : builtInMarket(id);
        if (market) return market;
      }
    }
  }
  return undefined;
}

/** Decides which of the files' products are imported, and into which markets. */
class Router {
  private readonly db: Db;
  private readonly options: ImportOptions;
  private readonly notes: Notes;
  private readonly known = new Map<string, Specification | undefined>();
  readonly destinations = new Map<string, Destination>();
  /** The market id of each symbol that is taken. */
  readonly routes = new Map<string, string>();

  constructor(db: Db, options: ImportOptions, notes: Notes) {
    this.db = db;
    this.options = options;
    this.notes = notes;
  }

  private marketOf(symbol: string): Specification | undefined {
    if (!this.known.has(symbol)) this.known.set(symbol, symbol === UNNAMED ? undefined : findMarket(this.db, symbol));
    return this.known.get(symbol);
  }

  private idOf(name: string): string {
    return this.marketOf(name)?.id ?? name.toUpperCase();
  }

  /** An exchange's own symbol can be another market's alias, so among many products an exact match stands alone. */
  private symbolsFor(name: string, symbols: readonly string[]): string[] {
    const matches = symbols.filter((symbol) => this.idOf(symbol) === this.idOf(name));
    if (symbols.length <= FEW_PRODUCTS || matches.length < 2) return matches;
    if (matches.includes(name.toUpperCase())) return [name.toUpperCase()];
    throw new Question(
      'products',
      `Several products could be ${name}: ${listed(matches)}.`,
      'Choose one with --product.',
    );
  }

  /** Whether a symbol is plainly some other market's. */
  private contradicts(symbol: string, id: string): boolean {
    const named = this.marketOf(symbol);
    return (
      named !== undefined && named.id !== id && builtInMarket(named.id) !== undefined && builtInMarket(id) !== undefined
    );
  }

  choose(symbols: readonly string[]): readonly string[] {
    const { market, products } = this.options;
    const absent = (name: string): never => {
      throw new Question(
        'products',
        `The files hold ${listed(symbols) || 'no named product'}, and not ${name}.`,
        'Check the name, or pick a product with --product.',
      );
    };
    if (products?.length) {
      const chosen = products.flatMap((name) => {
        const matches = this.symbolsFor(name, symbols);
        return matches.length > 0 ? matches : absent(name);
      });
      if (market === undefined || products.length === 1) return chosen;
      throw new Failure(
        'invalid-input',
        `${listed(products)} cannot all go into the one market ${market}.`,
        'Choose one product, or leave the market out.',
      );
    }
    if (market === undefined) {
      if (symbols.length <= FEW_PRODUCTS && !products) return symbols;
      throw new Question(
        'products',
        `The files hold ${listed(symbols)}, so those to import have to be chosen.`,
        'Name them, as in --product CL,NG.',
      );
    }
    const matches = [...this.symbolsFor(market, symbols), ...symbols.filter((symbol) => symbol === UNNAMED)];
    if (matches.length > 0) return matches;
    const [only = UNNAMED, another] = symbols;
    return another === undefined && !this.contradicts(only, this.idOf(market)) ? symbols : absent(market);
  }

  /** A new market starts from the one the user names, or else from the one that the file's symbol stands for. */
  private marketNamed(name: string, source: Specification | undefined): Specification {
    const existing = this.marketOf(name);
    if (existing) return existing;
    const draft = findOrDraftMarket(this.db, name);
    this.notes.relevant.add('like');
    const model = this.options.like === undefined ? source : readMarket(this.db, this.options.like);
    if (!model) return draft;
    // Another product's prices may lie anywhere.
    return { ...modelledOn(model, draft.id), priceRange: model === source ? model.priceRange : null };
  }

  /** `symbol` is that of the sheet's other series or of a table of expiries, which says more than any caption. */
  private marketOfUnnamed(reading: Reading, symbol: string | undefined): Specification {
    const { market } = this.options;
    const named = symbol ? this.marketOf(symbol) : marketInCaptions(reading.captions);
    const name = market ?? symbol ?? named?.id;
    if (name === undefined) {
      throw new Question(
        'market',
        `${reading.label} does not say which market it is for.`,
        'Name the market, as in --market CL.',
      );
    }
    if (!symbol && named && (market === undefined || this.contradicts(named.id, this.idOf(market)))) {
      const code = market === undefined ? 'market-from-title' : 'market-against-title';
      this.notes.warn(code, { sheet: reading.label, name: named.name, market: this.idOf(name) });
    }
    return this.marketNamed(name, named);
  }

  private add(market: Specification, reading: Reading, symbol: string): void {
    const series = reading.series.filter((one) => symbolOf(one) === symbol);
    const destination = this.destinations.get(market.id) ?? { market, readings: [] };
    destination.readings.push({ ...reading, series });
    this.destinations.set(market.id, destination);
  }

  route(reading: Reading, chosen: ReadonlySet<string>, tableSymbol?: string): void {
    const symbols = symbolsIn(reading.series);
    for (const symbol of symbols.filter((one) => chosen.has(one))) {
      const market =
        symbol === UNNAMED
          ? this.marketOfUnnamed(reading, soleSymbol(symbols) ?? tableSymbol)
          : this.marketNamed(this.options.market ?? symbol, this.marketOf(symbol));
      this.routes.set(symbol, market.id);
      this.add(market, reading, symbol);
    }
  }

  /** A table of expiries that comes with prices serves those prices' markets. */
  attach(table: Reading): void {
    const symbols = symbolsIn(table.series);
    const [sole, another] = this.destinations.values();
    let isUsed = false;
    for (const symbol of symbols) {
      const own = this.destinations.get(this.routes.get(symbol) ?? this.idOf(symbol));
      const mustBeSole =
        sole &&
        !another &&
        symbols.length === 1 &&
        ![sole.market.id, ...this.routes.keys()].some((other) => this.contradicts(symbol, this.idOf(other)));
      const destination = own ?? (mustBeSole ? sole : undefined);
      if (destination) this.add(destination.market, table, symbol);
      isUsed ||= destination !== undefined;
    }
    if (isUsed) return;
    throw new Failure(
      'invalid-input',
      `${table.label} has the expiries of ${listed(symbols) || 'no named market'}, but the prices are for ${[...this.destinations.keys()].join(', ')}.`,
      'Import it on its own, or with the prices that it belongs to.',
    );
  }
}

export interface Routing {
  readonly destinations: readonly Destination[];
  /** The market id of each symbol that is taken. */
  readonly routes: ReadonlyMap<string, string>;
}

export function routeToMarkets(db: Db, readings: readonly Reading[], options: ImportOptions, notes: Notes): Routing {
  const router = new Router(db, options, notes);
  const priced = readings.filter(({ series }) => series.some(hasPrices));
  const tables = readings.filter(({ series }) => series.length > 0 && !series.some(hasPrices));
  const leading = priced.length > 0 ? priced : tables;
  const symbols = symbolsIn(leading.flatMap(({ series }) => series));
  const chosen = new Set(symbols.length > 0 ? router.choose(symbols) : []);
  const tableSymbol = soleSymbol(symbolsIn(tables.flatMap(({ series }) => series)));
  for (const reading of leading) router.route(reading, chosen, tableSymbol);
  if (leading === priced) for (const table of tables) router.attach(table);
  const others = symbols.filter((symbol) => !chosen.has(symbol));
  if (others.length > 0) notes.warn('products-left-out', { products: listed(others) });
  return { destinations: [...router.destinations.values()], routes: router.routes };
}
