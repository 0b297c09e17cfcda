import { useState, type ReactElement } from 'react';
import type { PortfolioSummary } from '../../shared/domain/portfolios/portfolio.ts';
import { CURRENCIES } from '../../shared/domain/rates.ts';
import { useAction } from '../api/hooks.ts';
import { SelectField } from '../components/choices.tsx';
import { Dialog } from '../components/dialogs.tsx';

const OPTIONS = [undefined, ...new Set(['USD', 'EUR', 'GBP', ...CURRENCIES])].map((value) => ({
  value,
  label: value ?? 'That of its markets',
}));

interface Props {
  readonly portfolio: PortfolioSummary;
  readonly onClose: () => void;
}

export function CurrencyDialog({ portfolio, onClose }: Props): ReactElement {
  const [currency, setCurrency] = useState(portfolio.currency);
  const { run, running, problem } = useAction('portfolios.setCurrency', { inline: true });
  async function onSubmit(): Promise<void> {
    if (await run({ id: portfolio.id, currency: currency ?? null })) onClose();
  }
  return (
    <Dialog
      title={`Reporting currency of ${portfolio.name}`}
      submit={{ label: 'Save', busy: running, onSubmit }}
      {...{ problem, onClose }}
    >
      <SelectField label="Currency" options={OPTIONS} value={currency} onChange={setCurrency} />
      <p className="muted">
        Values, P&L and risk are shown in it, and exchange rates become a risk. The amounts of limits stay as they are,
        and are read in it too.
      </p>
    </Dialog>
  );
}
