import { headingKey } from '../headings.ts';

// What brokers and desks write for a side, a status and a kind of instrument.

const anyOf = (words: string): RegExp => new RegExp(`^(?:${words.split(/,\s*/).join('|')})$`);

/** Small letters, with one space between words. */
export const plainWords = (text: string): string =>
  text
    .slice(0, 200)
    .toLowerCase()
    .replace(/(?<=.)[\s_.-]+|[()]/g, ' ')
    .trim();

const EFFECT = '(?: ?(?:to )?(?:open|close|cover|short|long))?';
const BUYS = anyOf(`b, l, by, (?:buy|bought)${EFFECT}, buys, buyer, bot, bto, btc, cover, long, lng, purchased?, \\+1?,
  kauf, achat, compra, koop, [买買多][入进開开平头]?, 매수, 買い`);
const SELLS =
  anyOf(`s, sl, ss, sh, (?:sell|sold)${EFFECT}, sells, seller, sld, sto, stc, short(?: sell| sale)?, sht, shrt, sales?,
  written, -1, verkauf, vente, venta, venda, verkoop, [卖賣空][出開开平头]?, 매도, 売り?`);
const SWAP_SIDE = /^(?:(?:we )?(pay|paid|rec|rcv)\w*(?: (fix|fl)\w*)?|(fix|fl)\w* (?:price )?(pay|rec)\w*)$/;

/** 1 for a purchase, −1 for a sale. Paying fixed is long; a bare "pay" is of the leg that the heading names. */
export function signOfSide(text: string, heading = ''): 1 | -1 | undefined {
  const words = plainWords(text);
  if (BUYS.test(words) || SELLS.test(words)) return BUYS.test(words) ? 1 : -1;
  const spelled = /pay|rec/i.test(heading) ? words.replace(/^p$/, 'pay').replace(/^r$/, 'rec') : words;
  const [, verb, leg, legFirst, verbLast] = SWAP_SIDE.exec(spelled) ?? [];
  const action = verb ?? verbLast;
  if (!action || /^(?:record|recon|payment)/.test(words)) return undefined;
  const isFloating = (leg ?? legFirst ?? (/float/i.test(heading) ? 'fl' : '')) === 'fl';
  return action.startsWith('p') === isFloating ? -1 : 1;
}

const SIDE_WORD = '(long|short|buy|sell|bought|sold|bot|sld)';
const SIDED_NUMBER = new RegExp(`^(?:${SIDE_WORD}\\s+([-+]?\\d[\\d,.]*)|(\\d[\\d,.]*)\\s+${SIDE_WORD}$)(.*)`, 'i');

/** `Sold 2 CLZ25` or `2 Short`, but not `100 short tons`. */
export function sidedNumberIn(text: string): { sign: 1 | -1; number: string; rest: string } | undefined {
  const [, wordFirst, numberLast, numberFirst, wordLast, rest = ''] = SIDED_NUMBER.exec(text.slice(0, 200)) ?? [];
  const sign = signOfSide(wordFirst ?? wordLast ?? '');
  return sign && { sign, number: numberFirst ?? numberLast ?? '', rest };
}

const STATUSES = {
  stands: anyOf(`live, open, active, new, amend(?:ed)?, modified, corrected, filled, fill, executed, done, completed?,
    confirmed, unconfirmed, verified, validated, valid, approved, booked, cleared, matched, allocated, ok`),
  cancelled:
    anyOf(`cancel+(?:ed)?, canc, cxl(?:d|ed)?, void(?:ed)?, deleted?, rejected.*, bust(?:ed)?, reversed, working,
    unfilled, inactive, dead`),
  /** These end an order or a position, or leave it in doubt, and only a filled quantity can settle that. */
  unclear: anyOf(`closed, expired, matured, settled, exercised, assigned, terminated, novated, pending.*, draft,
    part(?:ial(?:ly)?)?(?: ?fill(?:ed)?)?`),
};
export type Status = keyof typeof STATUSES;

export function statusOf(text: string): Status | undefined {
  const words = plainWords(text);
  return (Object.keys(STATUSES) as Status[]).find((status) => STATUSES[status].test(words));
}

const [YES, NO] = [anyOf('y, yes, true, x, 1'), anyOf('n, no, false, 0')];

/** What a yes or a no means under a heading such as `Is short` or `Cancelled`. Other cells stay as they are. */
export function spelledOut(text: string, heading: string): string {
  const [isYes, isNo] = [YES.test(text.toLowerCase()), NO.test(text.toLowerCase())];
  if (!isYes && !isNo) return text;
  const word = headingKey(heading).replace(/^is|flag$/g, '');
  const [sign, status] = word.length > 2 ? [signOfSide(word), statusOf(word)] : [];
  if (sign) return sign > 0 === isYes ? 'buy' : 'sell';
  if (status === 'cancelled' || status === 'unclear') return isYes ? word : 'live';
  return /^(?:live|active|valid)$/.test(word) ? (isYes ? 'live' : 'cancelled') : text;
}

const OTHER_ASSETS =
  anyOf(`stk, stocks?, shares?, etfs?(?: (?:&|and) .*)?, equit(?:y|ies).*, (?:stock|index) options?, index, (?:mutual )?funds?,
  (?:corporate |government )?bonds?, (?:treasury )?bills?, fixed income, forex, fx, (?:cash (?:&|and) )?money market.*, cash, crypto.*, war, warrants?,
  money movement, deposit, withdrawal, dividends?, interest, fees?`);

export const isOtherAsset = (text: string): boolean => OTHER_ASSETS.test(plainWords(text));

const NO_INSTRUMENT =
  anyOf(`trade, fill, order, market, limit, stop, stop ?(?:limit|market), trailing ?stop, mkt, lmt, stp, mit,
  block, screen, regular, otc, cleared, commodit(?:y|ies), derivatives, energy, metals?, agricultur(?:e|al), softs, grains`);

/** A column headed Type often has the type of order, which says nothing of what is held. */
export const saysNoInstrument = (text: string): boolean => NO_INSTRUMENT.test(plainWords(text));
