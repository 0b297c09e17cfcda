import { Download, Pencil, Trash2, Upload } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import { countOf } from '../../shared/domain/format.ts';
import { specificationFile } from '../../shared/domain/markets/specification-file.ts';
import type { MarketSummary } from '../../shared/domain/markets/summaries.ts';
import { specificationFacts } from '../../shared/views/markets/specification.ts';
import { chooseFiles, saveFile } from '../api/files.ts';
import { useAction, useApi } from '../api/hooks.ts';
import { Button } from '../components/buttons.tsx';
import { Checkbox } from '../components/choices.tsx';
import { Dialog } from '../components/dialogs.tsx';
import { Facts } from '../components/figures.tsx';
import { Columns, Panel } from '../components/layout.tsx';
import { marketOption } from '../components/markets.tsx';
import { ExpiryGrid } from './expiry-grid.tsx';
import { SpecificationDialog } from './specification-dialog.tsx';

function DeleteDialog({
  summary,
  onClose,
}: {
  readonly summary: MarketSummary;
  readonly onClose: () => void;
}): ReactElement {
  const { market, prices } = summary;
  const { data: portfolios } = useApi('markets.portfolios', { market: market.id });
  const [withPortfolios, setWithPortfolios] = useState(market.simulated);
  const remove = useAction('markets.delete', { inline: true });
  async function onSubmit(): Promise<void> {
    if ((await remove.run({ market: market.id, withPortfolios })) !== undefined) onClose();
  }
  return (
    <Dialog
      title={`Delete ${market.name}?`}
      onClose={onClose}
      problem={remove.problem}
      submit={{ label: 'Delete', danger: true, busy: remove.running, disabled: !portfolios, onSubmit }}
    >
      <p>
        {prices && `Its ${countOf(prices.quoteCount, 'price')} and your edits to them will be removed. `}
        This cannot be undone. Saved runs keep their own copy of the prices.
      </p>
      {portfolios && portfolios.length > 0 && (
        <Checkbox
          label={`Also delete the portfolios that use it: ${portfolios.join(', ')}`}
          checked={withPortfolios}
          onChange={setWithPortfolios}
        />
      )}
    </Dialog>
  );
}

interface SpecificationTabProps {
  readonly summary: MarketSummary;
  readonly onImported: (market: string) => void;
}

export function SpecificationTab({ summary, onImported }: SpecificationTabProps): ReactElement {
  const { market, builtIn, prices } = summary;
  const [dialog, setDialog] = useState<'edit' | 'delete'>();
  const close = (): void => setDialog(undefined);
  const load = useAction('markets.import');
  async function importFile(): Promise<void> {
    const [file] = await chooseFiles({ accept: '.json' });
    const [first] = (file && (await load.run({ name: file.name, text: await file.text() }))) ?? [];
    if (first) onImported(first.id);
  }
  const actions = (
    <>
      <Button icon={Pencil} onClick={() => setDialog('edit')}>
        Edit
      </Button>
      <Button icon={Download} onClick={() => saveFile(`${market.id}.json`, specificationFile(market))}>
        Export
      </Button>
      <Button icon={Upload} onClick={() => void importFile()}>
        Import file
      </Button>
      <Button icon={Trash2} disabled={builtIn && !prices} onClick={() => setDialog('delete')}>
        Delete
      </Button>
    </>
  );
  return (
    <Columns>
      <Panel title={marketOption(market).label} actions={actions}>
        <Facts items={specificationFacts(market)} />
      </Panel>
      <ExpiryGrid specification={market} />
      {dialog === 'edit' && <SpecificationDialog initial={market} onClose={close} />}
      {dialog === 'delete' && <DeleteDialog summary={summary} onClose={close} />}
    </Columns>
  );
}
