import { buildHistory, curveAt, type History, type Quote } from '../../main/quant/market/history.ts';

/** A history with each quote changed, or dropped where `change` gives `[]`. */
export function withQuotes(history: History, change: (quote: Quote) => Quote | never[]) {
  const quotes = [...history.days.keys()].flatMap((index) => {
    const { day, months, expiries, settles } = curveAt(history, index);
    return [...months].flatMap((month, place) =>
      change({ day, month, expiry: expiries[place], settle: settles[place] }),
    );
  });
  return buildHistory(history.market, quotes);
}
