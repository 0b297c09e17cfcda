import { partOf, type Progress } from '../../shared/domain/progress.ts';
import type { MarketData } from './market/market-data.ts';

/**
 * Independent pieces of one calculation. An answer depends on the inputs, the data and its own piece alone, so it is
 * the same whichever thread gives it. Inputs, pieces and answers are plain data, to be copied between threads.
 */
export interface Divisible<Inputs, Piece, Answer> {
  /** As `services/runs/assist.ts` lists it. */
  readonly name: string;
  /** It runs so much code that a new thread keeps a second core busy for seconds, compiling it. */
  readonly isSlowToCompile?: boolean;
  /** Each thread calls this once. */
  prepare(inputs: Inputs, data: MarketData): (piece: Piece, progress: Progress) => Answer;
}

/** The answers, in the order of the pieces, which are taken up in that order. Work that `isLong` is shared at once. */
export type Threads = <Inputs, Piece, Answer>(
  work: Divisible<Inputs, Piece, Answer>,
  given: { inputs: Inputs; data: MarketData; pieces: readonly Piece[]; isLong?: boolean },
  progress: Progress,
) => Answer[];

export const oneThread: Threads = (work, { inputs, data, pieces }, progress) => {
  const answer = work.prepare(inputs, data);
  return pieces.map((piece, i) => answer(piece, partOf(progress, i / pieces.length, (i + 1) / pieces.length)));
};
