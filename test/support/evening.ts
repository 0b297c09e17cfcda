import { curveAt } from '../../main/quant/market/history.ts';
import { sampleHistory } from '../../main/quant/market/sample-market.ts';
import { toIso } from '../../shared/domain/dates.ts';
import { contractCode } from '../../shared/domain/months.ts';

/** The sample's last curve, 50 cents up, as the settlements of the next day: 2025-07-01. */
export function nextDayPrices() {
  const history = sampleHistory();
  const { months, expiries, settles } = curveAt(history, history.days.length - 1);
  const rows = [...months].map(
    (month, i) => `2025-07-01,${contractCode('SIM', month)},${toIso(expiries[i])},${(settles[i] + 0.5).toFixed(2)}`,
  );
  return ['date,contract,expiry,settle', ...rows].join('\n');
}

export const positionsFile = (lots: number | string) => `market,type,contract,quantity\nSIM,future,2025-12,${lots}\n`;
