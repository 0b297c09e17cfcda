import type { ReactElement, ReactNode } from 'react';
import { isMeasurable, type PortfolioSummary } from '../../shared/domain/portfolios/portfolio.ts';
import type { RiskView } from '../../shared/domain/risk/run.ts';
import { useApi } from '../api/hooks.ts';
import { Button } from '../components/buttons.tsx';
import { useDesk } from '../components/desk.ts';
import { Banner, Loaded, Loading } from '../components/feedback.tsx';
import { Badge, Subtitle } from '../components/figures.tsx';
import { Screen } from '../components/layout.tsx';
import { ImportButton, NeedsPositions, NeedsPrices } from '../components/needs.tsx';
import { StandingBadge, usePastDay } from '../record/standing.tsx';
import { useEveningRun } from '../reports/evening-dialog.tsx';
import { EarlyFigures, NotComputed, useCurrentRun } from '../risk/computed.tsx';
import { Dashboard } from './dashboard.tsx';
import './overview.css';

function Welcome(): ReactNode {
  const { navigate } = useDesk();
  const markets = useApi('markets.list', {}).data;
  const own = markets?.find(({ market, prices }) => prices && !market.simulated);
  return (
    <Banner
      action={
        own ? (
          <Button kind="primary" onClick={() => navigate('portfolios')}>
            Go to Portfolios
          </Button>
        ) : (
          <ImportButton primary />
        )
      }
    >
      <strong>These prices are simulated,</strong> so that you can try everything.{' '}
      {own
        ? `Build or choose a portfolio in ${own.market.id} to see your own risk.`
        : 'Import your settlements to see your own risk.'}
    </Banner>
  );
}

function RunSubtitle({
  portfolio,
  run,
}: {
  readonly portfolio: PortfolioSummary;
  readonly run?: RiskView;
}): ReactElement {
  return (
    <>
      <Subtitle parts={[portfolio.name, run && `as of ${run.asOf}`, run?.title]} simulated={portfolio.simulated} />
      {run && <StandingBadge run={run} />}
    </>
  );
}

interface Props {
  readonly portfolio: PortfolioSummary;
  readonly actions: ReactNode;
}

function ReportedOverview({ portfolio, actions, runId }: Props & { readonly runId: number }): ReactElement {
  const answer = useApi('risk.get', { id: runId });
  return (
    <Screen title="Overview" subtitle={<RunSubtitle portfolio={portfolio} run={answer.data} />} actions={actions}>
      <Loaded answer={answer}>{(run) => <Dashboard run={run} portfolioId={portfolio.id} />}</Loaded>
    </Screen>
  );
}

function PortfolioOverview({ portfolio, actions }: Props): ReactElement {
  const { asOf, navigate } = useDesk();
  const request = { portfolioId: portfolio.id, asOf };
  const current = useCurrentRun(request);
  // Computing a run can take a while, which the last saved one fills, marked as what it is.
  const latest = useApi('risk.latest', current.isMissing && !current.last ? request : null);
  const run = current.problem ? undefined : (current.last ?? latest.data ?? undefined);
  const subtitle = (
    <>
      <RunSubtitle portfolio={portfolio} run={run} />
      {run && !current.data && <Badge>Earlier figures. Bringing them up to date…</Badge>}
    </>
  );
  return (
    <Screen title="Overview" subtitle={subtitle} actions={actions}>
      {portfolio.simulated && <Welcome />}
      {!current.data && <EarlyFigures />}
      {current.problem ? (
        <NotComputed
          computation={current}
          action={
            <>
              <Button onClick={() => navigate('portfolios')}>Go to Portfolios</Button>
              <Button onClick={() => navigate('risk')}>Go to Risk</Button>
            </>
          }
        />
      ) : (
        <Loaded answer={{ data: run, problem: undefined, loading: current.loading || !current.data }}>
          {(shown) => <Dashboard run={shown} portfolioId={portfolio.id} />}
        </Loaded>
      )}
    </Screen>
  );
}

function NothingToMeasure({ actions }: Pick<Props, 'actions'>): ReactElement {
  const markets = useApi('markets.list', {}).data;
  return (
    <Screen title="Overview" actions={actions}>
      {markets && (markets.some(({ prices }) => prices) ? <NeedsPositions /> : <NeedsPrices />)}
    </Screen>
  );
}

export function OverviewScreen(): ReactElement {
  const { portfolio } = useDesk();
  const { isPending, runId, toggle } = usePastDay(portfolio?.id);
  // The dialog is kept here, since the run itself can change which of the views below is shown.
  const evening = useEveningRun({ primary: portfolio?.simulated === false });
  const actions = (
    <>
      {toggle}
      {portfolio && evening.button}
    </>
  );

  function view(): ReactElement {
    if (!portfolio || !isMeasurable(portfolio)) return <NothingToMeasure actions={actions} />;
    if (isPending) return <Loading />;
    if (runId !== undefined) return <ReportedOverview key={runId} {...{ portfolio, actions, runId }} />;
    return <PortfolioOverview key={portfolio.id} {...{ portfolio, actions }} />;
  }
  return (
    <>
      {view()}
      {evening.dialog}
    </>
  );
}
