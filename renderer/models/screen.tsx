import { ChartSpline, Play } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import { countOf } from '../../shared/domain/format.ts';
import type { MarketSummary } from '../../shared/domain/markets/summaries.ts';
import type { SavedCalibration } from '../../shared/domain/models/calibration.ts';
import { ranking } from '../../shared/domain/models/ranking.ts';
import { useApi } from '../api/hooks.ts';
import { Button } from '../components/buttons.tsx';
import { SelectField } from '../components/choices.tsx';
import { useDesk, type ScreenProps } from '../components/desk.ts';
import { EmptyState, Loaded, ProblemBanner } from '../components/feedback.tsx';
import { Subtitle } from '../components/figures.tsx';
import { Screen } from '../components/layout.tsx';
import { summaryOption } from '../components/markets.tsx';
import { NeedsPrices } from '../components/needs.tsx';
import { PlanBar } from './plan-bar.tsx';
import { DEFAULT_PLAN, useCalibrating } from './plan.ts';
import { Results } from './results.tsx';

interface WorkbenchProps extends ScreenProps {
  /** Those with prices or calibrations. */
  readonly markets: readonly MarketSummary[];
  readonly runs: readonly SavedCalibration[];
}

/** The first of a portfolio's markets that has a model, so that the screen does not open empty beside one. */
const openingMarket = (held: readonly string[], runs: readonly SavedCalibration[]): string | undefined =>
  held.find((id) => runs.some(({ subject }) => subject === id)) ?? held[0];

function Workbench({ target, markets, runs }: WorkbenchProps): ReactElement {
  const { portfolio } = useDesk();
  const [chosenMarket, setMarket] = useState(runs.find(({ id }) => id === target.runId)?.subject ?? target.market);
  // The best of these is shown: the one that was clicked, or those that were just calibrated.
  const [openIds, setOpenIds] = useState(target.runId === undefined ? [] : [target.runId]);
  const [plan, setPlan] = useState(DEFAULT_PLAN);
  const calibrating = useCalibrating();

  const wanted = chosenMarket ?? openingMarket(portfolio?.markets ?? [], runs);
  const summary = markets.find(({ market }) => market.id === wanted) ?? markets[0];
  if (!summary)
    return (
      <Screen title="Models">
        <NeedsPrices />
      </Screen>
    );

  const { market, prices } = summary;
  const rows = ranking(runs.filter(({ subject }) => subject === market.id));
  const current = rows.find(({ run }) => openIds.includes(run.id)) ?? rows[0];
  const calibrate = (
    <Button
      kind="primary"
      icon={Play}
      busy={calibrating.running}
      onClick={() => void calibrating.run(market.id, plan).then(setOpenIds)}
    >
      Calibrate
    </Button>
  );
  const actions = current && (
    <>
      <SelectField
        inline
        label="Showing"
        width={260}
        options={rows.map(({ run }) => ({ value: run.id, label: `${run.id}: ${run.result.modelName}` }))}
        value={current.run.id}
        onChange={(id) => setOpenIds([id])}
      />
      {calibrate}
    </>
  );
  const subtitle = (
    <Subtitle
      parts={[market.name, prices && `prices from ${prices.firstDate} to ${prices.lastDate}`]}
      simulated={market.simulated}
    />
  );
  return (
    <Screen title="Models" subtitle={subtitle} actions={actions}>
      <PlanBar plan={plan} onChange={(change) => setPlan((earlier) => ({ ...earlier, ...change }))}>
        <SelectField label="Market" options={markets.map(summaryOption)} value={market.id} onChange={setMarket} />
      </PlanBar>
      {calibrating.problems.map((problem) => (
        <ProblemBanner key={problem.message} problem={problem} />
      ))}
      {current ? (
        <Results
          key={market.id}
          rows={rows}
          current={current}
          onOpen={(id) => setOpenIds([id])}
          firstTab={target.tab}
        />
      ) : (
        <EmptyState icon={ChartSpline} title={`No model of ${market.id} yet`} action={calibrate}>
          Fit {countOf(plan.models.length, 'model')} to its history to see which describes the curve best. A calibration
          can then price long deliveries and options, and draw scenarios.
        </EmptyState>
      )}
    </Screen>
  );
}

export function ModelsScreen({ target }: ScreenProps): ReactElement {
  const markets = useApi('markets.list', {});
  const runs = useApi('models.list', {});
  if (!markets.data || !runs.data) {
    return (
      <Screen title="Models">
        <Loaded<unknown> answer={markets.data ? runs : markets}>{() => null}</Loaded>
      </Screen>
    );
  }
  const calibrated = new Set(runs.data.map(({ subject }) => subject));
  const usable = markets.data.filter(({ market, prices }) => prices !== null || calibrated.has(market.id));
  return <Workbench target={target} markets={usable} runs={runs.data} />;
}
