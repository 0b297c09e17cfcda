import type { ReactElement } from 'react';
import type { RiskView } from '../../shared/domain/risk/run.ts';
import { headlinesOf } from '../../shared/views/risk/headline.ts';
import { Notices } from '../components/feedback.tsx';
import { Stats } from '../components/figures.tsx';
import { Tabs } from '../components/layout.tsx';
import { lesserNotices, StandingBanner } from '../record/standing.tsx';
import type { Live } from './computed.tsx';
import { ContributionsTab } from './contributions-tab.tsx';
import { DayTab } from './day-tab.tsx';
import { Breaches, HeadlineStat } from './headline.tsx';
import { HedgeTab } from './hedge-tab.tsx';
import { LimitsTab } from './limits-tab.tsx';
import { ScenariosTab } from './scenarios-tab.tsx';
import { StressTab } from './stress-tab.tsx';
import { SummaryTab } from './summary-tab.tsx';
import { WhatIfTab } from './what-if-tab.tsx';

interface Props {
  readonly run: RiskView;
  /** Left out for a run from the past, which can be read but not worked on. */
  readonly live?: Live;
  readonly tab: string;
  readonly onTab: (tab: string) => void;
}

export function RunView({ run, live, tab, onTab }: Props): ReactElement {
  const { result, settings } = run;
  const trials = live && [
    { id: 'what-if', label: 'What-if', content: <WhatIfTab live={live} /> },
    { id: 'hedge', label: 'Best hedge', content: <HedgeTab run={run} live={live} /> },
  ];
  const tabs = [
    { id: 'summary', label: 'Summary', content: <SummaryTab run={run} live={live} /> },
    { id: 'contributions', label: 'Contributions', content: <ContributionsTab run={run} /> },
    { id: 'scenarios', label: 'Scenarios', content: <ScenariosTab key={run.id} run={run} /> },
    { id: 'day', label: 'The day', content: <DayTab run={run} /> },
    { id: 'stress', label: 'Stress tests', content: <StressTab run={run} live={live} /> },
    { id: 'limits', label: 'Limits', content: <LimitsTab run={run} live={live} /> },
    ...(trials ?? []),
  ];
  return (
    <>
      <StandingBanner run={run} />
      <Stats>
        {headlinesOf(result, settings).map((headline) => (
          <HeadlineStat key={headline.key} headline={headline} result={result} />
        ))}
      </Stats>
      <Breaches result={result} />
      <Notices notices={lesserNotices(run)} />
      <Tabs label="Risk" tabs={tabs} value={tab} onChange={onTab} />
    </>
  );
}
