import { toDay, toIso, type Day } from '../../../shared/domain/dates.ts';
import { required } from '../../../shared/domain/errors.ts';
import { builtInMarket } from '../../../shared/domain/markets/built-in.ts';
import type { ContractDates, Coverage, MarketSummary } from '../../../shared/domain/markets/summaries.ts';
import { isStrip } from '../../../shared/domain/maturities.ts';
import { monthOf, toIsoMonth } from '../../../shared/domain/months.ts';
import type { Specification } from '../../../shared/domain/specifications.ts';
import { calendarOf } from '../../quant/market/calendar.ts';
import type { ContractSeries } from '../../quant/market/contract-series.ts';
import { acceptedFlags, reopenFlags } from '../../store/accepted-flags.ts';
import { transaction, type Db } from '../../store/database.ts';
import { deleteSpecification, listMarkets, readMarket } from '../../store/markets.ts';
import { deletePortfolio, findPortfolio, portfoliosUsing } from '../../store/portfolios.ts';
import { deleteQuotes, quotedMarkets, statedExpiries, type QuotedMarket } from '../../store/quotes.ts';
import { readLiveSeries } from '../../store/series.ts';
import { deleteSurfaces } from '../../store/surfaces.ts';
import type { Context } from '../context.ts';

export function quotedMarket(db: Db, id: string): QuotedMarket | undefined {
  return quotedMarkets(db).find((quoted) => quoted.id === id);
}

export const isConstantMaturity = (db: Db, id: string): boolean => quotedMarket(db, id)?.constantMaturity ?? false;

function coverageOf(market: Specification, quoted: QuotedMarket, today: Day): Coverage {
  const { firstDay, lastDay, dayCount, contractCount, quoteCount, constantMaturity } = quoted;
  const daysBehind = market.simulated ? null : calendarOf(market).businessDays(lastDay + 1, today - 1).length;
  const dates = { firstDate: toIso(firstDay), lastDate: toIso(lastDay) };
  return { ...dates, dayCount, contractCount, quoteCount, constantMaturity, daysBehind };
}

/** Markets with real prices come first, then simulated ones, then those with no prices. */
export function marketSummaries({ db, now }: Context): MarketSummary[] {
  const today = toDay(now().slice(0, 10));
  const quoted = new Map(quotedMarkets(db).map((prices) => [prices.id, prices]));
  const rank = ({ market, prices }: MarketSummary): number => (prices ? Number(market.simulated) : 2);
  return listMarkets(db)
    .map((market) => {
      const prices = quoted.get(market.id);
      return { market, builtIn: !!builtInMarket(market.id), prices: prices ? coverageOf(market, prices, today) : null };
    })
    .sort((a, b) => rank(a) - rank(b));
}

export function contractDates(db: Db, market: Specification, year: number): ContractDates[] {
  const stated = statedExpiries(db, market.id);
  const calendar = calendarOf(market, stated);
  const months = Array.from({ length: 12 }, (_, i) => monthOf(year, i + 1));
  return months.flatMap((month): ContractDates[] => {
    const contract = toIsoMonth(month);
    const source = stated.has(month) ? 'imported' : contract in market.expiryExceptions ? 'exception' : 'rule';
    if (source === 'rule' && !(calendar.hasExpiryRule && calendar.isListed(month))) return [];
    const option = calendar.optionExpiryOf(month);
    const optionExpiry = option === undefined ? null : toIso(option);
    return [{ contract, expiry: toIso(calendar.expiryOf(month)), optionExpiry, source }];
  });
}

/** Deletes a market's prices and surfaces. Its specification goes too, unless a portfolio that stays depends on it. */
export function deleteMarket(db: Db, name: string, withPortfolios: boolean): void {
  transaction(db, () => {
    const { id } = readMarket(db, name);
    const portfolios = portfoliosUsing(db, id);
    if (withPortfolios) for (const portfolio of portfolios) deletePortfolio(db, required(findPortfolio(db, portfolio)));
    if (withPortfolios || portfolios.length === 0) deleteSpecification(db, id);
    reopenFlags(db, id, acceptedFlags(db, id));
    deleteSurfaces(db, id);
    deleteQuotes(db, id);
  });
}

/** Undefined unless the market quotes strips, and so has a history that is derived from its quotes. */
export function quotedProducts(db: Db, market: Specification): ContractSeries[] | undefined {
  const series = market.delivery ? readLiveSeries(db, market.id) : [];
  return series.some(({ maturity }) => isStrip(maturity)) ? series : undefined;
}
