/** The colours of the screens, the charts and the reports. Text colours reach a contrast of 4.5 on every surface. */
export interface Theme {
  readonly page: string;
  readonly panel: string;
  /** Headers, hovered rows and other raised areas. */
  readonly tint: string;
  readonly line: string;
  readonly outline: string;
  readonly ink: string;
  readonly muted: string;
  readonly accent: string;
  readonly onAccent: string;
  readonly gain: string;
  readonly loss: string;
  readonly warning: string;
  /** After Okabe and Ito, whose hues stay apart for colour-blind readers. */
  readonly palette: readonly string[];
}

export const THEMES: Readonly<Record<'light' | 'dark', Theme>> = {
  light: {
    page: '#f3f5f8',
    panel: '#ffffff',
    tint: '#f6f8fa',
    line: '#e2e6ec',
    outline: '#bfc7d2',
    ink: '#18212d',
    muted: '#566274',
    accent: '#0b5fb0',
    onAccent: '#ffffff',
    gain: '#00694f',
    loss: '#b2340b',
    warning: '#835500',
    palette: ['#0072b2', '#e69f00', '#009e73', '#cc79a7', '#56b4e9', '#d55e00', '#6f5bb5', '#7a8594'],
  },
  dark: {
    page: '#0e131a',
    panel: '#161d27',
    tint: '#1c2531',
    line: '#28323f',
    outline: '#435063',
    ink: '#e4e9f0',
    muted: '#9ba8b9',
    accent: '#6cb2f5',
    onAccent: '#08121d',
    gain: '#4fd1a5',
    loss: '#ff9670',
    warning: '#efbf5a',
    palette: ['#4da3e8', '#f0b030', '#2fc49a', '#e592c0', '#a5dcf7', '#f5834a', '#a896f0', '#9aa6b6'],
  },
};
