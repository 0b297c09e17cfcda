import { Moon } from 'lucide-react';
import { useState, type ReactElement, type ReactNode } from 'react';
import type { EveningFolder } from '../../shared/contract/session.ts';
import { problemOf, required, type Problem } from '../../shared/domain/errors.ts';
import type { LedgerKind } from '../../shared/domain/ledger/entries.ts';
import { EVENING_FORMATS, figuresOf, usualPortfolios } from '../../shared/domain/reports/evening.ts';
import type { Evening, EveningRequest } from '../../shared/domain/reports/evening.ts';
import { FORMAT_LABELS, REPORT_FORMATS } from '../../shared/domain/reports/reports.ts';
import { call } from '../api/client.ts';
import { useAction, useApi } from '../api/hooks.ts';
import { Button } from '../components/buttons.tsx';
import { Chips } from '../components/choices.tsx';
import { useDesk } from '../components/desk.ts';
import { Dialog } from '../components/dialogs.tsx';
import { Banner } from '../components/feedback.tsx';
import { TextField } from '../components/fields.tsx';
import { Facts } from '../components/figures.tsx';
import { JobProgress } from '../components/job-progress.tsx';
import { DayFileList, isPlaced, useDayFiles, type DayFile } from './evening-files.tsx';
import { EveningResult } from './evening-result.tsx';

const FORMATS = REPORT_FORMATS.map((value) => ({ value, label: FORMAT_LABELS[value] }));

function Folders({ paths }: { readonly paths: Record<EveningFolder, string> }): ReactElement {
  const choose = useAction('session.chooseFolder');
  const canChoose = useApi('session.state', {}).data?.host === 'desktop';
  const shown = (folder: EveningFolder): ReactNode => (
    <>
      {paths[folder]}{' '}
      {canChoose && (
        <button
          type="button"
          className="link"
          aria-label={`Change the ${folder} folder`}
          onClick={() => void choose.run({ folder })}
        >
          Change
        </button>
      )}
    </>
  );
  return (
    <Facts
      items={[
        ['Inbox', shown('inbox')],
        ['Report folder', shown('reports')],
      ]}
    />
  );
}

function filesOf(files: readonly DayFile[]): Pick<EveningRequest, 'prices' | LedgerKind> {
  const of = (kind: LedgerKind): EveningRequest[LedgerKind] =>
    files.flatMap(({ file, use }) => (use.kind === kind ? { file, portfolio: required(use.portfolio) } : []));
  return {
    prices: files.flatMap(({ file, use }) => (use.kind === 'prices' ? { file, market: use.market } : [])),
    positions: of('positions'),
    trades: of('trades'),
  };
}

/** Writes every report, and returns why any could not be. The inbox's files stay new until a run has gone through. */
async function finish(evening: Evening, files: readonly DayFile[]): Promise<Problem[]> {
  const problems: Problem[] = [];
  const note = (error: unknown): void => void problems.push(problemOf(error));
  for (const { name, base64 } of evening.portfolios.flatMap((portfolio) => figuresOf(portfolio)?.files ?? [])) {
    await call('session.saveReport', { name, base64 }).catch(note);
  }
  const ids = files.flatMap(({ file, isFromInbox }) => (isFromInbox ? file.id : []));
  if (ids.length > 0 && evening.portfolios.every(({ outcome }) => outcome.ok))
    await call('session.markRead', { ids }).catch(note);
  return problems;
}

function EveningDialog({ onClose }: { readonly onClose: () => void }): ReactElement {
  const { portfolios, asOf } = useDesk();
  const folders = useApi('session.eveningFolders', {});
  const day = useDayFiles(folders.data?.inbox);
  const [picked, setPicked] = useState<readonly string[]>();
  const [formats, setFormats] = useState(EVENING_FORMATS);
  const [reason, setReason] = useState('');
  const [isBusy, setBusy] = useState(false);
  const [result, setResult] = useState<{ evening: Evening; unwritten: Problem[] }>();
  const run = useAction('evening.run', { inline: true });

  const filed = day.files.flatMap(({ use }) => use.portfolio ?? []);
  const usual = usualPortfolios(filed.length > 0 ? portfolios.filter(({ simulated }) => !simulated) : portfolios);
  const chosen = [...new Set([...(picked ?? usual), ...filed])];

  async function start(): Promise<void> {
    setBusy(true);
    const evening = await run.run({
      ...filesOf(day.files),
      portfolios: chosen,
      asOf,
      formats: [...formats],
      reason: reason.trim() || undefined,
    });
    if (evening) setResult({ evening, unwritten: await finish(evening, day.files) });
    setBusy(false);
  }

  if (result) {
    return (
      <Dialog title="Evening run" size="large" onClose={onClose}>
        <EveningResult {...result} folder={folders.data?.reports ?? ''} />
      </Dialog>
    );
  }
  const isReady = !day.isBusy && day.files.every(isPlaced) && chosen.length * formats.length > 0;
  return (
    <Dialog
      title="Evening run"
      size="medium"
      onClose={onClose}
      problem={run.problem ?? day.problem ?? folders.problem}
      footer={<JobProgress method="evening.run" />}
      submit={{ label: 'Run', onSubmit: start, busy: isBusy, disabled: !isReady }}
    >
      <p>
        Imports the day’s files, makes {asOf ?? 'the day of the latest prices'} official for each portfolio, and writes
        its daily risk report. If that day is official already and its figures have changed, both versions are kept.
      </p>
      {asOf && (
        <Banner tone="warning">
          The as-of date is set, so this runs {asOf}, and any file of positions is taken as that day’s. Clear the date
          to run the latest day.
        </Banner>
      )}
      {folders.data && <Folders paths={folders.data} />}
      <DayFileList {...day} />
      <Chips
        label="Portfolios"
        options={portfolios.map(({ name }) => ({ value: name, label: name }))}
        value={chosen}
        onChange={setPicked}
      />
      <Chips label="Reports" options={FORMATS} value={formats} onChange={setFormats} />
      <TextField label="Reason, if this is a rerun" value={reason} onChange={setReason} />
    </Dialog>
  );
}

export function useEveningRun({ primary = false, isOpen: startsOpen = false }): {
  button: ReactElement;
  dialog: ReactNode;
} {
  const [isOpen, setOpen] = useState(startsOpen);
  return {
    button: (
      <Button kind={primary ? 'primary' : 'plain'} icon={Moon} onClick={() => setOpen(true)}>
        Evening run
      </Button>
    ),
    dialog: isOpen && <EveningDialog onClose={() => setOpen(false)} />,
  };
}
