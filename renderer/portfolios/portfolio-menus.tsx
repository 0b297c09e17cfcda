import { ChevronDown, Coins, Copy, Ellipsis, Pencil, Trash2 } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import type { PortfolioSummary } from '../../shared/domain/portfolios/portfolio.ts';
import { describeContents } from '../../shared/views/portfolios/summary.ts';
import { useAction } from '../api/hooks.ts';
import { Button, IconButton } from '../components/buttons.tsx';
import { useDesk } from '../components/desk.ts';
import { Dialog, NameDialog } from '../components/dialogs.tsx';
import { Menu } from '../components/menu.tsx';
import { CurrencyDialog } from './currency-dialog.tsx';
import { useFreeName, useStandardPortfolios } from './standard-portfolios.ts';

interface NamingProps {
  readonly method: 'portfolios.create' | 'portfolios.copy' | 'portfolios.rename';
  readonly verb: string;
  readonly initial: string;
  /** The rest of the request. */
  readonly request?: { id: number };
  readonly onClose: () => void;
}

function NamingDialog({ method, verb, initial, request, onClose }: NamingProps): ReactElement {
  const { choosePortfolio } = useDesk();
  const { run, running, problem } = useAction(method, { inline: true });
  async function submit(name: string): Promise<void> {
    const named = await run({ ...request, name });
    if (!named) return;
    onClose();
    choosePortfolio(named.id);
  }
  return (
    <NameDialog
      title={`${verb} portfolio`}
      submitLabel={verb}
      busy={running}
      onSubmit={submit}
      {...{ initial, problem, onClose }}
    />
  );
}

function DeleteDialog({
  portfolio,
  onClose,
}: {
  readonly portfolio: PortfolioSummary;
  readonly onClose: () => void;
}): ReactElement {
  const { run, running, problem } = useAction('portfolios.delete', { inline: true });
  const submit = { label: 'Delete', danger: true, busy: running, onSubmit: () => run({ id: portfolio.id }) };
  return (
    <Dialog title={`Delete ${portfolio.name}?`} {...{ submit, problem, onClose }}>
      <p>
        Its {describeContents(portfolio)}, {portfolio.ledger && 'ledger, '}limits and risk settings go with it, and this
        cannot be undone. Its saved runs stay under Audit.
      </p>
    </Dialog>
  );
}

export function NewPortfolioMenu({ onImport }: { readonly onImport: () => void }): ReactElement {
  const [naming, setNaming] = useState(false);
  const freeName = useFreeName();
  const offers = useStandardPortfolios().map(({ label, make }) => ({ label, onSelect: make }));
  return (
    <>
      <Menu
        items={[
          { label: 'From a file…', onSelect: () => onImport() },
          { label: 'Empty portfolio…', onSelect: () => setNaming(true) },
          ...offers,
        ]}
      >
        <Button icon={ChevronDown}>New portfolio</Button>
      </Menu>
      {naming && (
        <NamingDialog
          method="portfolios.create"
          verb="Create"
          initial={freeName('Portfolio')}
          onClose={() => setNaming(false)}
        />
      )}
    </>
  );
}

export function PortfolioMenu({ portfolio }: { readonly portfolio: PortfolioSummary }): ReactElement {
  const [open, setOpen] = useState<'rename' | 'copy' | 'currency' | 'delete'>();
  const freeName = useFreeName();
  const dialog = { request: { id: portfolio.id }, onClose: () => setOpen(undefined) };
  const items = [
    { label: 'Rename…', icon: Pencil, onSelect: () => setOpen('rename') },
    { label: 'Copy…', icon: Copy, onSelect: () => setOpen('copy') },
    { label: 'Reporting currency…', icon: Coins, onSelect: () => setOpen('currency') },
    { label: 'Delete…', icon: Trash2, onSelect: () => setOpen('delete') },
  ];
  return (
    <>
      <Menu items={items}>
        <IconButton icon={Ellipsis} label="Rename, copy or delete this portfolio" />
      </Menu>
      {open === 'rename' && (
        <NamingDialog method="portfolios.rename" verb="Rename" initial={portfolio.name} {...dialog} />
      )}
      {open === 'copy' && (
        <NamingDialog method="portfolios.copy" verb="Copy" initial={freeName(`${portfolio.name} copy`)} {...dialog} />
      )}
      {open === 'currency' && <CurrencyDialog portfolio={portfolio} onClose={dialog.onClose} />}
      {open === 'delete' && <DeleteDialog portfolio={portfolio} onClose={dialog.onClose} />}
    </>
  );
}
