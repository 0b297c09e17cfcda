import { FileUp, X } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import { problemOf, type Problem } from '../../shared/domain/errors.ts';
import { EVENING_FORMATS, usualPortfolios, type Evening } from '../../shared/domain/reports/evening.ts';
import { FORMAT_LABELS, REPORT_FORMATS } from '../../shared/domain/reports/reports.ts';
import { chooseFiles, upload } from '../api/files.ts';
import { useAction, useApi } from '../api/hooks.ts';
import { Button, IconButton } from '../components/buttons.tsx';
import { Chips, SelectField, type Option } from '../components/choices.tsx';
import { useDesk } from '../components/desk.ts';
import { Dialog } from '../components/dialogs.tsx';
import { useFileDrop } from '../components/file-drop.tsx';
import { JobProgress } from '../components/job-progress.tsx';
import { Row } from '../components/layout.tsx';
import { EveningResult } from './evening-result.tsx';

/** What a file holds: prices, perhaps of a given market, or a portfolio's positions. */
interface Use {
  readonly market?: string;
  readonly portfolio?: string;
}

interface DayFile {
  readonly file: File;
  /** The label of its use. */
  readonly use: string;
}

const PRICES = 'Prices';
const FORMATS = REPORT_FORMATS.map((value) => ({ value, label: FORMAT_LABELS[value] }));
const asOption = (name: string): Option<string> => ({ value: name, label: name });

function useUses(): Map<string, Use> {
  const { portfolios } = useDesk();
  const markets = (useApi('markets.list', {}).data ?? []).filter(({ market, prices }) => prices && !market.simulated);
  return new Map<string, Use>([
    [PRICES, {}],
    ...markets.map(({ market }) => [`Prices of ${market.id}`, { market: market.id }] as const),
    ...portfolios.map(({ name }) => [`Positions of ${name}`, { portfolio: name }] as const),
  ]);
}

export function EveningDialog({ onClose }: { readonly onClose: () => void }): ReactElement {
  const { portfolios, asOf } = useDesk();
  const uses = useUses();
  const [files, setFiles] = useState<readonly DayFile[]>([]);
  const [chosen, setChosen] = useState<readonly string[]>(usualPortfolios(portfolios));
  const [formats, setFormats] = useState(EVENING_FORMATS);
  const [attempt, setAttempt] = useState<{ busy?: boolean; problem?: Problem }>({});
  const [result, setResult] = useState<Evening>();
  const evening = useAction('evening.run', { inline: true });
  const add = (added: File[]): void => setFiles([...files, ...added.map((file) => ({ file, use: PRICES }))]);
  useFileDrop('Drop the day’s price and position files', add);

  async function start(): Promise<void> {
    setAttempt({ busy: true });
    try {
      const sent = await Promise.all(
        files.map(async ({ file, use }) => ({ ...uses.get(use), file: await upload(file) })),
      );
      const prices = sent.filter(({ portfolio }) => portfolio === undefined);
      const positions = sent.flatMap(({ file, portfolio }) => (portfolio === undefined ? [] : [{ file, portfolio }]));
      setResult(await evening.run({ prices, positions, portfolios: [...chosen], asOf, formats: [...formats] }));
      setAttempt({});
    } catch (error) {
      setAttempt({ problem: problemOf(error) });
    }
  }

  if (result) {
    return (
      <Dialog title="Evening run" size="large" onClose={onClose}>
        <EveningResult evening={result} />
      </Dialog>
    );
  }
  return (
    <Dialog
      title="Evening run"
      size="medium"
      onClose={onClose}
      problem={attempt.problem ?? evening.problem}
      footer={<JobProgress method="evening.run" />}
      submit={{ label: 'Run', onSubmit: start, busy: attempt.busy, disabled: chosen.length * formats.length === 0 }}
    >
      <p>
        Imports the day’s files, measures each portfolio under its saved risk settings{' '}
        {asOf ? `as of ${asOf}` : 'on the latest prices'}, checks its limits and writes its daily risk report. Running
        it again does no harm.
      </p>
      {files.map((entry, index) => (
        <Row key={index}>
          <SelectField
            label={entry.file.name}
            inline
            options={[...uses.keys()].map(asOption)}
            value={entry.use}
            onChange={(use) => setFiles(files.map((other) => (other === entry ? { ...entry, use } : other)))}
          />
          <IconButton
            icon={X}
            label={`Remove ${entry.file.name}`}
            onClick={() => setFiles(files.filter((other) => other !== entry))}
          />
        </Row>
      ))}
      <Row>
        <Button icon={FileUp} onClick={() => void chooseFiles({ multiple: true }).then(add)}>
          Add the day’s files
        </Button>
        <span className="muted">Or drop them here. With none, it runs on what is already imported.</span>
      </Row>
      <Chips
        label="Portfolios"
        options={portfolios.map(({ name }) => asOption(name))}
        value={chosen}
        onChange={setChosen}
      />
      <Chips label="Reports" options={FORMATS} value={formats} onChange={setFormats} />
    </Dialog>
  );
}
