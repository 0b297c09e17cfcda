import { Undo2 } from 'lucide-react';
import { useMemo, useState, type ReactElement } from 'react';
import { formatMoment } from '../../shared/domain/format.ts';
import type { ImportRecord } from '../../shared/domain/imports/report.ts';
import { RECORD_COLUMNS } from '../../shared/views/imports/tables.ts';
import { useAction, useApi } from '../api/hooks.ts';
import { Button } from '../components/buttons.tsx';
import { DataGrid } from '../components/data-grid.tsx';
import { Dialog } from '../components/dialogs.tsx';
import { Loaded } from '../components/feedback.tsx';
import { JobProgress } from '../components/job-progress.tsx';
import { toast } from '../components/toasts.tsx';

function UndoDialog({
  record,
  onClose,
}: {
  readonly record: ImportRecord;
  readonly onClose: () => void;
}): ReactElement {
  const undo = useAction('imports.undo', { inline: true });
  async function onSubmit(): Promise<void> {
    if (!(await undo.run({ id: record.id }))) return;
    toast(`Undid the import of ${record.source}.`);
    onClose();
  }
  return (
    <Dialog
      title={`Undo the import of ${record.source}?`}
      onClose={onClose}
      submit={{ label: 'Undo import', danger: true, busy: undo.running, onSubmit }}
      problem={undo.problem}
      footer={<JobProgress method="imports.undo" />}
    >
      <p>
        What it brought{record.markets.length > 1 && ` for ${record.markets.join(', ')}`} on{' '}
        {formatMoment(record.importedAt)} is taken out, and what it replaced comes back. Other imports stand, and saved
        runs keep the prices that they used.
      </p>
    </Dialog>
  );
}

/** The workspace's imports, any of which can be undone. With `market`, that market's and those of interest rates. */
export function ImportHistory({ market }: { readonly market?: string }): ReactElement {
  const answer = useApi('imports.list', {});
  const [chosenId, setChosenId] = useState<number>();
  const [undoing, setUndoing] = useState<ImportRecord>();
  const rows = useMemo(
    () =>
      (answer.data ?? []).filter(
        ({ markets }) => market === undefined || markets.length === 0 || markets.includes(market),
      ),
    [answer.data, market],
  );
  const chosen = rows.find(({ id }) => id === chosenId) ?? rows.find(({ undoneAt }) => undoneAt === null);
  const undo = (
    <Button icon={Undo2} disabled={chosen?.undoneAt !== null} onClick={() => setUndoing(chosen)}>
      {chosen ? `Undo import ${chosen.id}` : 'Undo import'}
    </Button>
  );
  return (
    <Loaded answer={answer}>
      {() => (
        <>
          <DataGrid
            title="Imports"
            help="Choose any import to undo it. The later ones stand."
            columns={RECORD_COLUMNS}
            rows={rows}
            empty="Nothing has been imported yet."
            actions={undo}
            onOpen={({ id }) => setChosenId(id)}
            isCurrent={(row) => row === chosen}
          />
          {undoing && <UndoDialog record={undoing} onClose={() => setUndoing(undefined)} />}
        </>
      )}
    </Loaded>
  );
}
