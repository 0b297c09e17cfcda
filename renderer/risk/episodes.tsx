import { useState, type ReactElement } from 'react';
import { countOf } from '../../shared/domain/format.ts';
import type { StressTest } from '../../shared/domain/risk/stress.ts';
import { episodeColumns } from '../../shared/views/risk/analysis-tables.ts';
import { Segmented } from '../components/choices.tsx';
import { DataGrid } from '../components/data-grid.tsx';
import { NotComputed, useComputation, type Live } from './computed.tsx';

const LENGTHS = [1, 5, 10, 20, 60].map((value) => ({ value, label: countOf(value, 'day') }));

export function Episodes({
  live,
  onChoose,
}: {
  readonly live: Live;
  readonly onChoose: (test: StressTest) => void;
}): ReactElement {
  const [days, setDays] = useState(5);
  const found = useComputation('risk.episodes', { ...live.request, days }, live.state);
  const { data, problem } = found;
  const waiting = problem ? <NotComputed computation={found} /> : 'Searching the history…';
  return (
    <DataGrid
      title="Worst episodes in the history"
      help="What today’s positions would lose if each stretch of the past came again at once. Open one to save it as a stress test."
      columns={data ? episodeColumns(data) : []}
      rows={data?.episodes ?? []}
      empty={data ? 'No stretch of this length would cost these positions anything.' : waiting}
      actions={<Segmented inline label="Length" options={LENGTHS} value={days} onChange={setDays} />}
      onOpen={({ from, to }) =>
        onChoose({ kind: 'replay', name: `Replay of ${from} to ${to}`, from, to, volatility: 0 })
      }
    />
  );
}
