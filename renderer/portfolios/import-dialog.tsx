import { FileUp } from 'lucide-react';
import { useState, type ReactElement, type ReactNode } from 'react';
import type { IsoDate } from '../../shared/domain/dates.ts';
import { problemOf } from '../../shared/domain/errors.ts';
import { countOf } from '../../shared/domain/format.ts';
import type { LedgerKind } from '../../shared/domain/ledger/entries.ts';
import { describeTrades } from '../../shared/domain/ledger/trades.ts';
import { RECORD_NOTICES } from '../../shared/domain/notices/record.ts';
import { describeImport, type PositionSource } from '../../shared/domain/portfolios/import.ts';
import { isMeasurable, type PortfolioSummary } from '../../shared/domain/portfolios/portfolio.ts';
import { describeNotice } from '../../shared/views/notices/index.ts';
import { chooseFiles, upload } from '../api/files.ts';
import { useAction } from '../api/hooks.ts';
import { Button } from '../components/buttons.tsx';
import { Checkbox, Segmented, SelectField, type Option } from '../components/choices.tsx';
import { useDesk } from '../components/desk.ts';
import { Dialog } from '../components/dialogs.tsx';
import { Banner, EmptyState } from '../components/feedback.tsx';
import { DateField, TextField } from '../components/fields.tsx';
import { useFileDrop } from '../components/file-drop.tsx';
import { Toolbar } from '../components/layout.tsx';
import { toast, toastProblem } from '../components/toasts.tsx';
import { usePositionReview } from './import-preview.tsx';
import { hasHeadings, usePaste } from './paste.ts';
import { useFreeName } from './standard-portfolios.ts';

type Origin = PositionSource['from'];
type Destination = 'new' | 'append' | 'replace';

interface DialogProps {
  readonly onClose: () => void;
  readonly onChoose: () => void;
}

const KINDS: readonly Option<LedgerKind>[] = [
  { value: 'positions', label: 'Positions' },
  { value: 'trades', label: 'Trades' },
];

function destinationsOf(
  portfolio: PortfolioSummary | undefined,
  kind: LedgerKind,
  asOf: IsoDate | undefined,
): Option<Destination>[] {
  const fresh: Option<Destination> = { value: 'new', label: 'A new portfolio' };
  if (!portfolio) return [fresh];
  const { name, ledger, count } = portfolio;
  if (kind === 'trades')
    return ledger === 'trades' || !isMeasurable(portfolio) ? [fresh, { value: 'append', label: name }] : [fresh];
  if (ledger === 'trades') return [fresh];
  return [
    fresh,
    { value: 'append', label: `${name}, beside its positions` },
    {
      value: 'replace',
      label: asOf ? `${name}, as all that it held` : `${name}, in place of its ${countOf(count, 'position')}`,
    },
  ];
}

function firstDestination(portfolio: PortfolioSummary | undefined, from: Origin): Destination {
  if (portfolio?.ledger === 'positions' && 'file' in from) return 'replace';
  return portfolio && (portfolio.count === 0 || portfolio.ledger || 'text' in from) ? 'append' : 'new';
}

