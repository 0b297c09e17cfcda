import { Check, ChevronDown, FileDown, History, Play } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import { describePeriod, type BacktestRun } from '../../shared/domain/backtests/run.ts';
import { backtestSettings, type BacktestSettings } from '../../shared/domain/backtests/settings.ts';
import { formatMoment } from '../../shared/domain/format.ts';
import type { PortfolioSummary } from '../../shared/domain/portfolios/portfolio.ts';
import { SCHEMES } from '../../shared/domain/schemes.ts';
import { dailyRows } from '../../shared/views/backtests/tables.ts';
import { delimitedText } from '../../shared/views/csv.ts';
import { saveCsv } from '../api/files.ts';
import { useAction, useApi } from '../api/hooks.ts';
import { Button } from '../components/buttons.tsx';
import { useDesk, type ScreenProps } from '../components/desk.ts';
import { EmptyState, Loaded, ProblemBanner } from '../components/feedback.tsx';
import { Subtitle } from '../components/figures.tsx';
import { Screen } from '../components/layout.tsx';
import { hasCurve } from '../components/markets.tsx';
import { Menu } from '../components/menu.tsx';
import { NeedsPositions } from '../components/needs.tsx';
import { RunView } from './run-view.tsx';
import { SettingsBar } from './settings-bar.tsx';

const DEFAULT_SETTINGS = backtestSettings.parse({});

/** A market with one nearby would stop the schemes that fit a curve, and with them the whole backtest. */
function useDefaultSettings({ markets }: PortfolioSummary): BacktestSettings {
  const lacksCurve = useApi('markets.list', {}).data?.some(
    ({ market, prices }) => markets.includes(market.id) && prices && !hasCurve(prices),
  );
  const schemes = DEFAULT_SETTINGS.schemes.filter((id) => !lacksCurve || !SCHEMES[id].fitsCurve);
  return { ...DEFAULT_SETTINGS, schemes };
}

function RunSubtitle({ run }: { readonly run: BacktestRun }): ReactElement {
  return <Subtitle parts={[run.subject, describePeriod(run.result)]} simulated={run.simulated} />;
}

function ExportButton({ run }: { readonly run: BacktestRun }): ReactElement {
  const save = (): void => saveCsv(`${run.subject} daily forecasts`, delimitedText(dailyRows(run.result), ','));
  return (
    <Button icon={FileDown} onClick={save}>
      Export daily forecasts
    </Button>
  );
}

interface TabState {
  readonly tab: string;
  readonly onTab: (tab: string) => void;
}

/** A run opened from elsewhere, which may be of another portfolio or of one that is gone. */
function SavedBacktest({ id, ...tabs }: TabState & { readonly id: number }): ReactElement {
  const { navigate } = useDesk();
  const answer = useApi('backtests.get', { id });
  const actions = (
    <>
      {answer.data && <ExportButton run={answer.data} />}
      <Button onClick={() => navigate('backtests', {})}>All backtests</Button>
    </>
  );
  return (
    <Screen title={`Backtest ${id}`} subtitle={answer.data && <RunSubtitle run={answer.data} />} actions={actions}>
      <Loaded answer={answer}>{(found) => <RunView run={found} {...tabs} />}</Loaded>
    </Screen>
  );
}

function PortfolioBacktests({ portfolio, ...tabs }: TabState & { readonly portfolio: PortfolioSummary }): ReactElement {
  const { asOf } = useDesk();
  const saved = useApi('backtests.list', { portfolioId: portfolio.id });
  const [chosenId, setChosenId] = useState<number>();
  const id = chosenId ?? saved.data?.[0]?.id;
  const shown = useApi('backtests.get', id === undefined ? null : { id });
  const [edited, setEdited] = useState<BacktestSettings>();
  const defaults = useDefaultSettings(portfolio);
  const settings = edited ?? shown.data?.inputs.settings ?? defaults;
  const backtest = useAction('backtests.run', { inline: true });

  async function run(): Promise<void> {
    const dates = { to: settings.to ?? asOf, asOf: settings.rolled ? asOf : undefined };
    const made = await backtest.run({ portfolioId: portfolio.id, settings: { ...settings, ...dates } });
    if (made) setChosenId(made.id);
  }
  function reopen(other: number): void {
    setChosenId(other);
    setEdited(undefined);
    backtest.reset();
  }

  const runButton = (
    <Button
      kind="primary"
      icon={Play}
      busy={backtest.running}
      disabled={settings.schemes.length === 0}
      onClick={() => void run()}
    >
      Run backtest
    </Button>
  );
  const items = (saved.data ?? []).map((other) => ({
    label: `${other.title} · saved ${formatMoment(other.createdAt)}`,
    icon: other.id === id ? Check : History,
    onSelect: () => reopen(other.id),
  }));
  const actions = id !== undefined && (
    <>
      <Menu items={items}>
        <Button icon={ChevronDown}>Saved</Button>
      </Menu>
      {shown.data && <ExportButton run={shown.data} />}
      {runButton}
    </>
  );
  return (
    <Screen
      title="Backtests"
      subtitle={shown.data ? <RunSubtitle run={shown.data} /> : portfolio.name}
      actions={actions}
    >
      <SettingsBar settings={settings} markets={portfolio.markets} onChange={setEdited} />
      <ProblemBanner problem={backtest.problem ?? saved.problem} />
      {saved.data?.length === 0 ? (
        <EmptyState icon={History} title={`${portfolio.name} has not been backtested`} action={runButton}>
          A backtest forecasts the VaR of today’s positions on every past date, and counts how often the P&L that
          followed went beyond it. Fixed contracts are tested only while they were quoted, so choose Rolled for the
          whole history. The VaR that you reported is tested under Record.
        </EmptyState>
      ) : (
        !saved.problem && <Loaded answer={shown}>{(found) => <RunView run={found} {...tabs} />}</Loaded>
      )}
    </Screen>
  );
}

export function BacktestsScreen({ target }: ScreenProps): ReactElement {
  const { portfolio } = useDesk();
  const [tab, onTab] = useState(target.tab ?? 'summary');
  if (target.runId !== undefined) return <SavedBacktest id={target.runId} tab={tab} onTab={onTab} />;
  if (portfolio && portfolio.count > 0)
    return <PortfolioBacktests key={portfolio.id} portfolio={portfolio} tab={tab} onTab={onTab} />;
  return (
    <Screen title="Backtests">
      <NeedsPositions />
    </Screen>
  );
}
