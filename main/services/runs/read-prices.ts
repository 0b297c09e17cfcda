import { required } from '../../../shared/domain/errors.ts';
import { partOf } from '../../../shared/domain/progress.ts';
import { sum } from '../../quant/numerics/statistics.ts';
import { readMarket } from '../../store/markets.ts';
import { CACHED_QUOTES, isHistoryKept, keepHistory, quotedMarkets, readStatedHistory } from '../../store/quotes.ts';
import type { QuotedMarket } from '../../store/quotes.ts';
import type { Context } from '../context.ts';

/** Fewer are read before an assistant has started. */
const QUOTES_WORTH_SHARING = 3_000_000;

const quotesIn = (markets: readonly QuotedMarket[]): number => sum(markets.map(({ quoteCount }) => quoteCount));

export const PRICES = 'prices';

/** Gives what `work` gives. Meanwhile assistants read the long histories that this thread will need and does not hold. */
export function whileReadingPrices<Value>(
  context: Context,
  markets: readonly string[],
  work: () => Value,
  fewestQuotes = QUOTES_WORTH_SHARING,
): Value {
  const { db, assistants, progress } = context;
  const quoted = quotedMarkets(db).filter(({ id }) => markets.includes(id));
  if (!assistants || quotesIn(quoted) < fewestQuotes || quotesIn(quoted) > CACHED_QUOTES) return work();
  const unread = quoted.filter(({ id }) => !isHistoryKept(db, readMarket(db, id)));
  if (quotesIn(unread) < fewestQuotes) return work();
  // This thread always takes the first piece.
  const pieces = [null, ...unread.map(({ id }) => id)];
  const [value, ...histories] = assistants<unknown>(
    { name: PRICES, inputs: null, data: null, pieces, isLong: true },
    (piece) => (piece === 0 ? work() : readStatedHistory(db, required(pieces[piece]))),
    partOf(progress, 0, 0),
  );
  for (const read of histories as ReturnType<typeof readStatedHistory>[]) keepHistory(db, read);
  return value as Value;
}
