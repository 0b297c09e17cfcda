import type { RiskRequest } from '../../../shared/contract/risk.ts';
import { toDay, toIso, type IsoDate } from '../../../shared/domain/dates.ts';
import { notice, type Notice } from '../../../shared/domain/notices/index.ts';
import { calibrationsOf, marketsOf, type Position } from '../../../shared/domain/positions.ts';
import { describeLimit, limitsInForce } from '../../../shared/domain/risk/limits.ts';
import type { RiskInputs } from '../../../shared/domain/risk/run.ts';
import type { MarketData } from '../../quant/market/market-data.ts';
import type { Db } from '../../store/database.ts';
import { listLimits, listStressTests, readRiskSettings } from '../../store/risk-controls.ts';
import { datingMarkets, tradedBooks } from '../ledger/holdings.ts';
import { ledgerCurrency } from '../ledger/markets.ts';
import { heldOn } from '../ledger/open.ts';
import { loadMarketData } from '../market-data.ts';
import { summaryOf } from '../portfolios/catalogue.ts';
import { valuationDayOf } from '../portfolios/market-data.ts';
import { pricedMarkets, withoutUnpriced } from './unpriced.ts';

/** A portfolio as the workspace has it on a date, with all that its risk is measured by. */
export type RiskSetup = Omit<RiskInputs, 'previousPositions' | 'booked' | 'reported' | 'dataNotices' | 'olderFlags'> & {
  /** Those that set its date. A portfolio that holds nothing is measured on their prices. */
  readonly markets: readonly string[];
  /** Of limits that have ended with none in their place. */
  readonly lapsed: readonly Notice[];
  /** Why each position that is left out cannot be priced. */
  readonly unpriced?: readonly string[];
};

function limitsOn(db: Db, portfolioId: number, date: IsoDate): Pick<RiskSetup, 'limits' | 'lapsed'> {
  const all = listLimits(db, portfolioId).map(({ limit }) => limit);
  const limits = limitsInForce(all, date);
  const lapsed = all.flatMap(({ to = date, ...ended }) =>
    to < date && !limits.some((limit) => describeLimit(limit) === describeLimit(ended))
      ? notice('limit-lapsed', { limit: describeLimit(ended), to })
      : [],
  );
  return { limits, lapsed };
}

/** All of a setup but its positions, which are slow to read when there are many. */
export function controlsOf(
  db: Db,
  { portfolioId, asOf, settings, skipUnpriced, currency }: RiskRequest,
): Omit<RiskSetup, 'positions'> {
  const portfolio = summaryOf(db, portfolioId);
  const held = datingMarkets(db, portfolio, asOf);
  const markets = skipUnpriced ? pricedMarkets(db, held) : held;
  const saved = readRiskSettings(db, portfolioId);
  const day = valuationDayOf(db, markets, asOf);
  const own = portfolio.ledger ? ledgerCurrency(db, portfolio, day) : portfolio.currency;
  const { limits, lapsed } = limitsOn(db, portfolioId, toIso(day));
  const usual = currency && ledgerCurrency(db, portfolio, day);
  const isOther = currency !== usual;
  return {
    portfolio: { id: portfolioId, name: portfolio.name },
    asOf: toIso(day),
    markets,
    settings: settings ?? saved,
    limitSettings: saved,
    limits: isOther ? limits.map((limit) => ({ ...limit, currency: usual })) : limits,
    lapsed,
    currency: isOther ? currency : own,
    stressTests: listStressTests(db).map(({ test }) => test),
    ...(portfolio.ledger && { books: tradedBooks(db, portfolioId, day) }),
  };
}

export function setupOf(db: Db, request: RiskRequest): RiskSetup {
  const controls = controlsOf(db, request);
  const setup = { ...controls, positions: heldOn(db, summaryOf(db, request.portfolioId), toDay(controls.asOf)) };
  return request.skipUnpriced ? { ...setup, ...withoutUnpriced(db, setup.positions, setup.asOf) } : setup;
}

/** The prices and calibrations that a setup reads, with those of any other positions beside it. */
export function dataFor(db: Db, setup: Omit<RiskSetup, 'lapsed'>, others: readonly Position[] = []): MarketData {
  const { asOf, settings, limitSettings } = setup;
  const positions = [...setup.positions, ...others];
  return loadMarketData(db, {
    markets: [...(setup.positions.length > 0 ? [] : setup.markets), ...marketsOf(positions)],
    proxied: true,
    upTo: asOf,
    currency: setup.currency,
    otherCurrencies: setup.limits.flatMap(({ currency }) => currency ?? []),
    calibrationIds: [...calibrationsOf(positions), ...settings.calibrations, ...limitSettings.calibrations],
  });
}
