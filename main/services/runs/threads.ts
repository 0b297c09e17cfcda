import { once } from '../../../shared/domain/cache.ts';
import { required } from '../../../shared/domain/errors.ts';
import { oneThread, type Threads } from '../../quant/threads.ts';
import type { Context } from '../context.ts';
import type { RecordedData } from './snapshot.ts';

export function threadsOf({ assistants }: Context): Threads {
  if (!assistants) return oneThread;
  return (work, { inputs, data, pieces, isLong }, progress) => {
    // A calibration holds functions, which cannot be copied to a thread, so an assistant reads it from the workspace.
    const { calibrations, ...plain } = data;
    const sent: RecordedData = { ...plain, calibrationIds: [...calibrations.keys()] };
    const prepared = once(() => work.prepare(inputs, data));
    const order = { name: work.name, inputs, data: sent, pieces, isLong, isSlowToCompile: work.isSlowToCompile };
    return assistants(order, (piece, advance) => prepared()(required(pieces[piece]), advance), progress);
  };
}
