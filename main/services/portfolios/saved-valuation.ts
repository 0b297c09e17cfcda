import { attempt } from '../../../shared/domain/attempt.ts';
import type { ValuedPortfolio } from '../../../shared/domain/portfolios/portfolio.ts';
import { PROGRAM_VERSION } from '../../../shared/domain/version.ts';
import { hashOf } from '../../store/blobs.ts';
import { consistently, type Db } from '../../store/database.ts';
import { ledgerRevision } from '../../store/ledger-entries.ts';
import { listMarkets } from '../../store/markets.ts';
import { rowsHash } from '../../store/portfolios.ts';
import { listRuns } from '../../store/runs.ts';
import { readValuation, saveValuation, valuationState } from '../../store/valuations.ts';
import { marketDataState } from '../market-data.ts';
import { summaryOf } from './catalogue.ts';
import { valuePortfolio, type ValueRequest } from './value.ts';

/** A smaller portfolio is valued before anyone would notice. */
export const FEWEST_POSITIONS_SAVED = 2000;

/** Changes whenever the valuation could. It takes in every market, so that it need not know which are read. */
function stateOf(db: Db, id: number): string {
  const markets = listMarkets(db).map((market) => market.id);
  const calibrations = listRuns(db, { kind: 'calibration' }).map((run) => run.id);
  const held = [summaryOf(db, id), rowsHash(db, id), ledgerRevision(db, id)];
  return hashOf(JSON.stringify([PROGRAM_VERSION, held, marketDataState(db, markets), calibrations]));
}

function isCurrent(db: Db, id: number): boolean {
  const saved = valuationState(db, id);
  return saved !== undefined && saved === attempt(() => stateOf(db, id));
}

/** Saves what Portfolios opens with. It only spares a wait, so a failure here fails nothing else. */
export function keepValuation(db: Db, id: number): void {
  attempt(() => {
    const due = consistently(db, () =>
      summaryOf(db, id).count < FEWEST_POSITIONS_SAVED || isCurrent(db, id)
        ? undefined
        : ([stateOf(db, id), valuePortfolio(db, { id })] as const),
    );
    if (due) saveValuation(db, ...due);
  });
}

/** The saved valuation if nothing has changed since, and otherwise a new one. */
export function currentValuation(db: Db, request: ValueRequest): ValuedPortfolio {
  const { id, ...choices } = request;
  const isPlain = Object.values<unknown>(choices).every((choice) => choice === undefined);
  return consistently(
    db,
    () => (isPlain && isCurrent(db, id) ? readValuation(db, id) : undefined) ?? valuePortfolio(db, request),
  );
}
