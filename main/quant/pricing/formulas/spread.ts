import { black76, intrinsic, type Sign } from './european.ts';

/** The standard deviation of one variable less another. */
export function deviationOfDifference(first: number, second: number, correlation: number): number {
  return Math.sqrt(Math.max(first * first - 2 * correlation * first * second + second * second, 0));
}

/** In deviations of the sold leg. */
const REACH = 6;
const FINEST_STEP = 0.02;

/**
 * A call with a positive strike. Given the sold leg it is Black's formula, and the trapezium rule integrates that
 * against a normal density with an error that falls off as the density does: under a millionth at this step.
 */
function call(bought: number, sold: number, strike: number, own: number, other: number, correlation: number): number {
  const shared = correlation * own;
  // How fast the option moves into the money with the sold leg, at its fastest.
  const swing = Math.exp(3 * other);
  const pace = Math.max(
    Math.abs(shared - (other * sold) / (sold + strike * swing)),
    Math.abs(shared - (other * sold) / (sold + strike / swing)),
  );
  const left = Math.max(own * Math.sqrt(1 - correlation * correlation), FINEST_STEP * pace, Number.MIN_VALUE);
  const step = 1.05 / Math.sqrt(1 + (pace / left) ** 2 + other * other);
  const count = Math.floor(REACH / step);
  // The bought leg is the numeraire, which centres the density on `shared` and bounds the integrand by 1.
  const first = shared - count * step;
  const growth = Math.exp(-shared * step);
  const soldGrowth = Math.exp(other * step) * growth;
  const weightBend = Math.exp(-step * step);
  let perBought = Math.exp(shared * (shared / 2 - first)) / bought;
  let soldPerBought = sold * Math.exp(other * (first - other / 2)) * perBought;
  let weightGrowth = Math.exp(step * step * (count - 0.5));
  let total = 0;
  let weights = 0;
  for (let i = -count, weight = 1; i <= count; i++) {
    total += weight * black76(1, 1, soldPerBought + strike * perBought, left);
    weights += weight;
    weight *= weightGrowth;
    weightGrowth *= weightBend;
    perBought *= growth;
    soldPerBought *= soldGrowth;
  }
  return Math.max((bought * total) / weights, intrinsic(1, bought - sold, strike));
}

/** The expected payoff of an option on one lognormal price less another. The deviations are of their logarithms. */
export function lognormalSpread(
  sign: Sign,
  bought: number,
  sold: number,
  strike: number,
  boughtDeviation: number,
  soldDeviation: number,
  correlation: number,
): number {
  if (bought <= 0 || sold <= 0 || boughtDeviation + soldDeviation === 0) return intrinsic(sign, bought - sold, strike);
  // Margrabe's formula.
  if (strike === 0) {
    return black76(sign, bought, sold, deviationOfDifference(boughtDeviation, soldDeviation, correlation));
  }
  // With a negative strike, the put is a call on the legs the other way round.
  const side = strike > 0 ? 1 : -1;
  const value =
    side > 0
      ? call(bought, sold, strike, boughtDeviation, soldDeviation, correlation)
      : call(sold, bought, -strike, soldDeviation, boughtDeviation, correlation);
  return sign === side ? value : value - side * (bought - sold - strike);
}
