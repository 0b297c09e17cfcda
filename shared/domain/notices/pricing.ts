import { date, matters, note, number, text } from './definition.ts';

export const PRICING_NOTICES = {
  'stale-prices': matters({ market: text, asOf: date, used: date }),
  'stale-settlement': matters({ market: text, month: text, date, used: date }),
  /** `earlier` counts the market's other prices that have no quote. */
  'interpolated-price': matters({ market: text, month: text, date, earlier: number.optional() }),
  'extrapolated-price': matters({ market: text, delivery: date, model: text.optional(), earlier: number.optional() }),
  'not-yet-held': note({ count: number, asOf: date }),
  'no-option-rule': matters({ market: text }),
  'undated-premium': note({}),
  'later-volatilities': matters({ model: text.optional(), fittedTo: date }),
  'simulated-payoff': note({ payoff: text, paths: number }),
  'zero-trade-price': matters({}),
  'hundredfold-off': matters({ term: text, amount: number, meant: number, market: text, quoted: text }),
  'unknown-pnl': matters({ reason: text }),
  'thin-curve': matters({ date, used: date }),
  'poor-parabola': matters({ rSquared: number }),
  'far-strike': matters({ strike: number }),
  'trigger-met': matters({ date: date.optional() }),
};
