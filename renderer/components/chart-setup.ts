import { DataZoomInsideComponent, LegendComponent, TooltipComponent } from 'echarts/components';
import { init, use as register } from 'echarts/core';
import { CanvasRenderer } from 'echarts/renderers';
import { DRAWING_PARTS } from '../../shared/views/charts/drawing-parts.ts';

register([...DRAWING_PARTS, DataZoomInsideComponent, LegendComponent, TooltipComponent, CanvasRenderer]);

/** ECharts' `init`, with just the parts that a chart on a screen uses. */
export const initChart = init;
