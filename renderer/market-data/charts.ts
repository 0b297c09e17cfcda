import type { Axis, ChartSpec, Point, Series, Shading } from '../../shared/contract/chart-spec.ts';
import { DAYS_PER_YEAR, type IsoDate } from '../../shared/domain/dates.ts';
import { decimal } from '../../shared/domain/format.ts';
import { priceFormat, priceUnit, type MarketSpec } from '../../shared/domain/market.ts';
import { FLAG_LABELS, type FlagDetail, type FlagView } from '../../shared/domain/markets/flags.ts';
import type {
  CurveFit,
  CurveQuote,
  CurveView,
  DailyValues,
  FactorHistory,
  NearbyHistory,
} from '../../shared/domain/markets/summaries.ts';
import { maturityLabel } from '../../shared/domain/maturities.ts';
import { priceAxis } from '../../shared/views/markets/charts.ts';

const DATE_AXIS: Axis = { kind: 'date', title: 'Date' };

const dailyPoints = (dates: readonly IsoDate[], values: DailyValues): Point[] =>
  dates.map((date, i) => [date, values[i] ?? null]);

function curvePoints(quotes: readonly CurveQuote[], price: 'settle' | 'fitted'): Point[] {
  return quotes
    .filter((quote) => quote[price] !== null)
    .map((quote) => [(12 * quote.days) / DAYS_PER_YEAR, quote[price], maturityLabel(quote.contract)]);
}

export function curveChart(market: MarketSpec, curve: CurveView, others: readonly CurveView[]): ChartSpec {
  const line = ({ date, quotes }: CurveView, colour: number): Series => {
    return { kind: 'line', name: date, colour, points: curvePoints(quotes, 'settle'), markers: true, thin: colour > 0 };
  };
  const points = curvePoints(curve.quotes, 'fitted');
  const fit: Series[] = curve.fit ? [{ kind: 'line', name: 'Quadratic fit', colour: 'ink', dashed: true, points }] : [];
  return {
    title: `${market.id} curve on ${curve.date}`,
    x: { kind: 'number', title: 'Months to expiry', format: decimal(1), min: 0 },
    y: priceAxis(market),
    series: [line(curve, 0), ...fit, ...others.map((other, i) => line(other, i + 1))],
  };
}

export function priceChart(market: MarketSpec, { dates, nearbys }: NearbyHistory): ChartSpec {
  return {
    title: `${market.id} settlements by nearby`,
    x: DATE_AXIS,
    y: priceAxis(market),
    series: nearbys.map(({ rank, settles }) => ({
      kind: 'line',
      name: `Nearby ${rank}`,
      points: dailyPoints(dates, settles),
      thin: true,
      markers: dates.length === 1,
    })),
  };
}

/** Each stretch runs to the date on which the next begins, so that one of a single day still has a width. */
function spansWhere({ dates, slope }: FactorHistory, sign: 1 | -1): [IsoDate, IsoDate][] {
  const spans: [IsoDate, IsoDate][] = [];
  dates.forEach((date, i) => {
    if (Math.sign(slope[i] ?? 0) !== sign) return;
    const open = spans.at(-1);
    if (open?.[1] === date) open[1] = dates[i + 1] ?? date;
    else spans.push([date, dates[i + 1] ?? date]);
  });
  return spans;
}

export const FACTOR_LABELS: Readonly<Record<keyof CurveFit, string>> = {
  level: 'Level',
  slope: 'Slope',
  curvature: 'Curvature',
  rSquared: 'R²',
};

export function factorUnit(market: MarketSpec, factor: keyof CurveFit): string {
  const unit = priceUnit(market);
  return { level: unit, slope: `${unit} per year`, curvature: `${unit} per year²`, rSquared: 'Share explained' }[
    factor
  ];
}

export function factorChart(market: MarketSpec, history: FactorHistory, factor: keyof CurveFit): ChartSpec {
  const shading: Shading[] = [
    { name: 'Contango', colour: 0, spans: spansWhere(history, 1) },
    { name: 'Backwardation', colour: 1, spans: spansWhere(history, -1) },
  ];
  const scale = factor === 'rSquared' ? { format: decimal(3), max: 1 } : { format: priceFormat(market) };
  const points = dailyPoints(history.dates, history[factor]);
  return {
    title: FACTOR_LABELS[factor],
    x: DATE_AXIS,
    y: { kind: 'number', title: factorUnit(market, factor), ...scale },
    series: [{ kind: 'line', name: FACTOR_LABELS[factor], colour: 'ink', thin: true, points }],
    shading,
  };
}

export function flagChart(market: MarketSpec, flag: FlagView, { lines, flagged }: FlagDetail): ChartSpec {
  const prices = lines.map(({ name, prices: points }, i): Series => {
    return { kind: 'line', name, points, colour: i === 0 ? 0 : i + 1, markers: i === 0, thin: i > 0 };
  });
  const marks: Series = { kind: 'scatter', name: 'Flagged', colour: 'loss', symbol: 'diamond', points: flagged };
  return {
    title: `${FLAG_LABELS[flag.kind]}, ${flag.from === flag.to ? flag.from : `${flag.from} to ${flag.to}`}`,
    x: DATE_AXIS,
    y: priceAxis(market),
    series: flagged.length > 0 ? [...prices, marks] : prices,
    rules: flagged.length > 0 ? [] : [{ axis: 'x', at: flag.from, label: FLAG_LABELS[flag.kind], colour: 'loss' }],
  };
}
