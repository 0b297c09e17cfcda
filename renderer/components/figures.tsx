import { CircleCheck, FlaskConical, OctagonAlert, TriangleAlert, type LucideIcon } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';
import { Help } from './buttons.tsx';

export type Tone = 'neutral' | 'good' | 'warning' | 'bad';

/** Each tone has its own shape as well as its colour. */
export const TONE_ICONS: Readonly<Record<Tone, LucideIcon | undefined>> = {
  neutral: undefined,
  good: CircleCheck,
  warning: TriangleAlert,
  bad: OctagonAlert,
};

interface StatProps {
  readonly label: string;
  readonly value: ReactNode;
  /** A line under the figure: its change, unit or date. */
  readonly detail?: ReactNode;
  readonly help?: ReactNode;
  readonly tone?: Tone;
}

export function Stat({ label, value, detail, help, tone = 'neutral' }: StatProps): ReactElement {
  const Icon = TONE_ICONS[tone];
  return (
    <div className="stat" role="group" aria-label={label}>
      <div className="stat-label">
        {label}
        {help && <Help about={label}>{help}</Help>}
      </div>
      <div className={`stat-value tone-${tone}`}>
        {Icon && <Icon />}
        {value}
      </div>
      {detail && <div className="stat-detail">{detail}</div>}
    </div>
  );
}

/** The answer that a screen leads with: a strip of `Stat`s. */
export function Stats({ children }: { readonly children: ReactNode }): ReactElement {
  return <div className="stats">{children}</div>;
}

export function Badge({
  tone = 'neutral',
  children,
}: {
  readonly tone?: Tone;
  readonly children: ReactNode;
}): ReactElement {
  const Icon = TONE_ICONS[tone];
  return (
    <span className={`badge tone-${tone}`}>
      {Icon && <Icon />}
      {children}
    </span>
  );
}

export function SimulatedBadge(): ReactElement {
  return (
    <span className="badge tone-warning">
      <FlaskConical />
      Simulated data
    </span>
  );
}

interface SubtitleProps {
  /** What is shown, as of when, and how. Those not yet known are left out. */
  readonly parts: readonly (string | false | null | undefined)[];
  readonly simulated?: boolean;
}

export function Subtitle({ parts, simulated = false }: SubtitleProps): ReactElement {
  return (
    <>
      {parts.filter(Boolean).join(' · ')}
      {simulated && <SimulatedBadge />}
    </>
  );
}

interface MeterProps {
  readonly label: string;
  /** From 0 to 1. The bar is full from 1 on. */
  readonly fraction: number;
  readonly tone?: Tone;
}

export function Meter({ label, fraction, tone = 'neutral' }: MeterProps): ReactElement {
  const percent = Math.round(100 * Math.min(Math.max(fraction, 0), 1));
  return (
    <div className={`meter tone-${tone}`} role="progressbar" aria-label={label} aria-valuenow={percent}>
      <div style={{ width: `${percent}%` }} />
    </div>
  );
}

/** Labelled values, one to a line. */
export function Facts({
  items,
}: {
  readonly items: readonly (readonly [label: string, value: ReactNode])[];
}): ReactElement {
  return (
    <dl className="facts">
      {items.map(([label, value]) => (
        <div key={label}>
          <dt>{label}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}
