import { buildHistory } from '../../main/quant/market/history.ts';
import { toDay } from '../../shared/dates.ts';
import { monthContaining } from '../../shared/months.ts';
import { testMarket } from './markets.ts';
import { dataRows } from './reference-data.ts';

/** The weekly WTI panel of Schwartz and Smith (2000), at constant maturities of 1, 5, 9, 13 and 17 months. */
export function stitchedPanel() {
  const quotes = dataRows('wti-weekly-1990-1995-stitched.csv').flatMap(([date, ...settles]) =>
    settles.map((settle, column) => {
      const expiry = toDay(date) + Math.round(((1 + 4 * column) * 365) / 12);
      return { day: toDay(date), expiry, month: monthContaining(expiry), settle: +settle };
    }),
  );
  return buildHistory(testMarket(), quotes);
}

/** The conventions of the published fit to that panel. */
export const PUBLISHED_SET_UP = { model: 'schwartz-smith', datesPerYear: 53, wholeMonths: true };

/** Schwartz and Smith's estimates. */
export const PUBLISHED_ESTIMATES = {
  kappa: 1.49,
  sigmaChi: 0.286,
  sigmaXi: 0.145,
  rho: 0.3,
  lambdaChi: 0.157,
  muXi: -0.0125,
  muXiStar: 0.0115,
  error1: 0.042,
  error2: 0.006,
  error3: 0.003,
  error4: 0,
  error5: 0.004,
};
