import { useState, type ReactElement } from 'react';
import type { ImportOptions } from '../../shared/domain/imports/options.ts';
import type { ImportReport } from '../../shared/domain/imports/report.ts';
import { spelling } from '../../shared/domain/imports/spelling.ts';
import { describeChanges } from '../../shared/views/imports/tables.ts';
import { useAction } from '../api/hooks.ts';
import { useDesk } from '../components/desk.ts';
import { Dialog } from '../components/dialogs.tsx';
import { Loading, ProblemBanner } from '../components/feedback.tsx';
import { Meter } from '../components/figures.tsx';
import { JobProgress } from '../components/job-progress.tsx';
import { Columns, Stack } from '../components/layout.tsx';
import { toast } from '../components/toasts.tsx';
import { Choices } from './choices.tsx';
import { useMapping } from './column-mapper.tsx';
import { FileList, type FileListProps } from './file-list.tsx';
import { FirstRows } from './first-rows.tsx';
import { Obstacle, Remembered, UnitsDoubt } from './questions.tsx';
import { ReportView } from './report-view.tsx';
import { usePreview } from './use-preview.ts';

/** The choices on the left, and on the right what the files come to under them. */
export function ReviewDialog({ onClose, ...list }: FileListProps & { readonly onClose: () => void }): ReactElement {
  const { navigate } = useDesk();
  const [chosen, setChosen] = useState<ImportOptions>();
  const [confirmedDoubt, setConfirmedDoubt] = useState<string>();
  const { uploaded, preview, problem, loading, copied } = usePreview(list.files, chosen);
  const importing = useAction('imports.run', { inline: true });

  const options = chosen ?? preview?.remembered ?? {};
  function change(changes: ImportOptions): void {
    importing.reset();
    setChosen({ ...options, ...changes });
  }
  const file = uploaded?.[0];
  const table = file && {
    kind: 'prices' as const,
    from: { file },
    sheet: options.sheets?.[0],
    spelling: spelling.parse(options),
    mapping: options.mapping,
  };
  const mapping = useMapping(table, preview?.problem?.topic === 'columns', (mapping) => change({ mapping }));
  const report = preview?.report;
  const doubted = report?.markets.find(({ unitsDoubt }) => unitsDoubt !== null);
  const isInDoubt = doubted !== undefined && doubted.unitsDoubt !== confirmedDoubt;

  function finish(done: ImportReport): void {
    toast(`Imported ${describeChanges(done, options.keepStored) || 'nothing new'}.`);
    onClose();
    const market = done.markets[0]?.market.id;
    navigate('market-data', market ? { market } : { tab: 'rates' });
  }

  async function run(): Promise<void> {
    const done = uploaded && (await importing.run({ files: uploaded, options, recall: false, remember: true }));
    if (!done) return;
    await mapping.save();
    finish(done);
  }

  const submit = {
    label: report?.revised && !options.keepStored ? 'Import and replace' : 'Import',
    onSubmit: run,
    busy: importing.running,
    disabled: loading || isInDoubt || !report?.changesWorkspace,
  };
  const footer = (
    <>
      {mapping.button}
      {copied !== undefined && <Meter label="Copying files" fraction={copied} />}
      <JobProgress method="imports.preview" />
      <JobProgress method="imports.run" />
    </>
  );
  return (
    <Dialog title="Import prices" size="large" {...{ onClose, submit, footer }} problem={importing.problem}>
      <Columns widths={['250px', 1]}>
        <Stack>
          <FileList {...list} />
          <Choices preview={preview} options={options} onChange={change} />
        </Stack>
        <div className="stack loaded" aria-busy={loading}>
          {!preview && !problem && <Loading>Reading…</Loading>}
          <ProblemBanner problem={problem} />
          {!chosen && <Remembered options={options} onForget={() => setChosen({})} />}
          {preview?.problem && <Obstacle problem={preview.problem} onChange={change} onAddFiles={list.onAdd} />}
          {isInDoubt && (
            <UnitsDoubt
              report={doubted}
              onConfirm={setConfirmedDoubt}
              onChange={report?.markets.length === 1 ? change : undefined}
            />
          )}
          {mapping.mapper}
          {preview && !report && !mapping.mapper && <FirstRows rows={preview.firstRows} />}
          {report && <ReportView report={report} keepStored={options.keepStored ?? false} onChange={change} />}
        </div>
      </Columns>
    </Dialog>
  );
}
