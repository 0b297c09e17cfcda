import { FileUp, X } from 'lucide-react';
import { useEffect, useState, type ReactElement } from 'react';
import { problemOf, required, type Problem } from '../../shared/domain/errors.ts';
import { LEDGER_KINDS, type LedgerKind } from '../../shared/domain/ledger/entries.ts';
import type { PortfolioSummary } from '../../shared/domain/portfolios/portfolio.ts';
import type { ChosenFile } from '../../shared/domain/references.ts';
import type { FileUse } from '../../shared/domain/reports/evening.ts';
import { call } from '../api/client.ts';
import { chooseFiles, upload } from '../api/files.ts';
import { useApi } from '../api/hooks.ts';
import { Button, IconButton } from '../components/buttons.tsx';
import { SelectField } from '../components/choices.tsx';
import { useDesk } from '../components/desk.ts';
import { Badge } from '../components/figures.tsx';
import { useFileDrop } from '../components/file-drop.tsx';
import { Row } from '../components/layout.tsx';

export interface DayFile {
  readonly file: ChosenFile;
  readonly use: FileUse;
  readonly isFromInbox: boolean;
}

export interface DayFiles {
  readonly files: readonly DayFile[];
  readonly isBusy: boolean;
  readonly problem: Problem | undefined;
  readonly add: (files: File[]) => void;
  readonly change: (files: readonly DayFile[]) => void;
}

export const isPlaced = ({ use }: DayFile): boolean => use.kind === 'prices' || use.portfolio !== undefined;

async function recognised(files: ChosenFile[], isFromInbox: boolean): Promise<DayFile[]> {
  const uses = await call('evening.recognise', { files });
  return files.map((file, index) => ({ file, use: required(uses[index]), isFromInbox }));
}

/** What is new in the inbox and what the user adds, each with what it seems to hold. */
export function useDayFiles(inbox: string | undefined): DayFiles {
  const [files, setFiles] = useState<readonly DayFile[]>([]);
  const [adding, setAdding] = useState(0);
  const [readFrom, setReadFrom] = useState<string>();
  const [problem, setProblem] = useState<Problem>();

  useEffect(() => {
    if (inbox === undefined) return;
    call('session.readInbox', {})
      .then((unread) => recognised(unread, true))
      .then((found) => {
        setFiles((all) => [...found, ...all.filter(({ isFromInbox }) => !isFromInbox)]);
        setProblem(undefined);
      })
      .catch((error: unknown) => setProblem(problemOf(error)))
      .finally(() => setReadFrom(inbox));
  }, [inbox]);

  function add(added: File[]): void {
    setAdding((count) => count + 1);
    Promise.all(added.map((file) => upload(file)))
      .then((sent) => recognised(sent, false))
      .then((found) => setFiles((all) => [...all, ...found]))
      .catch((error: unknown) => setProblem(problemOf(error)))
      .finally(() => setAdding((count) => count - 1));
  }
  return { files, problem, add, change: setFiles, isBusy: adding > 0 || inbox === undefined || readFrom !== inbox };
}

function labelOf({ kind, market, portfolio }: FileUse): string {
  return kind === 'prices'
    ? `Prices${market ? ` of ${market}` : ''}`
    : `${kind === 'trades' ? 'Trades' : 'Positions'} of ${portfolio ?? ''}`;
}

function useUses(): FileUse[] {
  const { portfolios } = useDesk();
  const markets = (useApi('markets.list', {}).data ?? []).filter(({ market, prices }) => prices && !market.simulated);
  const kindsOf = (one: PortfolioSummary): readonly LedgerKind[] =>
    one.ledger ? [one.ledger] : one.count > 0 ? ['positions'] : LEDGER_KINDS;
  return [
    { kind: 'prices' },
    ...markets.map(({ market }): FileUse => ({ kind: 'prices', market: market.id })),
    ...portfolios.flatMap((one) => kindsOf(one).map((kind) => ({ kind, portfolio: one.name }))),
  ];
}

export function DayFileList({ files, add, change, isBusy }: DayFiles): ReactElement {
  const uses = new Map(
    [...useUses(), ...files.filter(isPlaced).map(({ use }) => use)].map((use) => [labelOf(use), use]),
  );
  useFileDrop('Drop the day’s files', add);
  return (
    <>
      {files.map((entry) => (
        <div key={entry.file.id} className="row day-file">
          <SelectField
            label={entry.file.name}
            inline
            options={[...uses.keys()].map((label) => ({ value: label, label }))}
            value={labelOf(entry.use)}
            onChange={(label) =>
              change(files.map((other) => (other === entry ? { ...entry, use: required(uses.get(label)) } : other)))
            }
          />
          {!isPlaced(entry) && <Badge tone="warning">Whose {entry.use.kind}?</Badge>}
          <IconButton
            icon={X}
            label={`Remove ${entry.file.name}`}
            onClick={() => change(files.filter((other) => other !== entry))}
          />
        </div>
      ))}
      <Row>
        <Button icon={FileUp} busy={isBusy} onClick={() => void chooseFiles({ multiple: true }).then(add)}>
          Add the day’s files
        </Button>
        <span className="muted">Or drop them here. With none, it runs on what is already imported.</span>
      </Row>
    </>
  );
}
