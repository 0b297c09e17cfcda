import { ArrowRight } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';
import { IconButton } from '../components/buttons.tsx';
import { useDesk, type ScreenId, type Target } from '../components/desk.ts';
import { Meter, type Tone } from '../components/figures.tsx';

export interface Gauge {
  readonly name: string;
  /** Stands under the bar, in a quieter colour. */
  readonly detail?: string;
  readonly figure: ReactNode;
  /** The length of its bar, from 0 to 1. */
  readonly fraction: number;
  readonly tone?: Tone;
}

/** A short ranked list, each entry with a bar. */
export function Gauges({ gauges }: { readonly gauges: readonly Gauge[] }): ReactElement {
  return (
    <ul className="gauges">
      {gauges.map(({ name, detail, figure, fraction, tone }, place) => (
        <li key={place}>
          <span className="gauge-name">{name}</span>
          <span className="gauge-figure">{figure}</span>
          <Meter label={name} fraction={fraction} tone={tone} />
          {detail && <span className="gauge-detail">{detail}</span>}
        </li>
      ))}
    </ul>
  );
}

/** Leads from a panel to the screen that has the whole story. */
export function More({
  label,
  screen,
  ...target
}: Target & { readonly label: string; readonly screen: ScreenId }): ReactElement {
  const { navigate } = useDesk();
  return <IconButton icon={ArrowRight} label={label} onClick={() => navigate(screen, target)} />;
}
