import { curveAt } from '../../main/quant/market/history.ts';
import { sampleHistory } from '../../main/quant/market/sample-market.ts';
import { toIso } from '../../shared/domain/dates.ts';
import { contractCode } from '../../shared/domain/months.ts';

/** The last days of the simulated market as a long-form CSV of CL contracts. */
export function simulatedPrices(
  dayCount: number,
  revise = (_date: string, _contract: string, settle: number) => settle,
) {
  const history = sampleHistory();
  const rows = [...history.days.keys()].slice(-dayCount).flatMap((index) => {
    const { day, months, expiries, settles } = curveAt(history, index);
    return Array.from(months, (month, i) => {
      const [date, contract] = [toIso(day), contractCode('CL', month)];
      return [date, contract, toIso(expiries[i]), revise(date, contract, settles[i])].join();
    });
  });
  return ['date,contract,expiry,settle', ...rows].join('\n');
}
