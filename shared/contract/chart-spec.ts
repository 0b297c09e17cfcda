import type { NumberFormat } from '../domain/format.ts';

/** A chart as plain data. The screens draw it on a canvas and the reports as vectors, from this one description. */
export interface ChartSpec {
  readonly title: string;
  readonly x: Axis;
  readonly y: Axis;
  /** For the series that set `onRight`. */
  readonly rightY?: Axis;
  readonly series: readonly Series[];
  readonly rules?: readonly Rule[];
  readonly shading?: readonly Shading[];
}

/** Values on a date axis are `2024-06-28`; on a category axis, one of its categories. */
export type Axis = { readonly title: string } & (
  | { readonly kind: 'date' }
  | { readonly kind: 'category'; readonly categories: readonly string[] }
  | { readonly kind: 'number'; readonly format: NumberFormat; readonly min?: number; readonly max?: number }
);

export type Coordinate = string | number;
/** A null leaves a gap. The optional text names the point in its tooltip. */
export type Point = readonly [x: Coordinate, y: number | null, label?: string];

/** A number is a place in the palette, so that one scheme or model keeps its colour from chart to chart. */
export type Colour = number | 'ink' | 'muted' | 'gain' | 'loss';

interface SeriesBase {
  /** Series with one name share an entry in the legend. */
  readonly name: string;
  /** The next in the palette when left out. */
  readonly colour?: Colour;
  readonly onRight?: boolean;
}

export type Series = SeriesBase &
  (
    | {
        readonly kind: 'line';
        readonly points: readonly Point[];
        readonly dashed?: boolean;
        readonly markers?: boolean;
        readonly thin?: boolean;
        readonly stepped?: boolean;
      }
    | {
        readonly kind: 'scatter';
        readonly points: readonly Point[];
        readonly symbol?: 'dot' | 'circle' | 'triangle' | 'diamond';
      }
    /** Bars lie flat when the y axis holds the categories; a point is still [category, value]. */
    | {
        readonly kind: 'bar';
        readonly points: readonly Point[];
        readonly stacked?: boolean;
        readonly colourBySign?: boolean;
      }
    | { readonly kind: 'band'; readonly points: readonly (readonly [x: Coordinate, low: number, high: number])[] }
    /** Needs two category axes. */
    | {
        readonly kind: 'heatmap';
        readonly cells: readonly (readonly [x: string, y: string, value: number])[];
        readonly format: NumberFormat;
        /** Values that its colours must also span, so that maps shown together share one scale. */
        readonly scaleOver?: readonly number[];
      }
  );

/** A labelled straight line across the plot, at a value of one axis. */
export interface Rule {
  readonly axis: 'x' | 'y';
  readonly at: Coordinate;
  readonly label: string;
  readonly colour?: Colour;
}

/** Stretches of the x axis, tinted and named in the legend. */
export interface Shading {
  readonly name: string;
  readonly colour: Colour;
  readonly spans: readonly (readonly [from: Coordinate, to: Coordinate])[];
}
