import { headingKey } from '../headings.ts';
import type { RawCell } from '../sheet.ts';

/**
 * Where on a smile a value lies. A delta is negative for a put. A risk reversal is the call's volatility less the put's,
 * and a fly is their mean less the volatility at the money. `call` and `put` are premiums at a strike.
 */
export interface SmilePoint {
  readonly axis: 'moneyness' | 'strike' | 'delta' | 'reversal' | 'fly' | 'call' | 'put';
  readonly at: number;
}

export const AT_THE_MONEY: SmilePoint = { axis: 'moneyness', at: 1 };

const list = (words: string): string[] => words.split(/,\s*/).map(headingKey);

export const OPTION_HEADINGS = {
  volatility: list(`implied volatility, implied vol, volatility, impl vol, imp vol, ivol, iv, sigma, mid vol, vol mid,
    settle vol, settlement vol, settlement volatility, option volatility, volatility pct, vol pct, iv pct`),
  term: list(`tenor, term, contract, contract code, contract month, delivery month, expiry month, month, strip, ticker,
    maturity, period`),
  expiry: list(`option expiry, option expiration, expiration option, expiry, expiry date, expiration, expiration date,
    last trading day, last trade date, maturity date, days to expiry, dte, days, tenor days, years, time to expiry`),
  moneyness: list('moneyness, moneyness pct, strike pct, relative strike, pct of forward'),
  delta: list('delta, call delta, delta pct'),
  right: list('put call, call put, option type, right, type, cp, pc, cp flag'),
  forward:
    list(`underlying price, underlying settle, future price, futures price, future settle, forward, forward price,
    underlying, future, futures`),
  exercise: list('exercise, exercise style, style'),
  product: list('product symbol, product code, product, root, market, commodity, symbol'),
};

export const SPEAKS_OF_VOLATILITY = /volatilit|(?<![a-z])(?:i?vols?|iv|implied|smiles?|skews?|surfaces?|atm)(?![a-z])/i;

/** Volatility indices by their tickers, with the market of each. */
export const INDICES: Readonly<Record<string, string>> = {
  OVX: 'CL',
  CLVL: 'CL',
  NGVL: 'NG',
  GVZ: 'GC',
  GCVL: 'GC',
  VXSLV: 'SI',
};

/** `OVX`, FRED's `OVXCLS`, `^OVX`. */
export const indexIn = (text: string): string | undefined =>
  /(?<![A-Z])(OVX|CLVL|NGVL|GVZ|GCVL|VXSLV)(?:CLS)?(?![A-Z])/.exec(text.toUpperCase())?.[1];

export function rightIn(cell: RawCell): 'call' | 'put' | undefined {
  return /^c(?:alls?)?$/i.test(String(cell)) ? 'call' : /^p(?:uts?)?$/i.test(String(cell)) ? 'put' : undefined;
}

const TENOR =
  /(?<![\p{L}\d.])(\d{1,4}(?:\.\d+)?)[ -]?(d|days?|w|wk|weeks?|m|mo|mth|months?|y|yr|years?)(?![\p{L}\d])/iu;

/** The first tenor in some text, as `3M` or `14D`. */
export function tenorIn(text: string): string | undefined {
  const [, digits, unit = ''] = TENOR.exec(text) ?? [];
  const [count, letter] = [Number(digits), unit.charAt(0).toUpperCase()];
  if (!(count > 0)) return undefined;
  if (letter === 'D' || letter === 'W') return `${Math.ceil(count * (letter === 'W' ? 7 : 1))}D`;
  const months = count * (letter === 'Y' ? 12 : 1);
  return Number.isInteger(months) ? `${months}M` : `${Math.round((months * 365) / 12)}D`;
}

const SIDE = '(call|put|rr|bf|fly|c|p)';
const DELTA = '(?:d|delta|δ)';
const DELTA_FIRST = new RegExp(`(?<![a-z\\d.])(\\d\\d?) ?-?${DELTA}? ?${SIDE}(?:vol)?(?![a-z\\d])`);
const SIDE_FIRST = new RegExp(`(?<![a-z\\d])${SIDE} ?(\\d\\d?) ?${DELTA}?(?:vol)?(?![a-z\\d.])`);
const PLAIN_DELTA = /(?<![a-z\d.])(\d\d?) ?-?(?:delta|δ)/;
const SHARE = /(atm ?)?([+-])?(?<![a-z\d.])(\d{1,3}(?:[.,]\d+)?) ?%|(atm) ?([+-])(\d{1,2}(?:\.\d+)?)/;

function deltaPoint(size: string, side: string): SmilePoint {
  const at = Number(size) / 100;
  if (side === 'rr') return { axis: 'reversal', at };
  return side === 'bf' || side === 'fly' ? { axis: 'fly', at } : { axis: 'delta', at: side.startsWith('p') ? -at : at };
}

/** The point that some text names, such as `90%`, `25D put`, `P25dvol`, `25RR` or `ATM`, and the rest of the text. */
export function pointIn(cell: RawCell): { point: SmilePoint; rest: string } | undefined {
  const text = String(cell).slice(0, 80).toLowerCase().replaceAll('_', ' ');
  const found = (point: SmilePoint, match: RegExpExecArray): { point: SmilePoint; rest: string } => ({
    point,
    rest: text.replace(match[0], ' ').trim(),
  });
  const [first, second, plain, share] = [DELTA_FIRST, SIDE_FIRST, PLAIN_DELTA, SHARE].map((form) => form.exec(text));
  if (first) return found(deltaPoint(first[1] ?? '', first[2] ?? ''), first);
  if (second) return found(deltaPoint(second[2] ?? '', second[1] ?? ''), second);
  if (plain) return found(deltaPoint(plain[1] ?? '', 'call'), plain);
  if (share) {
    const sign = share[2] ?? share[5];
    const size = Number((share[3] ?? share[6] ?? '').replace(',', '.'));
    const percent = sign === undefined && size > 0 ? size : sign === '-' ? 100 - size : 100 + size;
    return found({ axis: 'moneyness', at: Number((percent / 100).toPrecision(12)) }, share);
  }
  const money = /(?<![a-z])(?:atm[fv]?|at.the.money)(?![a-z])/.exec(text);
  return money ? found(AT_THE_MONEY, money) : undefined;
}
