import { toDay, toIso, type Day, type IsoDate } from '../../shared/domain/dates.ts';
import { Failure } from '../../shared/domain/errors.ts';
import type { Rates } from '../../shared/domain/rates.ts';
import type { Specification } from '../../shared/domain/specifications.ts';
import type { CurveModel } from '../quant/market/curve-model.ts';
import { routesBetween } from '../quant/market/exchange-rates.ts';
import type { History } from '../quant/market/history.ts';
import { marketDataUpTo, type MarketData } from '../quant/market/market-data.ts';
import { consistently, type Db } from '../store/database.ts';
import { readMarket } from '../store/markets.ts';
import { priceSourceOf, quotedMarkets, readHistory, readRecentHistory, readTradingDays } from '../store/quotes.ts';
import { quotedPairs, ratesState, readExchangeHistory, readRates } from '../store/rates.ts';
import { readSurfaces, surfacesState } from '../store/surfaces.ts';
import { curveModelOf, extensionsOf } from './models/curve-models.ts';
import { recordedDataOf, type RecordedData } from './runs/snapshot.ts';

export interface MarketDataNeeds {
  readonly markets: readonly string[];
  /** Nothing after this date is included, so later imports leave the data's fingerprint as it was. */
  readonly upTo?: IsoDate;
  /** Earlier prices may be left unread. */
  readonly from?: Day;
  readonly calibrationIds?: readonly number[];
  /** A flat interest rate, in place of the workspace's. */
  readonly rate?: number;
  /** What to report in, if not the currency that the markets suggest. */
  readonly currency?: string;
  /** Any that amounts are converted to besides. */
  readonly otherCurrencies?: readonly string[];
  /** False leaves out the calibrations that extend the markets' curves. */
  readonly extended?: boolean;
  /** True adds the markets that these name as their proxies. */
  readonly proxied?: boolean;
}

function historyFor(db: Db, market: Specification, from?: Day, upTo?: IsoDate): History {
  const days = readTradingDays(db, market.id);
  const last = upTo === undefined ? Infinity : toDay(upTo);
  const [first = Infinity] = days;
  if (last < first) {
    throw new Failure(
      'insufficient-data',
      `The prices of ${market.id} start on ${toIso(first)}, after ${toIso(last)}.`,
      'Choose a later date.',
    );
  }
  if (from === undefined) return readHistory(db, market);
  return readRecentHistory(db, market, days.filter((day) => day >= from && day <= last).length, last);
}

const curveModels = (db: Db, ids: readonly number[]): Map<number, CurveModel> =>
  new Map([...new Set(ids)].map((id) => [id, curveModelOf(db, id)]));

const specificationsOf = (db: Db, markets: readonly string[]): Specification[] =>
  [...new Set(markets)].map((market) => readMarket(db, market));

/** The curves of some currencies, and the histories that lead from any of them to another. */
function ratesFor(db: Db, currencies: readonly string[], flat: number | undefined): Rates {
  const stored = readRates(db);
  const quoted = currencies.length > 1 ? quotedPairs(db) : [];
  const pairs = [...quoted, ...stored.exchange];
  const used = new Set(currencies.flatMap((from) => currencies.flatMap((to) => routesBetween(pairs, from, to).flat())));
  const exchangeHistories = quoted.filter((pair) => used.has(pair)).map((pair) => readExchangeHistory(db, pair));
  if (flat !== undefined) return { flat, zeroCurves: [], exchange: stored.exchange, exchangeHistories };
  const zeroCurves = stored.zeroCurves.filter(({ currency }) => !currency || currencies.includes(currency));
  return { ...stored, zeroCurves, exchangeHistories };
}

/** The markets, and then those of their proxies that have prices by a date. */
function withQuotedProxies(db: Db, markets: readonly string[], upTo?: IsoDate): string[] {
  const last = upTo === undefined ? Infinity : toDay(upTo);
  const proxies = specificationsOf(db, markets).flatMap(({ proxy }) => proxy ?? []);
  const firstDays = new Map(quotedMarkets(db).map(({ id, firstDay }) => [id, firstDay]));
  const hasPrices = (proxy: string): boolean => (firstDays.get(priceSourceOf(db, proxy)) ?? NaN) <= last;
  return [...markets, ...proxies.filter(hasPrices)];
}

export function loadMarketData(db: Db, needs: MarketDataNeeds): MarketData {
  const { upTo, calibrationIds = [], rate, currency, otherCurrencies = [], extended = true } = needs;
  return consistently(db, () => {
    const markets = specificationsOf(db, needs.proxied ? withQuotedProxies(db, needs.markets, upTo) : needs.markets);
    const extensions = new Map(
      [...extensionsOf(db)].filter(([id]) => extended && markets.some((market) => market.id === id)),
    );
    const calibrations = curveModels(db, [...calibrationIds, ...extensions.values()]);
    // A model filters its factors through the whole history.
    const modelled = new Set([...calibrations.values()].map((model) => model.market));
    const histories = new Map(
      markets.map((market) => [
        market.id,
        historyFor(db, market, modelled.has(market.id) ? undefined : needs.from, upTo),
      ]),
    );
    const surfaces = new Map(
      markets.flatMap(({ id }) => {
        const found = readSurfaces(db, id);
        return found ? [[id, found] as const] : [];
      }),
    );
    const rates = ratesFor(
      db,
      [...new Set([...markets.map((market) => market.currency), currency ?? [], otherCurrencies].flat())],
      rate,
    );
    const data = { histories, surfaces, rates, currency, calibrations, extensions };
    return upTo === undefined ? data : marketDataUpTo(data, toDay(upTo));
  });
}

/** For each part of the market data, a value that changes whenever `loadMarketData` could give another. No price is read. */
export function marketDataState(db: Db, held: readonly string[]): Record<keyof MarketData, unknown> {
  const markets = withQuotedProxies(db, held);
  const sources = markets.map((market) => priceSourceOf(db, market));
  const revisions = quotedMarkets(db).filter(({ id }) => sources.includes(id));
  return {
    histories: [revisions, specificationsOf(db, [...markets, ...sources])],
    surfaces: markets.map((market) => surfacesState(db, market)),
    rates: ratesState(db),
    // It comes with the request.
    currency: null,
    // They are saved runs, which never change.
    calibrations: null,
    extensions: [...extensionsOf(db)],
  };
}

export function withCalibrations(db: Db, { calibrationIds, ...recorded }: RecordedData): MarketData {
  return { ...recorded, calibrations: curveModels(db, calibrationIds) };
}

/** The market data exactly as a saved run read it, whatever has been revised since. */
export const marketDataOfRun = (db: Db, runId: number): MarketData => withCalibrations(db, recordedDataOf(db, runId));
