import type { RiskRequest } from '../../../shared/contract/risk.ts';
import { toDay } from '../../../shared/domain/dates.ts';
import { marketsOf, type Position } from '../../../shared/domain/positions.ts';
import type { Analysis } from '../../../shared/domain/risk/analyses.ts';
import { exposureOf, type Exposure } from '../../quant/risk/exposure.ts';
import { pastOf, type Past } from '../../quant/risk/schemes/past.ts';
import { consistently, type Db } from '../../store/database.ts';
import { lastMade } from '../memory.ts';
import { snapshotOf } from '../runs/snapshot.ts';
import { dataFor, situationOf, type Situation } from './situation.ts';

/** Questions come in series on the same prices. */
const lastPast = lastMade<Past>();

/** Puts a question to a portfolio as it now stands. `others` are positions that the question brings with it. */
export function analyse<Answer>(
  db: Db,
  request: RiskRequest,
  others: readonly Position[],
  answer: (exposure: Exposure, situation: Situation) => Answer,
): Analysis & Answer {
  const { situation, data } = consistently(db, () => {
    const read = situationOf(db, request);
    return { situation: read, data: dataFor(db, read, others) };
  });
  const exposure = exposureOf(
    lastPast(db, snapshotOf(data).manifest.hash, () => pastOf(data)),
    situation.positions,
    toDay(situation.asOf),
  );
  return {
    asOf: situation.asOf,
    markets: marketsOf(situation.positions),
    currency: exposure.book.currency,
    simulated: [...data.histories.values()].some(({ market }) => market.simulated),
    ...answer(exposure, situation),
  };
}