function ReviewDialog({ from, onClose, onChoose }: DialogProps & { readonly from: Origin }): ReactElement {
  const desk = useDesk();
  const { portfolio, portfolios } = desk;
  const freeName = useFreeName();
  const [source, setSource] = useState<PositionSource>({ from, spelling: {} });
  const [kind, setKind] = useState(portfolio?.ledger ?? 'positions');
  const [asOf, setAsOf] = useState(portfolio?.ledger ? desk.asOf : undefined);
  const [chosen, setDestination] = useState(firstDestination(portfolio, from));
  const [newName, setNewName] = useState(() =>
    freeName('file' in from ? from.file.name.replace(/\.\w+$/, '').slice(0, 70) : 'Portfolio'),
  );
  const [skipBadRows, setSkipBadRows] = useState(false);
  const isTrades = kind === 'trades';
  const { read, view, mapButton, saveMapping } = usePositionReview(source, setSource, isTrades);
  const positions = useAction('portfolios.import', { inline: true });
  const trades = useAction('trades.import', { inline: true });
  const { running, problem } = isTrades ? trades : positions;

  const destinations = destinationsOf(portfolio, kind, asOf);
  const destination = destinations.find(({ value }) => value === chosen)?.value ?? 'new';
  const name = destination === 'new' || !portfolio ? newName.trim() : portfolio.name;
  const isTaken =
    destination === 'new' && !running && portfolios.some((other) => other.name.toLowerCase() === name.toLowerCase());
  const rowCount = read ? read.good.length + (isTrades ? read.cancelled.length : 0) : 0;
  const isReady = read && rowCount > 0 && (read.bad.length === 0 || skipBadRows) && name !== '' && !isTaken;

  async function submit(): Promise<void> {
    const request = { ...source, name, skipBadRows };
    const result = await (isTrades
      ? trades.run(request)
      : positions.run({ ...request, asOf, append: destination === 'append' }));
    if (!result) return;
    await saveMapping();
    onClose();
    desk.choosePortfolio(result.portfolio.id);
    const unseen = result.notices.filter(({ code }) => code in RECORD_NOTICES).map(describeNotice);
    toast(['outcome' in result ? describeImport(result) : describeTrades(result), ...unseen].join(' '));
    // The ledger lists what the import changed.
    if (destination !== 'new' && (isTrades || asOf)) desk.navigate('record', { tab: 'imports' });
  }

  const footer = (
    <>
      <Button onClick={onChoose}>Choose another file</Button>
      {mapButton}
      {read && read.bad.length > 0 && (
        <Checkbox
          label={`Skip ${countOf(read.bad.length, 'bad row')}`}
          checked={skipBadRows}
          onChange={setSkipBadRows}
        />
      )}
    </>
  );
  const label = read ? `Import ${countOf(rowCount, isTrades ? 'trade' : 'position')}` : 'Import';
  return (
    <Dialog
      title={`Import ${kind} from ${'file' in from ? from.file.name : 'the clipboard'}`}
      size="large"
      submit={{ label, busy: running, disabled: !isReady, onSubmit: submit }}
      {...{ footer, problem, onClose }}
    >
      <Toolbar>
        <Segmented label="The table holds" options={KINDS} value={kind} onChange={setKind} />
        <SelectField label="Into" width={340} options={destinations} value={destination} onChange={setDestination} />
        {destination === 'new' && <TextField label="Name" width={240} value={newName} onChange={setNewName} />}
        {!isTrades && (
          <DateField
            label="Held from"
            placeholder="Every date"
            help="With a date, the portfolio keeps each day’s positions and their P&L."
            value={asOf}
            onChange={setAsOf}
            onClear={() => setAsOf(undefined)}
          />
        )}
      </Toolbar>
      {isTaken && <Banner tone="warning">There is already a portfolio named {name}.</Banner>}
      {view}
    </Dialog>
  );
}

function StartDialog({
  onClose,
  onChoose,
  onText,
}: DialogProps & { readonly onText: (text: string) => void }): ReactElement {
  const choose = (
    <Button kind="primary" onClick={onChoose}>
      Choose a file
    </Button>
  );
  return (
    <div onPaste={(event) => onText(event.clipboardData.getData('text/plain'))}>
      <Dialog title="Import positions" size="medium" onClose={onClose}>
        <EmptyState icon={FileUp} title="Drop a CSV, Excel or XML file here, or paste a table" action={choose}>
          A broker’s statement or list of fills is read as it is. In a sheet of your own, head the columns market, type,
          contract, quantity, strike, expiry and volatility, as in CL, call, CLZ24, −10, 80, 2024-11-15, 35%. Trade
          price, trade date, book and tags are read too.
        </EmptyState>
      </Dialog>
    </div>
  );
}

/** Takes a table of positions from a chosen or dropped file or from the clipboard, for as long as the caller is in view. */
export function usePositionImport(): { open: () => void; dialog: ReactNode } {
  const [from, setFrom] = useState<Origin | 'nothing yet'>();
  function receive([file, another]: File[]): void {
    if (another)
      return toastProblem({
        code: 'invalid-input',
        message: 'Positions are imported one file at a time.',
        remedy: 'Drop prices on Market data.',
      });
    if (file)
      upload(file).then(
        (chosen) => setFrom({ file: chosen }),
        (error: unknown) => toastProblem(problemOf(error)),
      );
  }
  useFileDrop('Drop to import positions', receive);
  usePaste((text) => hasHeadings(text) && setFrom({ text }));
  const handlers = { onClose: () => setFrom(undefined), onChoose: () => void chooseFiles().then(receive) };
  const dialog =
    from === 'nothing yet' ? (
      <StartDialog onText={(text) => setFrom({ text })} {...handlers} />
    ) : (
      from && <ReviewDialog key={'file' in from ? from.file.id : from.text} from={from} {...handlers} />
    );
  return { open: () => setFrom('nothing yet'), dialog };
}
