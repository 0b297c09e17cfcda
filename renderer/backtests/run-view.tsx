import { useState, type ReactElement } from 'react';
import type { Validation } from '../../shared/domain/backtests/result.ts';
import type { BacktestRun } from '../../shared/domain/backtests/run.ts';
import { BASEL_LEVEL, FEWEST_FORECASTS, isTooShort } from '../../shared/domain/backtests/settings.ts';
import { required } from '../../shared/domain/errors.ts';
import { COUNT, countOf, decimal, formatLevel, formatNumber } from '../../shared/domain/format.ts';
import { DEFAULT_SCHEME, SCHEMES, type SchemeId } from '../../shared/domain/schemes.ts';
import { STANDING_NAMES, TOO_FEW_DAYS, zoneName } from '../../shared/views/backtests/tables.ts';
import { useApi } from '../api/hooks.ts';
import { Notices } from '../components/feedback.tsx';
import { Stat, Stats } from '../components/figures.tsx';
import { Tabs } from '../components/layout.tsx';
import { CoverageGrid, RankingGrid, type ResultProps } from './grids.tsx';
import { DistributionTab, ExceedancesTab, LeftOutTab, PnlChart, TestsTab, TrafficLightTab } from './tabs.tsx';
import { STANDING_TONES, zoneTone } from './tones.ts';

function Answer({
  result,
  validation,
  level,
}: ResultProps & { readonly validation: Validation; readonly level: number }): ReactElement {
  const { scheme, standing, verdict, cellsPassed, trafficLight } = validation;
  const cell = required(
    result.cells.find((other) => other.scheme === scheme && other.level === level && other.tail === 'left'),
  );
  const best = required(result.ranking[0]).scheme;
  const isShort = isTooShort(result);
  const needed = `${formatNumber(result.days, COUNT)} of the ${FEWEST_FORECASTS} forecasts needed`;
  return (
    <Stats>
      <Stat
        label={`Verdict on ${scheme}`}
        value={STANDING_NAMES[standing]}
        tone={STANDING_TONES[standing]}
        detail={isShort ? needed : `${cellsPassed} of 4 pass conditional coverage`}
        help={verdict}
      />
      <Stat
        label={`Losses beyond ${formatLevel(level)} VaR`}
        value={formatNumber(cell.exceedances, COUNT)}
        detail={`${formatNumber(cell.expected, decimal(1))} expected, a ratio of ${formatNumber(cell.ratio, decimal(2))}`}
      />
      <Stat
        label="Traffic light"
        value={zoneName(trafficLight)}
        tone={zoneTone(trafficLight)}
        detail={`${countOf(trafficLight.exceedances, 'exceedance')} in the last ${countOf(trafficLight.days, result.horizon === 1 ? 'day' : 'period')}`}
        help={`Basel’s zones for losses beyond 99% VaR: yellow from ${trafficLight.yellowFrom}, red from ${trafficLight.redFrom}.`}
      />
      <Stat
        label="Ranked first"
        value={isShort ? TOO_FEW_DAYS : best}
        detail={!isShort && SCHEMES[best].name}
        help="The lowest pinball loss among the schemes that do not fail."
      />
    </Stats>
  );
}

interface RunViewProps {
  readonly run: BacktestRun;
  readonly tab: string;
  readonly onTab: (tab: string) => void;
}

export function RunView({ run: { result, inputs }, tab, onTab }: RunViewProps): ReactElement {
  const inUse = useApi('risk.settings', { portfolioId: inputs.portfolio.id }).data?.scheme ?? DEFAULT_SCHEME;
  const [chosen = inUse, onScheme] = useState<SchemeId>();
  const [level, onLevel] = useState(BASEL_LEVEL);
  const validation = required(result.ranking.find(({ scheme }) => scheme === chosen) ?? result.ranking[0]);
  const focus = { result, scheme: validation.scheme, level, onScheme, onLevel };
  const summary = (
    <>
      <div className="abreast">
        <CoverageGrid result={result} />
        <PnlChart {...focus} />
      </div>
      <RankingGrid {...focus} />
    </>
  );
  return (
    <>
      <Answer result={result} validation={validation} level={level} />
      {['doubtful', 'fails'].includes(validation.standing) && (
        <p>
          {validation.scheme} · {validation.verdict}
        </p>
      )}
      <Notices notices={result.notices} />
      <Tabs
        label="Backtest results"
        value={tab}
        onChange={onTab}
        tabs={[
          { id: 'summary', label: 'Summary', content: summary },
          { id: 'tests', label: 'Tests', content: <TestsTab result={result} /> },
          { id: 'distribution', label: 'Distribution', content: <DistributionTab {...focus} /> },
          { id: 'traffic-light', label: 'Traffic light', content: <TrafficLightTab result={result} /> },
          { id: 'exceedances', label: 'Exceedances', content: <ExceedancesTab {...focus} /> },
          {
            id: 'left-out',
            label: `Left out (${formatNumber(result.leftOut.length, COUNT)})`,
            content: <LeftOutTab result={result} />,
          },
        ]}
      />
    </>
  );
}
