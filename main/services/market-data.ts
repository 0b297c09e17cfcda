import { toDay, toIso, type IsoDate } from '../../shared/dates.ts';
import { Failure } from '../../shared/errors.ts';
import type { CurveModel } from '../quant/market/curve-model.ts';
import type { History } from '../quant/market/history.ts';
import { marketDataUpTo, type MarketData } from '../quant/market/market-data.ts';
import { consistently, type Db } from '../store/database.ts';
import { readMarket } from '../store/markets.ts';
import { readHistory } from '../store/quotes.ts';
import { readRates } from '../store/rates.ts';
import { curveModelOf, extensionsOf } from './models/curve-models.ts';
import { recordedDataOf } from './runs/snapshot.ts';

export interface MarketDataNeeds {
  readonly markets: readonly string[];
  /** Nothing after this date is included, so later imports leave the data's fingerprint as it was. */
  readonly upTo?: IsoDate;
  readonly calibrationIds?: readonly number[];
  /** A flat interest rate, in place of the workspace's. */
  readonly rate?: number;
  /** False leaves out the calibrations that extend the markets' curves. */
  readonly extended?: boolean;
}

function quotedHistory(db: Db, market: string, upTo: IsoDate | undefined): History {
  const history = readHistory(db, readMarket(db, market));
  const [first] = history.days;
  if (first === undefined) {
    throw new Failure('insufficient-data', `This workspace has no prices for ${market}.`, 'Import them first.');
  }
  if (upTo !== undefined && toDay(upTo) < first) {
    throw new Failure(
      'insufficient-data',
      `The prices of ${market} start on ${toIso(first)}, after ${upTo}.`,
      'Choose a later date.',
    );
  }
  return history;
}

const curveModels = (db: Db, ids: readonly number[]): Map<number, CurveModel> =>
  new Map([...new Set(ids)].map((id) => [id, curveModelOf(db, id)]));

export function loadMarketData(
  db: Db,
  { markets, upTo, calibrationIds = [], rate, extended = true }: MarketDataNeeds,
): MarketData {
  return consistently(db, () => {
    const quoted = [...new Set(markets)].map((market) => quotedHistory(db, market, upTo));
    const histories = new Map(quoted.map((history) => [history.market.id, history]));
    const extensions = new Map([...extensionsOf(db)].filter(([market]) => extended && histories.has(market)));
    const data = {
      histories,
      rates: { ...readRates(db), ...(rate !== undefined && { flat: rate, zeroCurves: [] }) },
      calibrations: curveModels(db, [...calibrationIds, ...extensions.values()]),
      extensions,
    };
    return upTo === undefined ? data : marketDataUpTo(data, toDay(upTo));
  });
}

/** The market data exactly as a saved run read it, whatever has been revised since. */
export function marketDataOfRun(db: Db, runId: number): MarketData {
  const { calibrationIds, ...recorded } = recordedDataOf(db, runId);
  return { ...recorded, calibrations: curveModels(db, calibrationIds) };
}
