import { required } from '../../../shared/domain/errors.ts';
import { noProgress } from '../../../shared/domain/progress.ts';
import { backtestTrials } from '../../quant/risk/backtest/walk.ts';
import { riskParts } from '../../quant/risk/parts.ts';
import type { Divisible } from '../../quant/threads.ts';
import type { Db } from '../../store/database.ts';
import { openDatabase } from '../../store/open.ts';
import { readStatedHistory } from '../../store/quotes.ts';
import type { Order } from '../context.ts';
import { withCalibrations } from '../market-data.ts';
import { PRICES } from './read-prices.ts';
import type { RecordedData } from './snapshot.ts';

const DIVISIBLE: readonly Divisible<never, never, unknown>[] = [backtestTrials, riskParts];

function withDatabase<Value>(workspace: string, work: (db: Db) => Value): Value {
  const db = openDatabase(workspace);
  try {
    return work(db);
  } finally {
    db.close();
  }
}

/** Prepares an assistant to answer the pieces of an order, each given by its index. */
export function takeOrder(workspace: string, { name, inputs, data, pieces }: Order): (piece: number) => unknown {
  if (name === PRICES)
    return (piece) => withDatabase(workspace, (db) => readStatedHistory(db, pieces[piece] as string));
  const work = required(
    DIVISIBLE.find((known) => known.name === name),
    name,
  );
  const answer = work.prepare(
    inputs as never,
    withDatabase(workspace, (db) => withCalibrations(db, data as RecordedData)),
  );
  return (piece) => answer(pieces[piece] as never, noProgress);
}
