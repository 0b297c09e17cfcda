import { required } from '../../../shared/domain/errors.ts';
import { noProgress } from '../../../shared/domain/progress.ts';
import { backtestTrials } from '../../quant/risk/backtest/walk.ts';
import { riskParts } from '../../quant/risk/parts.ts';
import type { Divisible } from '../../quant/threads.ts';
import { openDatabase } from '../../store/open.ts';
import type { Order } from '../context.ts';
import { withCalibrations } from '../market-data.ts';
import type { RecordedData } from './snapshot.ts';

const DIVISIBLE: readonly Divisible<never, never, unknown>[] = [backtestTrials, riskParts];

/** Prepares an assistant to answer the pieces of an order, each given by its index. */
export function takeOrder(workspace: string, { name, inputs, data, pieces }: Order): (piece: number) => unknown {
  const db = openDatabase(workspace);
  try {
    const work = required(
      DIVISIBLE.find((known) => known.name === name),
      name,
    );
    const answer = work.prepare(inputs as never, withCalibrations(db, data as RecordedData));
    return (piece) => answer(pieces[piece] as never, noProgress);
  } finally {
    db.close();
  }
}
