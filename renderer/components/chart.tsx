import type { EChartsType } from 'echarts/core';
import { ImageDown, ZoomIn, ZoomOut } from 'lucide-react';
import { useEffect, useEffectEvent, useRef, useState, type ReactElement, type ReactNode } from 'react';
import type { ChartSpec } from '../../shared/contract/chart-spec.ts';
import { required } from '../../shared/domain/errors.ts';
import { chartOption } from '../../shared/views/charts/option.ts';
import { saveDownload } from '../api/files.ts';
import { IconButton } from './buttons.tsx';
import { growingHeight, Panel } from './layout.tsx';
import { useChartLibrary } from './libraries.ts';
import { useTheme } from './theme.ts';

interface ChartProps {
  readonly spec: ChartSpec;
  /** In pixels at 720 high. A taller window gives it more. */
  readonly height?: number;
  readonly help?: ReactNode;
  readonly actions?: ReactNode;
  /** A click on a point, by its place in `spec`. */
  readonly onPick?: (seriesIndex: number, pointIndex: number) => void;
}

/** A stretch of the axis, in per cent. */
interface Zoom {
  readonly start: number;
  readonly end: number;
}
const WHOLE: Zoom = { start: 0, end: 100 };

function middleHalf({ start, end }: Zoom): Zoom {
  const quarter = (end - start) / 4;
  return { start: start + quarter, end: end - quarter };
}

/** Returns the function that calls it off. */
function afterPaint(work: () => void): () => void {
  let timer: number | undefined;
  const frame = requestAnimationFrame(() => (timer = window.setTimeout(work)));
  return () => {
    cancelAnimationFrame(frame);
    clearTimeout(timer);
  };
}

/** A panel with a chart that zooms, by button or Ctrl and the wheel, pans by dragging, and saves as a picture. */
export function Chart({ spec, height = 260, help, actions, onPick }: ChartProps): ReactElement {
  const theme = useTheme();
  const library = useChartLibrary();
  const element = useRef<HTMLDivElement>(null);
  const chart = useRef<EChartsType>(undefined);
  const [zoom, setZoom] = useState(WHOLE);
  const pick = useEffectEvent((series: number, point: number) => onPick?.(series, point));
  // Callers build a new spec on every render, so it is compared by content.
  const content = JSON.stringify(spec);
  const draw = useEffectEvent((container: HTMLElement) => {
    if (!chart.current) {
      chart.current = required(library).initChart(container);
      chart.current.on('click', ({ seriesIndex = 0, dataIndex }) => pick(seriesIndex, dataIndex));
      chart.current.on('datazoom', (event) => setZoom((event as { batch?: Zoom[] }).batch?.[0] ?? (event as Zoom)));
    }
    chart.current.setOption(chartOption(spec, theme, 'screen'), { notMerge: true });
    setZoom(WHOLE);
  });

  // Each chart is drawn in a task of its own, after the figures are painted, so that the screen answers in between.
  useEffect(() => {
    const container = required(element.current);
    container.ariaBusy = 'true';
    if (!library) return undefined;
    return afterPaint(() => {
      container.ariaBusy = null;
      draw(container);
    });
  }, [content, theme, library]);

  useEffect(() => {
    const container = required(element.current);
    const resizing = new ResizeObserver(() => {
      const drawn = chart.current;
      if (drawn && (container.clientWidth !== drawn.getWidth() || container.clientHeight !== drawn.getHeight()))
        drawn.resize();
    });
    resizing.observe(container);
    return () => {
      resizing.disconnect();
      chart.current?.dispose();
      chart.current = undefined;
    };
  }, []);

  const zoomTo = (next: Zoom): void => chart.current?.dispatchAction({ type: 'dataZoom', ...next });
  function savePicture(): void {
    const base64 = chart.current?.getDataURL({ pixelRatio: 2 }).split(',')[1];
    if (base64) saveDownload({ name: `${spec.title}.png`, base64 });
  }

  const tools = (
    <>
      {actions}
      {zoom.end - zoom.start < 100 && <IconButton icon={ZoomOut} label="Show all" onClick={() => zoomTo(WHOLE)} />}
      <IconButton
        icon={ZoomIn}
        label="Zoom in (or Ctrl and the wheel; drag to pan)"
        onClick={() => zoomTo(middleHalf(zoom))}
      />
      <IconButton icon={ImageDown} label="Save as a picture" onClick={savePicture} />
    </>
  );
  return (
    <Panel title={spec.title} help={help} actions={tools}>
      <div
        className="chart"
        style={{ minHeight: growingHeight(height) }}
        // The wheel alone scrolls the page, as it does everywhere else.
        onWheelCapture={(event) => !event.ctrlKey && event.stopPropagation()}
      >
        <div ref={element} role="img" aria-label={`${spec.title}: ${spec.y.title} against ${spec.x.title}`} />
      </div>
    </Panel>
  );
}
