import { yearsBetween } from '../../../../shared/domain/dates.ts';
import { tenorDelivery } from '../../../../shared/domain/maturities.ts';
import type { QuotedSmile } from '../../../../shared/domain/surfaces.ts';
import { seededRandom } from '../../numerics/random.ts';
import type { History } from '../history.ts';
import { tenorPrices } from './realised.ts';

const TENORS = ['1M', '3M', '6M', '12M'];
const MONEYNESS = [0.8, 0.9, 1, 1.1, 1.2];
const SEED = 15;

/**
 * A made-up surface for a history. Its front follows recent moves and rises when prices fall, its back stays near the
 * usual level, and its skew wanders.
 */
export function simulatedSmiles(history: History): QuotedSmile[] {
  const random = seededRandom(SEED);
  const usual = 0.3;
  let [variance, mood, skew] = [usual ** 2, 0, 0];
  return Array.from(history.days).flatMap((day, index) => {
    const [open = 1, close = 1] = (index > 0 && tenorPrices(history, index, 30)) || [];
    const change = Math.log(close / open);
    variance += 0.03 * (252 * change ** 2 - variance);
    mood = 0.96 * mood - 0.8 * change + 0.025 * random.normal();
    skew = 0.97 * skew + 0.004 * random.normal();
    const front = 1.05 * Math.sqrt(variance) * Math.exp(mood);
    return TENORS.map((term) => {
      const expiry = tenorDelivery(term, day);
      const years = yearsBetween(day, expiry);
      const level =
        (0.85 * usual + (front - 0.85 * usual) * Math.exp(-1.2 * years)) * Math.exp(0.004 * random.normal());
      const values = MONEYNESS.map((strike) => {
        const deviations = Math.log(strike) / (level * Math.sqrt(years));
        return Number(
          (level * (1 + (skew - 0.07) * Math.tanh(deviations / 2) * 2 + 0.1 * (Math.hypot(1, deviations) - 1))).toFixed(
            4,
          ),
        );
      });
      return { day, term, expiry, moneyness: MONEYNESS, values };
    });
  });
}
