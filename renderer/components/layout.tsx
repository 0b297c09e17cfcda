import { Tabs as RadixTabs } from 'radix-ui';
import { useId, type ReactElement, type ReactNode } from 'react';
import { Help } from './buttons.tsx';

interface Parent {
  readonly children: ReactNode;
}

/** A CSS height of so many pixels in a window 720 high, and more in proportion in a taller one. */
export const growingHeight = (pixels: number): string => `max(${pixels}px, ${pixels / 7.2}vh)`;

interface FrameProps extends Parent {
  readonly title: string;
  /** What is being shown: the portfolio, the date, badges. */
  readonly subtitle?: ReactNode;
  readonly actions?: ReactNode;
}

/** The frame of a screen. Its children are stacked. */
export function Screen({ title, subtitle, actions, children }: FrameProps): ReactElement {
  return (
    <div className="screen">
      <header className="screen-header">
        <h1>{title}</h1>
        <div className="screen-subtitle">{subtitle}</div>
        <div className="row">{actions}</div>
      </header>
      {children}
    </div>
  );
}

interface PanelProps extends Parent {
  readonly title?: string;
  readonly help?: ReactNode;
  readonly actions?: ReactNode;
  /** The content reaches the panel's edges. */
  readonly flush?: boolean;
}

export function Panel({ title, help, actions, flush = false, children }: PanelProps): ReactElement {
  const id = useId();
  return (
    <section className="panel" aria-labelledby={title && id}>
      {title && (
        <header className="panel-header">
          <h2 id={id}>{title}</h2>
          {help && <Help about={title}>{help}</Help>}
          <div className="row panel-actions">{actions}</div>
        </header>
      )}
      <div className={flush ? 'panel-body flush' : 'panel-body stack'}>{children}</div>
    </section>
  );
}

export function Stack({ children }: Parent): ReactElement {
  return <div className="stack">{children}</div>;
}

/** Things side by side, which wrap. Fields and buttons line up along their bottom edge. */
export function Toolbar({ children }: Parent): ReactElement {
  return <div className="toolbar">{children}</div>;
}

/** Small things side by side, centred on one line. */
export function Row({ children }: Parent): ReactElement {
  return <div className="row">{children}</div>;
}

/** Columns of equal height. A number is a share of the width, and a text a fixed width: `['280px', 2, 1]`. */
export function Columns({
  widths = [1, 1],
  children,
}: Parent & { readonly widths?: readonly (number | string)[] }): ReactElement {
  const tracks = widths.map((width) => (typeof width === 'number' ? `minmax(0, ${width}fr)` : width));
  return (
    <div className="columns" style={{ gridTemplateColumns: tracks.join(' ') }}>
      {children}
    </div>
  );
}

interface TabsProps<Id extends string> {
  readonly label: string;
  readonly tabs: readonly { readonly id: Id; readonly label: ReactNode; readonly content: ReactNode }[];
  /** Given together, or left out to start on the first tab. */
  readonly value?: Id;
  readonly onChange?: (id: Id) => void;
}

/** Only the open tab is mounted, so the others ask for nothing. */
export function Tabs<Id extends string>({ label, tabs, value, onChange }: TabsProps<Id>): ReactElement {
  return (
    <RadixTabs.Root
      className="stack"
      value={value}
      defaultValue={tabs[0]?.id}
      onValueChange={(id) => onChange?.(id as Id)}
    >
      <RadixTabs.List className="tabs" aria-label={label}>
        {tabs.map((tab) => (
          <RadixTabs.Trigger key={tab.id} value={tab.id} className="tab">
            {tab.label}
          </RadixTabs.Trigger>
        ))}
      </RadixTabs.List>
      {tabs.map((tab) => (
        <RadixTabs.Content key={tab.id} value={tab.id} className="stack" tabIndex={-1}>
          {tab.content}
        </RadixTabs.Content>
      ))}
    </RadixTabs.Root>
  );
}

/** Settings or detail that most users can leave closed. */
export function Disclosure({ summary, children }: Parent & { readonly summary: string }): ReactElement {
  return (
    <details className="disclosure">
      <summary>{summary}</summary>
      <div className="stack">{children}</div>
    </details>
  );
}
