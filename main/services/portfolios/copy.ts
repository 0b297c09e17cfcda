import type { IsoDate } from '../../../shared/dates.ts';
import { bookOn } from '../../quant/pricing/open-book.ts';
import { rollingLadder } from '../../quant/pricing/rolling-ladder.ts';
import type { Db } from '../../store/database.ts';
import { createPortfolio, readPortfolio } from '../../store/portfolios.ts';
import { marketDataFor } from './market-data.ts';

interface CopyRequest {
  readonly id: number;
  readonly name: string;
  readonly rolling: boolean;
  readonly asOf?: IsoDate;
}

/** Returns the copy's id. */
export function copyPortfolio(db: Db, { id, name, rolling, asOf }: CopyRequest): number {
  const { positions } = readPortfolio(db, id);
  if (!rolling) return createPortfolio(db, name, positions);
  const { data, asOf: day } = marketDataFor({ db }, positions, asOf);
  return createPortfolio(db, name, rollingLadder(bookOn(positions, data)(day), data));
}
