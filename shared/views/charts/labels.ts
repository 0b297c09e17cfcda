import type { Axis } from '../../contract/chart-spec.ts';
import { formatCompact, formatNumber } from '../../domain/format.ts';

interface Extent {
  readonly min: number;
  readonly max: number;
}

/** ECharts aims at five steps, and rounds one of 0.7 or more up to 1. */
const STEPS = 5 * 0.7;
const SMALLEST_COMPACT_STEP = 1000;

/**
 * Gives the ticks of an axis the same decimals, as few as will do. ECharts tells a formatter nothing of the other
 * ticks, so the extent in view is noted when it asks for the axis's minimum.
 */
export function numberTicks(
  axis: Axis & { kind: 'number' },
  fromZero: boolean,
): { min: (extent: Extent) => number | undefined; formatter: (value: number) => string } {
  const scale = axis.format.percent ? 100 : 1;
  let step = 1;
  return {
    min({ min, max }) {
      const low = axis.min ?? (fromZero ? Math.min(min, 0) : min);
      const high = axis.max ?? (fromZero ? Math.max(max, 0) : max);
      step = (scale * (high - low || Math.abs(high) || 1)) / STEPS;
      return axis.min;
    },
    formatter(value) {
      const decimals = [0, 1, 2, 3, 4, 5, 6].find((count) => step >= 10 ** -count);
      if (decimals === undefined || step >= SMALLEST_COMPACT_STEP) return formatCompact(value, axis.format);
      // The end of an axis, or a tick of one that is zoomed, can fall between the steps.
      const isRound = Math.abs(Number((scale * value).toFixed(decimals)) - scale * value) < 1e-9;
      return isRound
        ? formatNumber(value, { ...axis.format, decimals, signed: false })
        : formatCompact(value, axis.format);
    },
  };
}

/** Cuts a name in the middle, since positions that start alike differ at the end. */
export function shortened(name: string, longest: number): string {
  const letters = Array.from(name);
  if (letters.length <= longest) return name;
  const half = Math.floor((longest - 1) / 2);
  return `${letters.slice(0, half).join('')}…${letters.slice(-half).join('')}`;
}
