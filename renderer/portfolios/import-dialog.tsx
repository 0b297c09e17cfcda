import { FileUp } from 'lucide-react';
import { useState, type ReactElement, type ReactNode } from 'react';
import { problemOf } from '../../shared/domain/errors.ts';
import { countOf } from '../../shared/domain/format.ts';
import { describeImport, type PositionSource } from '../../shared/domain/portfolios/import.ts';
import { chooseFiles, upload } from '../api/files.ts';
import { useAction } from '../api/hooks.ts';
import { Button } from '../components/buttons.tsx';
import { Checkbox, SelectField } from '../components/choices.tsx';
import { useDesk } from '../components/desk.ts';
import { Dialog } from '../components/dialogs.tsx';
import { Banner, EmptyState } from '../components/feedback.tsx';
import { TextField } from '../components/fields.tsx';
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

function ReviewDialog({ from, onClose, onChoose }: DialogProps & { readonly from: Origin }): ReactElement {
  const { portfolio, portfolios, choosePortfolio } = useDesk();
  const freeName = useFreeName();
  const [source, setSource] = useState<PositionSource>({ from, spelling: {} });
  const [destination, setDestination] = useState<Destination>(
    portfolio && (portfolio.count === 0 || 'text' in from) ? 'append' : 'new',
  );
  const [newName, setNewName] = useState(() =>
    freeName('file' in from ? from.file.name.replace(/\.\w+$/, '').slice(0, 70) : 'Portfolio'),
  );
  const [skipBadRows, setSkipBadRows] = useState(false);
  const { read, view, mapButton, saveMapping } = usePositionReview(source, setSource);
  const { run, running, problem } = useAction('portfolios.import', { inline: true });

  const name = destination === 'new' || !portfolio ? newName.trim() : portfolio.name;
  const isTaken =
    destination === 'new' && !running && portfolios.some((other) => other.name.toLowerCase() === name.toLowerCase());
  const isReady = read && read.good.length > 0 && (read.bad.length === 0 || skipBadRows) && name !== '' && !isTaken;

  async function submit(): Promise<void> {
    const result = await run({ ...source, name, append: destination === 'append', skipBadRows });
    if (!result) return;
    await saveMapping();
    onClose();
    choosePortfolio(result.portfolio.id);
    toast(describeImport(result));
  }

  const destinations: { value: Destination; label: string }[] = [{ value: 'new', label: 'A new portfolio' }];
  if (portfolio) {
    destinations.push(
      { value: 'append', label: `${portfolio.name}, beside its positions` },
      { value: 'replace', label: `${portfolio.name}, in place of its ${countOf(portfolio.count, 'position')}` },
    );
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
  const label = read ? `Import ${countOf(read.good.length, 'position')}` : 'Import';
  return (
    <Dialog
      title={`Import positions from ${'file' in from ? from.file.name : 'the clipboard'}`}
      size="large"
      submit={{ label, busy: running, disabled: !isReady, onSubmit: submit }}
      {...{ footer, problem, onClose }}
    >
      <Toolbar>
        <SelectField label="Into" width={340} options={destinations} value={destination} onChange={setDestination} />
        {destination === 'new' && <TextField label="Name" width={240} value={newName} onChange={setNewName} />}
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
