import { useState, type ReactElement } from 'react';
import type { IsoDate } from '../../shared/domain/dates.ts';
import { canExtend, type SavedCalibration } from '../../shared/domain/models/calibration.ts';
import type { Ranked } from '../../shared/domain/models/ranking.ts';
import { RANKING_COLUMNS } from '../../shared/views/models/tables.ts';
import { useAction, useApi } from '../api/hooks.ts';
import { SelectField } from '../components/choices.tsx';
import { DataGrid } from '../components/data-grid.tsx';
import { Notices } from '../components/feedback.tsx';
import { Columns, Stack, Tabs } from '../components/layout.tsx';
import { ContractGrid, CurveChart, ForecastTab, Studies } from './day-tabs.tsx';
import { Headline } from './headline.tsx';
import { ErrorsTab, FactorsTab, ParametersTab, VolatilityTab } from './history-tabs.tsx';

const BRIEF_COLUMNS = RANKING_COLUMNS.filter(({ header }) => ['Run', 'Model', 'Rank', 'Error'].includes(header));

function ExtensionField({
  market,
  runs,
}: {
  readonly market: string;
  readonly runs: readonly SavedCalibration[];
}): ReactElement {
  const extensions = useApi('models.extensions', {});
  const extend = useAction('models.extendWith');
  const options = runs
    .filter(({ result }) => canExtend(result))
    .map(({ id, result }) => ({ value: id, label: `${id}: ${result.modelName}` }));
  return (
    <SelectField<number | null>
      inline
      label="Extend the curve with"
      help={`Deliveries of ${market} more than a month past the last contract are priced by this calibration, in every portfolio.`}
      options={[{ value: null, label: 'Nothing' }, ...options]}
      value={extensions.data?.find((extension) => extension.market === market)?.id ?? null}
      onChange={(id) => void extend.run({ market, id })}
    />
  );
}

interface ResultsProps {
  readonly rows: readonly Ranked[];
  readonly current: Ranked;
  readonly onOpen: (id: number) => void;
  readonly firstTab?: string;
}

/** A market's calibrations, ranked, and one of them in detail. */
export function Results({ rows, current, onOpen, firstTab }: ResultsProps): ReactElement {
  const [tab, setTab] = useState(firstTab ?? 'curve');
  const [date, setDate] = useState<IsoDate>();
  const { run } = current;
  const ranked = {
    rows,
    onOpen: (row: Ranked) => onOpen(row.run.id),
    isCurrent: (row: Ranked) => row.run.id === run.id,
  };
  const day = { run, date, onDate: setDate };
  const extension = <ExtensionField market={run.subject} runs={rows.map((row) => row.run)} />;
  const curve = (
    <>
      <Columns>
        <CurveChart key={run.id} {...day} />
        <Stack>
          <DataGrid
            title="Ranking in brief"
            help="Click a calibration to see it."
            columns={BRIEF_COLUMNS}
            maxRows={4}
            {...ranked}
          />
          <ContractGrid key={run.id} {...day} />
        </Stack>
      </Columns>
      {extension}
      <Studies key={run.id} {...day} />
    </>
  );
  const ranking = <DataGrid title="Ranking" columns={RANKING_COLUMNS} maxRows={30} actions={extension} {...ranked} />;
  // The keys stop one calibration's pictures from being drawn in another's units while the new ones load.
  const tabs = [
    { id: 'curve', label: 'Curve', content: curve },
    { id: 'ranking', label: 'Ranking', content: ranking },
    { id: 'parameters', label: 'Parameters', content: <ParametersTab run={run} /> },
    { id: 'factors', label: 'Factors', content: <FactorsTab key={run.id} run={run} /> },
    { id: 'volatility', label: 'Volatility', content: <VolatilityTab key={run.id} run={run} /> },
    { id: 'errors', label: 'Errors', content: <ErrorsTab key={run.id} run={run} /> },
    { id: 'forecast', label: 'Forecast', content: <ForecastTab key={run.id} {...day} /> },
  ];
  return (
    <>
      <Headline {...current} />
      <Notices notices={run.result.notices} />
      <Tabs label="Views of the calibration" tabs={tabs} value={tab} onChange={setTab} />
    </>
  );
}
