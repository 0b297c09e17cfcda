import { headingKey } from '../headings.ts';
import type { Entry } from './entry.ts';
import { spelledOut, statusOf } from './words.ts';

/** An order stands for as much of it as was filled, even if the rest was cancelled. */
export function isCancelled(entry: Entry): boolean {
  const cells = entry.filled('status').map((cell) => {
    return { ...cell, status: statusOf(spelledOut(cell.text, entry.headingAt(cell.place))) };
  });
  const cancelled = cells.find(({ status }) => status === 'cancelled');
  const filled = entry.number('filled');
  if (filled !== undefined) return filled === 0 || /bust|void|revers|delet/i.test(cancelled?.text ?? '');
  if (cancelled || (entry.columns.places.has('filled') && cells.length === 0)) return true;
  const isClosedOut = (text: string): boolean =>
    /^closed$/i.test(text) && entry.text('closingPrice') + entry.text('exitPrice') !== '';
  const unclear = cells.find(({ status, text }) => status !== 'stands' && !isClosedOut(text));
  if (!unclear) return false;
  const remedy = `Say which, as in --map "${entry.headingAt(unclear.place)}:${unclear.text}=live" or =cancelled.`;
  throw entry.failureAt(unclear.place, 'does not say whether the position counts.', remedy);
}

/** Statements list a position and then its lots, or an order and then its fills. The first of these that occurs is read. */
const LEVELS = ['summary', 'execution', 'order', 'trade', 'lot'];

export function repeatsOthers(entry: Entry): boolean {
  const level = headingKey(entry.text('detail'));
  const read = LEVELS.find((one) => entry.columns.levels.includes(one));
  if (level === '' || level === read) return false;
  if (LEVELS.includes(level) || /summary$|^closedlots?$|^washsale/.test(level)) return true;
  throw entry.failure('detail', 'is not a known kind of row.');
}
