import type { Axis, ChartSpec, Coordinate } from '../../contract/chart-spec.ts';
import { formatNumber } from '../../domain/format.ts';
import { escapeHtml } from '../html.ts';
import { liesFlat } from './series.ts';

/** A point under the pointer, as ECharts reports it. */
export interface Hit {
  readonly seriesIndex?: number;
  readonly dataIndex: number;
  readonly marker?: unknown;
}

const MOST_LINES = 12;

function shown(axis: Axis, value: Coordinate | null): string {
  return axis.kind === 'number' && typeof value !== 'string' ? formatNumber(value, axis.format) : String(value);
}

function describe(
  spec: ChartSpec,
  { seriesIndex = -1, dataIndex }: Hit,
): { heading: string; name: string; value: string } | undefined {
  const series = spec.series[seriesIndex];
  if (!series) return undefined;
  const { name } = series;
  const [along, across] = liesFlat(spec) ? [spec.y, spec.x] : [spec.x, (series.onRight && spec.rightY) || spec.y];
  const heading = (x: Coordinate): string =>
    along.kind === 'number' ? `${along.title}: ${shown(along, x)}` : String(x);
  if (series.kind === 'heatmap') {
    const cell = series.cells[dataIndex];
    return cell && { heading: `${cell[0]}, ${cell[1]}`, name, value: formatNumber(cell[2], series.format) };
  }
  if (series.kind === 'band') {
    const point = series.points[dataIndex];
    return (
      point && { heading: heading(point[0]), name, value: `${shown(across, point[1])} to ${shown(across, point[2])}` }
    );
  }
  const point = series.points[dataIndex];
  return (
    point && {
      heading: heading(point[0]),
      name: point[2] ? `${name}, ${point[2]}` : name,
      value: shown(across, point[1]),
    }
  );
}

export function tooltipHtml(spec: ChartSpec, hits: readonly Hit[]): string {
  const found = hits.slice(0, MOST_LINES).flatMap((hit) => {
    const description = describe(spec, hit);
    return description ? [{ ...description, marker: typeof hit.marker === 'string' ? hit.marker : '' }] : [];
  });
  const lines = found.map(({ marker, name, value }) => `${marker}${escapeHtml(name)}&ensp;<b>${escapeHtml(value)}</b>`);
  return found[0] ? [escapeHtml(found[0].heading), ...lines].join('<br>') : '';
}
