import { Check } from 'lucide-react';
import type { ReactElement } from 'react';
import { countOf } from '../../shared/domain/format.ts';
import type { WhatIf } from '../../shared/domain/risk/analyses.ts';
import { whatIfColumns, whatIfRows } from '../../shared/views/risk/analysis-tables.ts';
import { useAction } from '../api/hooks.ts';
import { Button } from '../components/buttons.tsx';
import { DataGrid } from '../components/data-grid.tsx';
import { useDesk } from '../components/desk.ts';
import { Notices } from '../components/feedback.tsx';
import { toast } from '../components/toasts.tsx';
import { LimitGrid } from './limit-grid.tsx';

interface Props {
  readonly answer: WhatIf;
  readonly portfolioId: number;
  readonly onAdded: () => void;
}

/** What some trades would do, with the button that makes them real. */
export function TrialEffect({ answer, portfolioId, onAdded }: Props): ReactElement {
  const { currency, trades, limits, notices } = answer;
  const append = useAction('portfolios.append');

  async function add(): Promise<void> {
    if (!(await append.run({ id: portfolioId, positions: [...trades] }))) return;
    onAdded();
    toast(`Added ${countOf(trades.length, 'position')} to the portfolio.`);
  }

  // A ledger takes only trades that were dealt, with their date and price.
  const isTraded = useDesk().portfolios.some(({ id, ledger }) => id === portfolioId && ledger === 'trades');
  const button = !isTraded && (
    <Button icon={Check} busy={append.running} disabled={trades.length === 0} onClick={() => void add()}>
      Add to portfolio
    </Button>
  );
  return (
    <>
      <DataGrid title="Effect on risk" columns={whatIfColumns(currency)} rows={whatIfRows(answer)} actions={button} />
      <Notices notices={notices} />
      {limits.length > 0 && <LimitGrid title="Limits with the trades" currency={currency} rows={limits} narrow />}
    </>
  );
}
