import { Info, LoaderCircle, type LucideIcon } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';
import { describeProblem, type Problem } from '../../shared/domain/errors.ts';
import { countOf } from '../../shared/domain/format.ts';
import { SEE_QUALITY } from '../../shared/domain/markets/flags.ts';
import type { Answer } from '../api/hooks.ts';
import { useDesk } from './desk.ts';
import { TONE_ICONS, type Tone } from './figures.tsx';

interface NoticeProps {
  readonly tone?: Tone;
  readonly action?: ReactNode;
  readonly children: ReactNode;
}

export function Notice({ tone = 'neutral', action, children }: NoticeProps): ReactElement {
  const Icon = TONE_ICONS[tone] ?? Info;
  return (
    <div className={`notice tone-${tone}`} role={tone === 'bad' ? 'alert' : 'status'}>
      <Icon />
      <div className="notice-text">{children}</div>
      {action}
    </div>
  );
}

/** Nothing when there is no problem. */
export function ProblemNotice({
  problem,
  action,
}: {
  readonly problem?: Problem | null;
  readonly action?: ReactNode;
}): ReactNode {
  return (
    problem && (
      <Notice tone="bad" action={action}>
        {describeProblem(problem)}
      </Notice>
    )
  );
}

function QualityLink({ warning }: { readonly warning: string }): ReactElement {
  const { navigate } = useDesk();
  const market = /(\S+) prices/.exec(warning)?.[1];
  return (
    <button type="button" className="link" onClick={() => navigate('market-data', { market, tab: 'quality' })}>
      {SEE_QUALITY}
    </button>
  );
}

function Warning({ text }: { readonly text: string }): ReactNode {
  if (!text.endsWith(SEE_QUALITY)) return text;
  return (
    <>
      {text.slice(0, -SEE_QUALITY.length)}
      <QualityLink warning={text} />
    </>
  );
}

/** The first warning, with the rest a click away. */
export function Warnings({ warnings }: { readonly warnings: readonly string[] }): ReactNode {
  const [first, ...rest] = new Set(warnings);
  return (
    first && (
      <Notice tone="warning">
        <Warning text={first} />
        {rest.length > 0 && (
          <details className="disclosure">
            <summary>{countOf(rest.length, 'more warning')}</summary>
            <ul>
              {rest.map((warning) => (
                <li key={warning}>
                  <Warning text={warning} />
                </li>
              ))}
            </ul>
          </details>
        )}
      </Notice>
    )
  );
}

interface EmptyStateProps {
  readonly icon?: LucideIcon;
  readonly title: string;
  /** The button that does what the text says. */
  readonly action?: ReactNode;
  readonly children?: ReactNode;
}

export function EmptyState({ icon: Icon, title, action, children }: EmptyStateProps): ReactElement {
  return (
    <div className="empty">
      {Icon && <Icon />}
      <h2>{title}</h2>
      {children && <p>{children}</p>}
      <div className="row">{action}</div>
    </div>
  );
}

export function Loading({ children = 'Loading…' }: { readonly children?: ReactNode }): ReactElement {
  return (
    <div className="loading" role="status" aria-busy>
      <LoaderCircle className="spin" />
      {children}
    </div>
  );
}

/** An answer once it has come, or its problem. It dims while a newer one is on its way. */
export function Loaded<T>({
  answer,
  children,
}: {
  readonly answer: Answer<T>;
  readonly children: (data: T) => ReactNode;
}): ReactElement {
  if (answer.problem) return <ProblemNotice problem={answer.problem} />;
  if (answer.data === undefined) return <Loading />;
  return (
    <div className="stack loaded" aria-busy={answer.loading}>
      {children(answer.data)}
    </div>
  );
}
