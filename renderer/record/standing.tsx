import { useQuery } from '@tanstack/react-query';
import { useState, type ReactElement, type ReactNode } from 'react';
import type { IsoDate } from '../../shared/domain/dates.ts';
import type { Notice } from '../../shared/domain/notices/index.ts';
import { blocking, type OfficialDay, type RunStanding } from '../../shared/domain/official/days.ts';
import type { RiskView } from '../../shared/domain/risk/run.ts';
import type { RunHeader } from '../../shared/domain/runs.ts';
import { describeNotice } from '../../shared/views/notices/index.ts';
import { describeStanding } from '../../shared/views/official/tables.ts';
import { apiQuery, useAction } from '../api/hooks.ts';
import { Button } from '../components/buttons.tsx';
import { useDesk } from '../components/desk.ts';
import { Banner, Notices } from '../components/feedback.tsx';
import { Badge, type Tone } from '../components/figures.tsx';
import { Row } from '../components/layout.tsx';
import { RemarkDialog } from './remark-dialog.tsx';

export interface PastDay {
  /** Until this is false, it is not known whether to compute anything. */
  readonly isPending: boolean;
  /** The run to show in place of a fresh one. */
  readonly runId: number | undefined;
  /** Switches between what was reported and what the workspace now gives. */
  readonly toggle: ReactNode;
}

/** A past official day opens as it was reported, and is recomputed only on request. */
export function usePastDay(portfolioId: number | undefined): PastDay {
  const { asOf } = useDesk();
  const request = asOf === undefined || portfolioId === undefined ? null : { portfolioId, asOf };
  // Not `useApi`, which would stand another date's answer in for this one's.
  const { data, isPending } = useQuery(apiQuery('days.past', request));
  const [recomputed, setRecomputed] = useState<IsoDate>();
  const day = request && data?.value;
  const isRecomputed = recomputed === day?.asOf;
  return {
    isPending: request !== null && isPending,
    runId: isRecomputed ? undefined : day?.runId,
    toggle: day && (
      <Button onClick={() => setRecomputed(isRecomputed ? undefined : day.asOf)}>
        {isRecomputed ? 'Show what was reported' : 'Recompute'}
      </Button>
    ),
  };
}

const useStanding = ({ id }: RunHeader): RunStanding | undefined =>
  useQuery(apiQuery('days.standing', { runId: id })).data?.value;

const BADGES: Readonly<Record<RunStanding['relation'] | 'provisional', readonly [string, Tone]>> = {
  reported: ['Official', 'good'],
  same: ['As reported', 'good'],
  provisional: ['Provisional', 'bad'],
  superseded: ['Superseded', 'warning'],
  recomputed: ['Recomputed', 'warning'],
  unofficial: ['Not official', 'neutral'],
};

const isOfficial = ({ relation }: RunStanding): boolean => relation === 'reported' || relation === 'same';

export function StandingBadge({ run }: { readonly run: RunHeader }): ReactNode {
  const standing = useStanding(run);
  if (!standing) return null;
  const [label, tone] =
    BADGES[isOfficial(standing) && standing.day?.status === 'provisional' ? 'provisional' : standing.relation];
  return <Badge tone={tone}>{label}</Badge>;
}

export function AcceptDialog({
  portfolioId,
  day,
  onClose,
}: {
  readonly portfolioId: number;
  readonly day: OfficialDay;
  readonly onClose: () => void;
}): ReactElement {
  const accept = useAction('days.accept', { inline: true });
  return (
    <RemarkDialog
      title={`Accept ${day.asOf}`}
      submitLabel="Accept"
      action={accept}
      onSubmit={(remark) => accept.run({ portfolioId, asOf: day.asOf, ...remark })}
      onClose={onClose}
    >
      <p>The day becomes official as it is, and its suspect prices count as real from now on.</p>
      <Notices notices={day.notices} />
    </RemarkDialog>
  );
}

const DOUBTS_SHOWN = 3;

/** Goes first on a screen: what blocks a run's figures, with the ways out, or else that they are not those reported. */
export function StandingBanner({ run }: { readonly run: RiskView }): ReactNode {
  const { navigate } = useDesk();
  const standing = useStanding(run);
  const [isAccepting, setAccepting] = useState(false);
  if (!standing) return null;
  const day = isOfficial(standing) ? standing.day : null;
  if (day?.status === 'official') return day.accepted && <Banner>{describeStanding(standing)}</Banner>;

  const doubts = day?.notices ?? blocking(run.result.notices);
  const lead = standing.day && describeStanding(standing);
  if (doubts.length === 0) return lead && <Banner tone="warning">{lead}</Banner>;
  const market = doubts.find((one) => one.code === 'suspect-price')?.market;
  const actions = (
    <Row>
      {market && <Button onClick={() => navigate('market-data', { market, tab: 'quality' })}>Mend the price</Button>}
      {day && <Button onClick={() => setAccepting(true)}>Accept the day</Button>}
    </Row>
  );
  return (
    <>
      <Banner tone="bad" action={actions}>
        <strong>{lead ?? 'Do not rely on these figures.'}</strong>
        {doubts.slice(0, DOUBTS_SHOWN).map((one, index) => (
          <div key={index}>{describeNotice(one)}</div>
        ))}
        {doubts.length > DOUBTS_SHOWN && <div>And {doubts.length - DOUBTS_SHOWN} more.</div>}
      </Banner>
      {isAccepting && day && run.portfolioId !== null && (
        <AcceptDialog portfolioId={run.portfolioId} day={day} onClose={() => setAccepting(false)} />
      )}
    </>
  );
}

/** Those that `StandingBanner` leaves. */
export const lesserNotices = ({ result }: RiskView): Notice[] =>
  result.notices.filter(({ severity }) => severity !== 'blocks');
