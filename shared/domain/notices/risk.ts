import { z } from 'zod';
import { date, dates, matters, note, number, text } from './definition.ts';

const proxied = { market: text, proxy: text, count: number, of: number, correlation: number.optional() };

export const RISK_NOTICES = {
  'nothing-open': matters({ asOf: date }),
  'thin-days': note({ dates }),
  'old-window': matters({ to: date }),
  'not-daily': matters({}),
  'plain-changes': note({ dates }),
  'plain-level-changes': note({ market: text, dates }),
  'no-log-returns': note({ market: text, dates }),
  'no-log-prices': note({}),
  'proxy-suggested': matters(proxied),
  'proxy-used': note(proxied),
  'volatility-floored': note({ market: text, share: number, floor: number }),
  'garch-not-converged': note({ market: text, nearbys: z.array(number) }),
  refitted: note({ model: text, asOf: date, fittedTo: date }),
  'separate-models': note({}),
  'below-filtered': matters({ scheme: text, var: number, filtered: number, currency: text }),
  'thin-tail': matters({ scenarios: number }),
  'part-missing': matters({ part: z.enum(['previous-day', 'var-change', 'day-pnl', 'stressed-var']), reason: text }),
  'limit-unmeasured': matters({ limit: text, reason: text }),
  'scheme-failed': matters({ scheme: text, reason: text }),
  'dates-left-out': matters({ count: number, date, reason: text }),
  rolled: note({ asOf: date, onMonths: number, onRanks: number }),
  hindsight: matters({ model: text, fittedTo: date }),
};
