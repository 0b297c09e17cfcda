import type { RawCell, Row } from './sheet.ts';

const list = (words: string): readonly string[] => words.split(/,\s*/).map(headingKey);

/** Less its case, spaces, punctuation and any unit. */
export function headingKey(cell: RawCell): string {
  return String(cell)
    .slice(0, 100)
    .toLowerCase()
    .replace(/[(（].*[)）]|\[.*\]|(?<=\w)[\s_,]+(?:in )?(?:usd|eur|gbp|cents|\$).*|[^\p{L}\d]/gu, '');
}

const SETTLEMENTS = ['', 'daily', 'final', 'official'].flatMap((kind) =>
  ['settle', 'settlement', 'sett'].flatMap((word) => ['', 'price', 'px'].map((noun) => kind + word + noun)),
);

/** What vendors and desks call each kind of column. Where a file has several, the earliest here wins. */
export const HEADINGS = {
  date: list(`trade date, trading day, trading date, business date, date, dates, as of, as of date, quote date,
    price date, curve date, settle date, settlement date, observation date, cob, cob date, day, datum, timestamp,
    date time, time, 交易日期, 交易日, 日期, 일자, 日付`),
  contract: list(`contract, contract code, contract name, contract symbol, ticker, ric, symbol, code, security,
    instrument, future, 合约, 合约代码, 合约名称, 品种月份, contract month, contract date, strip, 交割月份, delivery month, expiry month, expiration month, delivery, delivery date, prompt, prompt date, month, tenor, period, kontrakt, maturity,
    expiry, expiration`),
  rank: list('nearby, rank, generic, position'),
  product: list(
    'product symbol, product code, product, root, tick prefix, market, commodity, cmdty, symbol, underlying, 品种, 品种代码',
  ),
  expiry: list(`last trading day, last trading date, last trade date, last trade, last tradeable dt, ltd, expiry,
    expiry date, expiration, expiration date, expires, exp date, exp, expiry dt, last tradeable date, last trade day, maturity, maturity date, 最后交易日, 到期日`),
  price: [
    ...SETTLEMENTS,
    ...list(`px settle, 结算价, 今结算, 今结算价, 結算價, 정산가, close, 收盘价, 今收盘, 收盤價, 종가, 終値, closing price, close price, px close, close last, last, last price, px last, latest,
      latest price, last px, last traded price, last trade price, ltp, last sale, 最新价, schluss, schlusskurs, letzter,
      zuletzt, dernier, clôture, último, cierre, price, preis, value, px mid, mid`),
  ],
  trade: list('quantity, qty, lots, side'),
  strike: list('strike, strike price, strike px, exercise price, 行权价'),
  right: list('put call, call put, call or put, put or call, cp, pc, option type, right, type, instrument type'),
  otherField: list(`open, high, low, change, chg, volume, vol, open interest, open int, oi, bid, ask, px open,
    px high, px low, px volume, px bid, px ask, prior settle, previous settle, prev settle, previous, 开盘价, 最高价,
    最低价, 前收盘, 前结算, 昨结算, 成交量, 持仓量`),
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
