import { useState, type ReactElement, type ReactNode } from 'react';
import type { IsoDate } from '../../shared/domain/dates.ts';
import type { Position } from '../../shared/domain/positions.ts';
import type { Contribution } from '../../shared/domain/risk/run.ts';
import type { RunHeader } from '../../shared/domain/runs.ts';
import { filled, tradeColumns } from '../../shared/views/ledger/tables.ts';
import { useApi } from '../api/hooks.ts';
import { DataGrid } from '../components/data-grid.tsx';
import { Dialog } from '../components/dialogs.tsx';
import { Loaded } from '../components/feedback.tsx';

interface Props {
  readonly title: string;
  readonly portfolioId: number;
  readonly asOf: IsoDate;
  readonly line: string;
  readonly onClose: () => void;
}

const COLUMNS = tradeColumns((trade: Position) => trade);

/** The trades behind a net position. */
export function OpenTradesDialog({ title, onClose, ...request }: Props): ReactElement {
  const answer = useApi('trades.open', request);
  return (
    <Dialog title={title} size="large" onClose={onClose}>
      <Loaded answer={answer}>
        {(trades) => (
          <DataGrid
            title={`Open trades on ${request.asOf}`}
            help="What is left of each trade, as the portfolio now has them. The oldest close first."
            columns={filled(COLUMNS, trades)}
            rows={trades}
            empty="The portfolio no longer holds this position on that date."
          />
        )}
      </Loaded>
    </Dialog>
  );
}

/** For a grid of a run's positions, each of which opens to its trades. */
export function useOpenTrades({ portfolioId, asOf }: RunHeader): {
  open: (row: Contribution) => void;
  dialog: ReactNode;
} {
  const [row, open] = useState<Contribution>();
  const dialog = row?.line !== undefined && portfolioId !== null && (
    <OpenTradesDialog title={row.name} line={row.line} {...{ portfolioId, asOf }} onClose={() => open(undefined)} />
  );
  return { open, dialog };
}
