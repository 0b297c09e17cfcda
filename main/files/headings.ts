import type { RawCell, Row } from './sheet.ts';

const list = (words: string): readonly string[] => words.split(/,\s*/).map(headingKey);

/** Less its case, spaces, punctuation and any unit. */
export function headingKey(cell: RawCell): string {
  return String(cell)
    .slice(0, 100)
    .toLowerCase()
    .replace(/\(.*\)|\[.*\]|(?<=\w)[\s_,]+(?:in )?(?:usd|eur|gbp|cents|\$).*|[^\p{L}\d]/gu, '');
}

const SETTLEMENTS = ['', 'daily', 'final', 'official'].flatMap((kind) =>
  ['settle', 'settlement', 'sett'].flatMap((word) => ['', 'price', 'px'].map((noun) => kind + word + noun)),
);

/** What vendors and desks call each kind of column. Where a file has several, the earliest here wins. */
export const HEADINGS = {
  date: list(`trade date, trading day, trading date, business date, date, dates, as of, as of date, quote date,
    price date, curve date, settle date, settlement date, observation date, cob, cob date, day, datum, timestamp,
    date time, time`),
  contract: list(`contract, contract code, contract name, contract symbol, ticker, ric, symbol, code, security,
    instrument, future, contract month, delivery month, expiry month, expiration month, delivery, delivery date, prompt, prompt date, month, tenor, period, kontrakt, maturity,
    expiry, expiration`),
  rank: list('nearby, rank, generic, position'),
  product: list('product symbol, product code, product, root, market, commodity, symbol, underlying'),
  expiry: list(`last trading day, last trading date, last trade date, last trade, last tradeable dt, ltd, expiry,
    expiry date, expiration, expiration date, expires, exp date, exp, expiry dt, last tradeable date, last trade day, maturity, maturity date`),
  price: [
    ...SETTLEMENTS,
    ...list(`px settle, close, closing price, close price, px close, close last, last, last price, px last, price,
      preis, value, px mid, mid`),
  ],
  trade: list('quantity, qty, lots, strike, strike price, side'),
  otherField: list(`open, high, low, change, chg, volume, vol, open interest, open int, oi, bid, ask, px open,
    px high, px low, px volume, px bid, px ask, prior settle, previous settle, prev settle`),
};
type Kind = keyof typeof HEADINGS;

/** 0 for the best heading of its kind, and −1 when the cell is not one. */
export function headingRank(kind: Kind, cell: RawCell): number {
  return HEADINGS[kind].indexOf(headingKey(cell));
}

export function isHeading(kind: Kind, cell: RawCell): boolean {
  return headingRank(kind, cell) >= 0;
}

/** The columns that have one of the headings, in the headings' order. */
export function columnsHeaded(row: Row, headings: readonly string[]): number[] {
  const keys = row.cells.map(headingKey);
  return headings.map((heading) => keys.indexOf(heading)).filter((column) => column >= 0);
}

/** Whether a heading speaks of the day's settlement price, in words that may not be among those above. */
export function soundsLikeSettle(cell: RawCell): boolean {
  const key = headingKey(cell);
  return key.includes('sett') && !/prior|prev|date|day|change|chg|type/.test(key);
}
