import { BarChart, CustomChart, HeatmapChart, LineChart, ScatterChart } from 'echarts/charts';
import { GridComponent, MarkAreaComponent, MarkLineComponent, VisualMapContinuousComponent } from 'echarts/components';

/** The parts of ECharts that `chartOption` needs on a screen and in print alike. */
export const DRAWING_PARTS = [
  BarChart,
  CustomChart,
  HeatmapChart,
  LineChart,
  ScatterChart,
  GridComponent,
  MarkAreaComponent,
  MarkLineComponent,
  VisualMapContinuousComponent,
];
