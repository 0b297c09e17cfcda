import { mean } from '../../numerics/statistics.ts';
import { replayScenarios } from './historical.ts';
import { replayOn } from './replay.ts';
import type { Scheme } from './scheme.ts';
import { windowOf } from './window.ts';

const FEWEST_MOVES = 250;
const DECAY = 0.9;

export const filteredSimulation: Scheme = ({ past, book, settings }) => {
  const window = windowOf(past, book, { size: settings.window, atLeast: Math.min(settings.window, FEWEST_MOVES) });
  const replay = replayOn(book, window.markets, 'contracts');
  const squares = window.moves.map((move) => {
    const prices = book.prices.slice();
    replay(prices, move, 1, book.asOf);
    return book.pnl({ day: book.asOf, prices }) ** 2;
  });
  let today = mean(squares);
  if (today === 0) return replayScenarios(book, window, settings);
  const variances = squares.map((square) => {
    const before = today;
    today = DECAY * today + (1 - DECAY) * square;
    return before;
  });
  return replayScenarios(book, window, settings, ({ picks }) =>
    Float64Array.from(picks, (move) => Math.sqrt(today / variances[move]!)),
  );
};
