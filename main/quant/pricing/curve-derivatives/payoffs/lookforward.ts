import { yearsBetween } from '../../../../../shared/domain/dates.ts';
import type { Outlook, Payoff } from '../outlook.ts';

/** A stretch of the expected curve as a parabola in the years past expiry. */
interface Stretch {
  readonly from: number;
  readonly to: number;
  readonly level: number;
  readonly slope: number;
  readonly curvature: number;
}

function stretchesOf({ curve, expiry, delivery }: Outlook): Stretch[] {
  const ends = [expiry, ...Array.from(curve.kinks).filter((day) => day > expiry && day < delivery), delivery];
  return ends.slice(1).map((end, i) => {
    const start = ends[i]!;
    const from = yearsBetween(expiry, start);
    const to = yearsBetween(expiry, end);
    const [first, middle, final] = [curve.price(start), curve.price((start + end) / 2), curve.price(end)];
    const curvature = (2 * (first - 2 * middle + final)) / (to - from) ** 2;
    const slope = (final - first) / (to - from) - curvature * (from + to);
    return { from, to, level: first - (slope + curvature * from) * from, slope, curvature };
  });
}

/** The highest point of a stretch once a line and a bend are added to it. */
function peakOf(stretch: Stretch, addedSlope: number, addedCurvature: number): number {
  const { from, to, level } = stretch;
  const slope = stretch.slope + addedSlope;
  const curvature = stretch.curvature + addedCurvature;
  const rising = slope + curvature * (from + to) > 0;
  const years = curvature < 0 ? Math.min(Math.max(-slope / (2 * curvature), from), to) : rising ? to : from;
  return level + (slope + curvature * years) * years;
}

/** Escobar and Seco's example 7, equation (88): the best delivery date between expiry and the future's own. */
export const lookforward: Payoff = {
  onPath(outlook) {
    if (outlook.delivery === outlook.expiry) return () => 0;
    const { discounts, expected, last } = outlook;
    const stretches = stretchesOf(outlook);
    return (path) => {
      const slope = path.slope[last]! - expected.slope[last]!;
      const curvature = path.curvature[last]! - expected.curvature[last]!;
      let peak = -Infinity;
      for (const stretch of stretches) peak = Math.max(peak, peakOf(stretch, slope, curvature));
      return discounts[last]! * Math.max(peak + path.spot[last]! - expected.spot[last]! - path.future[last]!, 0);
    };
  },
};
