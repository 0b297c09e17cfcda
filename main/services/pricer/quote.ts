import { toIso, type IsoDate } from '../../../shared/domain/dates.ts';
import { Failure, required } from '../../../shared/domain/errors.ts';
import { valuesOf } from '../../../shared/domain/models/calibration.ts';
import { contractLabel } from '../../../shared/domain/months.ts';
import { QUADRATIC_MODELS, type Quote, type QuoteRequest } from '../../../shared/domain/pricer/quote.ts';
import { monthOn, parseContractName } from '../../files/contract-names.ts';
import type { Curve } from '../../quant/market/history.ts';
import { historyOf, marketCurveOn } from '../../quant/market/market-data.ts';
import { curveModel } from '../../quant/models/curve-model.ts';
import { bilinear, diagonal } from '../../quant/models/engine/dynamics.ts';
import { modelCalled } from '../../quant/models/registry.ts';
import { volatilitiesOf } from '../../quant/pricing/curve-derivatives/factor-noise.ts';
import { quoteOf } from '../../quant/pricing/curve-derivatives/quote/index.ts';
import { listedDeal, typedDeal } from '../../quant/pricing/curve-derivatives/quote/requested-deal.ts';
import type { SourcedVolatilities } from '../../quant/pricing/curve-derivatives/quote/requested-deal.ts';
import type { Db } from '../../store/database.ts';
import { findMarket, readMarket } from '../../store/markets.ts';
import { readRates } from '../../store/rates.ts';
import { listRuns } from '../../store/runs.ts';
import type { Context } from '../context.ts';
import { calibrationRun } from '../models/run-kind.ts';
import { marketDataOn } from '../portfolios/market-data.ts';
import { loadRun } from '../runs/load.ts';

const TYPED = 'Typed in';

function calibratedVolatilities(db: Db, id: number, market: string): SourcedVolatilities {
  const { result } = loadRun(db, calibrationRun, id);
  if (!QUADRATIC_MODELS.includes(result.settings.model) || result.market.id !== market) {
    throw new Failure(
      'invalid-input',
      `Calibration ${id} is of ${result.modelName} on ${result.market.id}, so it has no factor volatilities for ${market}.`,
      `Calibrate the quadratic or the residual model on ${market}, or take the volatilities from its history.`,
    );
  }
  // The residual is a random walk that moves every price alike, so to a derivative it is more noise in the level.
  const { spot, covariance } = modelCalled(result.settings.model).dynamics(valuesOf(result));
  const factors = [spot, ...diagonal(spot.map(() => 1)).slice(1, 3)];
  return {
    volatilities: volatilitiesOf((i, j) => bilinear(required(factors[i]), covariance, required(factors[j]))),
    source: `Calibration ${id}, fitted to ${result.to}`,
    model: curveModel(result, `calibration ${id}`),
  };
}

function lastTradingDay(db: Db, contract: string, market: string, curve: Curve): IsoDate {
  const name = parseContractName(contract, (symbol) => findMarket(db, symbol) !== undefined);
  if (name?.kind !== 'month' || (name.root !== undefined && findMarket(db, name.root)?.id !== market)) {
    throw new Failure(
      'invalid-input',
      `“${contract}” is not a contract of ${market}.`,
      'Give a month, such as 2025-12.',
    );
  }
  const month = monthOn(name, curve.day);
  const expiry = curve.expiries[curve.months.indexOf(month)];
  if (expiry !== undefined) return toIso(expiry);
  const [first, last] = [curve.months.at(0), curve.months.at(-1)].map((end) => contractLabel(required(end)));
  throw new Failure(
    'insufficient-data',
    `${market} ${contractLabel(month)} is not quoted on ${toIso(curve.day)}, when the contracts run from ${first} to ${last}.`,
    'Choose a quoted contract, or give a delivery date.',
  );
}

export function quote(request: QuoteRequest, { db, progress }: Context): Quote {
  const { curve, volatilities, simulation, rate, contract } = request;
  if (curve.kind === 'typed') {
    if (volatilities.kind !== 'typed') {
      throw new Failure(
        'invalid-request',
        'A typed curve has no history.',
        'Type its volatilities and correlations too.',
      );
    }
    const given = { volatilities: volatilities.values, source: TYPED };
    return quoteOf(typedDeal(request, curve, given, rate ?? readRates(db).flat), simulation, undefined, progress);
  }

  const market = readMarket(db, curve.market).id;
  const calibrationIds = listRuns(db, { kind: 'calibration' }).flatMap(({ id, subject }) =>
    subject === market ? [id] : [],
  );
  const { data, asOf } = marketDataOn(db, { markets: [market], calibrationIds, asOf: curve.asOf, rate });
  const delivery =
    contract === undefined
      ? request.delivery
      : lastTradingDay(db, contract, market, marketCurveOn(data, market, asOf).curve);
  const given =
    volatilities.kind === 'history'
      ? volatilities
      : volatilities.kind === 'typed'
        ? { volatilities: volatilities.values, source: TYPED }
        : calibratedVolatilities(db, volatilities.id, market);
  const deal = listedDeal({ ...request, delivery }, { data, market, asOf }, given);
  return quoteOf(
    deal,
    simulation,
    { calibrations: [...data.calibrations.values()], history: historyOf(data, market) },
    progress,
  );
}
