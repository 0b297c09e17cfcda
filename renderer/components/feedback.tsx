import { Info, LoaderCircle, type LucideIcon } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';
import { describeProblem, type Problem } from '../../shared/domain/errors.ts';
import { countOf } from '../../shared/domain/format.ts';
import type { Severity } from '../../shared/domain/notices/definition.ts';
import { ranked, type Notice, type Noticed } from '../../shared/domain/notices/index.ts';
import { blemishedMarket, flagsOf, gathered, statementOf, type Gathered } from '../../shared/views/notices/index.ts';
import { useAction, type Answer } from '../api/hooks.ts';
import { useDesk } from './desk.ts';
import { TONE_ICONS, type Tone } from './figures.tsx';

interface BannerProps {
  readonly tone?: Tone;
  readonly action?: ReactNode;
  readonly children: ReactNode;
}

export function Banner({ tone = 'neutral', action, children }: BannerProps): ReactElement {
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
export function ProblemBanner({
  problem,
  action,
}: {
  readonly problem?: Problem | null;
  readonly action?: ReactNode;
}): ReactNode {
  return (
    problem && (
      <Banner tone="bad" action={action}>
        {describeProblem(problem)}
      </Banner>
    )
  );
}

function AcceptProxy({ market, proxy }: { readonly market: string; readonly proxy: string }): ReactElement {
  const { navigate } = useDesk();
  const change = useAction('markets.change');
  return (
    <>
      <button type="button" className="link" onClick={() => void change.run({ market, fields: { proxy } })}>
        Accept {proxy}
      </button>
      {' · '}
      <button type="button" className="link" onClick={() => navigate('market-data', { market, tab: 'specification' })}>
        Choose another
      </button>
    </>
  );
}

function NoticeText({ notice }: { readonly notice: Gathered }): ReactElement {
  const { navigate } = useDesk();
  const flags = flagsOf(notice);
  return (
    <div>
      {statementOf(notice)} {notice.code === 'proxy-suggested' && <AcceptProxy {...notice} />}
      {flags && (
        <button
          type="button"
          className="link"
          onClick={() => navigate('market-data', { market: flags.market, tab: flags.tab })}
        >
          {flags.pointer}
        </button>
      )}
    </div>
  );
}

const TONES: Readonly<Record<Severity, Tone>> = { blocks: 'bad', matters: 'warning', note: 'neutral' };
const MOST_IN_VIEW = 3;

const isPressing = (notice: Notice): boolean => notice.severity !== 'note' && blemishedMarket(notice) === undefined;

/** `3 warnings on past data (CL, NG) · 1 note`. */
function describeFolded(folded: readonly Gathered[]): string {
  const pressing = folded.filter(isPressing).length;
  const past = folded.filter((one) => blemishedMarket(one) !== undefined);
  const markets = new Set(past.flatMap((one) => [blemishedMarket(one), ...(one.alsoIn ?? [])]));
  const notes = folded.length - pressing - past.length;
  const parts = [
    pressing > 0 && countOf(pressing, 'more warning'),
    past.length > 0 && `${countOf(past.length, 'warning')} on past data (${[...markets].join(', ')})`,
    notes > 0 && countOf(notes, 'note'),
  ];
  return parts.filter(Boolean).join(' · ');
}

/** Those that could change today's decision, or else a lone one or the first note, with the rest a click away. */
export function Notices({ notices }: Noticed): ReactNode {
  const all = gathered(ranked(notices));
  if (!all[0]) return null;
  const pressing = all.filter(isPressing).slice(0, MOST_IN_VIEW);
  const shown = all.length === 1 || all[0].severity === 'note' ? [all[0]] : pressing;
  const folded = all.filter((one) => !shown.includes(one));
  return (
    <Banner tone={TONES[all[0].severity]}>
      {shown.map((one, i) => (
        <NoticeText key={i} notice={one} />
      ))}
      {folded.length > 0 && (
        <details className="disclosure">
          <summary>{describeFolded(folded)}</summary>
          <ul>
            {folded.map((one, i) => (
              <li key={i}>
                <NoticeText notice={one} />
              </li>
            ))}
          </ul>
        </details>
      )}
    </Banner>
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
  if (answer.problem) return <ProblemBanner problem={answer.problem} />;
  if (answer.data === undefined) return <Loading />;
  return (
    <div className="stack loaded" aria-busy={answer.loading}>
      {children(answer.data)}
    </div>
  );
}
