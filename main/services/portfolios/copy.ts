import type { IsoDate } from '../../../shared/domain/dates.ts';
import type { Position } from '../../../shared/domain/positions.ts';
import { pricePortfolio } from '../../quant/pricing/price-portfolio.ts';
import { rollingLadder } from '../../quant/pricing/rolling-ladder.ts';
import { transaction, type Db } from '../../store/database.ts';
import { createPortfolio } from '../../store/portfolios.ts';
import { listLimits, readRiskSettings, saveRiskSettings, setLimit } from '../../store/risk-controls.ts';
import { heldPortfolio } from '../ledger/holdings.ts';
import { marketDataFor } from './market-data.ts';

interface CopyRequest {
  readonly id: number;
  readonly name: string;
  readonly rolling: boolean;
  readonly asOf?: IsoDate;
}

function rollingPositions(db: Db, positions: readonly Position[], date: IsoDate | undefined): Position[] {
  const { data, asOf } = marketDataFor({ db }, positions, date);
  return rollingLadder(pricePortfolio(positions, data, asOf));
}

/** Returns the copy's id. A rolling copy is for backtests and has no books, so it takes the settings but no limits. */
export function copyPortfolio(db: Db, { id, name, rolling, asOf }: CopyRequest): number {
  const { positions } = heldPortfolio(db, id, asOf);
  const copied = rolling ? rollingPositions(db, positions, asOf) : positions;
  return transaction(db, () => {
    const copy = createPortfolio(db, name, copied);
    saveRiskSettings(db, copy, readRiskSettings(db, id));
    if (!rolling) for (const { limit } of listLimits(db, id)) setLimit(db, copy, limit);
    return copy;
  });
}
