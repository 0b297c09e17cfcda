import { useState, type ReactElement, type ReactNode } from 'react';
import { formatMoment } from '../../shared/domain/format.ts';
import { isMeasurable, type PortfolioSummary } from '../../shared/domain/portfolios/portfolio.ts';
import type { RiskView } from '../../shared/domain/risk/run.ts';
import { sameSettings, type RiskSettings } from '../../shared/domain/risk/settings.ts';
import { useAction, useApi } from '../api/hooks.ts';
import { Button } from '../components/buttons.tsx';
import { useDesk, type ScreenProps } from '../components/desk.ts';
import { Banner, Loaded, Loading } from '../components/feedback.tsx';
import { Subtitle } from '../components/figures.tsx';
import { Screen } from '../components/layout.tsx';
import { NeedsPositions } from '../components/needs.tsx';
import { toast } from '../components/toasts.tsx';
import { StandingBadge, usePastDay } from '../record/standing.tsx';
import { EarlyFigures, NotComputed, useCurrentRun } from './computed.tsx';
import { RunView } from './run-view.tsx';
import { SchemeTable } from './schemes.tsx';
import { SettingsBar } from './settings-bar.tsx';
import { useTrial } from './trials.ts';

interface TabState {
  readonly tab: string;
  readonly onTab: (tab: string) => void;
}

function RunSubtitle({ run }: { readonly run: RiskView }): ReactElement {
  return (
    <>
      <Subtitle parts={[run.subject, `as of ${run.asOf}`, run.title]} simulated={run.simulated} />
      <StandingBadge run={run} />
    </>
  );
}

function SavedRisk({
  id,
  toggle,
  ...tabs
}: TabState & { readonly id: number; readonly toggle?: ReactNode }): ReactElement {
  const { navigate } = useDesk();
  const answer = useApi('risk.get', { id });
  const leave = <Button onClick={() => navigate('risk', {})}>Show current risk</Button>;
  return (
    <Screen title="Risk" subtitle={answer.data && <RunSubtitle run={answer.data} />} actions={toggle ?? leave}>
      <Loaded answer={answer}>
        {(run) => (
          <>
            <Banner>
              This is run {run.id}, as it was saved on {formatMoment(run.createdAt)}.
            </Banner>
            <RunView run={run} {...tabs} />
          </>
        )}
      </Loaded>
    </Screen>
  );
}

/** Offered when some positions can be priced and others cannot. */
function MeasureTheRest({ id, onClick }: { readonly id: number; readonly onClick: () => void }): ReactNode {
  const valued = useApi('portfolios.value', { id, asOf: useDesk().asOf }).data;
  const priced = valued?.valuation.ok ? valued.valuation.value.positions.map(({ problem }) => !problem) : undefined;
  const isWorthTrying = priced ? priced.includes(true) && priced.includes(false) : (valued?.markets.length ?? 0) > 1;
  return isWorthTrying && <Button onClick={onClick}>Measure the rest</Button>;
}

function CurrentRisk({
  portfolio,
  toggle,
  ...tabs
}: TabState & { readonly portfolio: PortfolioSummary; readonly toggle: ReactNode }): ReactElement {
  const { asOf } = useDesk();
  const portfolioId = portfolio.id;
  const saved = useApi('risk.settings', { portfolioId }).data;
  const [{ settings: tried }, changeTrial] = useTrial(portfolioId);
  const setTried = (settings: RiskSettings | undefined): void => changeTrial({ settings });
  const save = useAction('risk.saveSettings');
  const [skipUnpriced, setSkipUnpriced] = useState<true>();
  const request = { portfolioId, asOf, settings: tried, skipUnpriced };
  const current = useCurrentRun(request);
  const live = { request, state: current.state };

  const run = current.problem ? undefined : current.last;
  const settings = tried ?? saved;

  async function keep(kept: RiskSettings): Promise<void> {
    if (!(await save.run({ portfolioId, settings: kept }))) return;
    setTried(undefined);
    toast(`The Overview, the limits and the evening run of ${portfolio.name} now use these settings.`);
  }

  const actions = tried && saved && !sameSettings(tried, saved) && (
    <>
      <Button onClick={() => setTried(undefined)}>Back to saved settings</Button>
      <Button kind="primary" busy={save.running} disabled={!current.data} onClick={() => void keep(tried)}>
        Save settings
      </Button>
    </>
  );
  return (
    <Screen
      title="Risk"
      subtitle={run ? <RunSubtitle run={run} /> : portfolio.name}
      actions={
        <>
          {toggle}
          {actions}
        </>
      }
    >
      {settings && <SettingsBar settings={settings} markets={portfolio.markets} onChange={setTried} />}
      {!current.data && <EarlyFigures />}
      {current.problem ? (
        <>
          <NotComputed
            computation={current}
            action={!skipUnpriced && <MeasureTheRest id={portfolioId} onClick={() => setSkipUnpriced(true)} />}
          />
          {current.state !== undefined && current.problem.code === 'insufficient-data' && <SchemeTable live={live} />}
        </>
      ) : (
        <Loaded answer={{ data: run, problem: undefined, loading: current.loading || !current.data }}>
          {(shown) => <RunView run={shown} live={live} {...tabs} />}
        </Loaded>
      )}
    </Screen>
  );
}

export function RiskScreen({ target }: ScreenProps): ReactElement {
  const { portfolio } = useDesk();
  const [tab, onTab] = useState(target.tab ?? 'summary');
  const { isPending, runId, toggle } = usePastDay(portfolio?.id);
  if (target.runId !== undefined) return <SavedRisk id={target.runId} tab={tab} onTab={onTab} />;
  if (isPending) return <Loading />;
  if (runId !== undefined) return <SavedRisk key={runId} id={runId} toggle={toggle} tab={tab} onTab={onTab} />;
  if (portfolio && isMeasurable(portfolio))
    return <CurrentRisk key={portfolio.id} portfolio={portfolio} toggle={toggle} tab={tab} onTab={onTab} />;
  return (
    <Screen title="Risk">
      <NeedsPositions />
    </Screen>
  );
}
