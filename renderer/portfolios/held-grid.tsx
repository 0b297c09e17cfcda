import { useState, type ReactElement } from 'react';
import { lineKey } from '../../shared/domain/ledger/lines.ts';
import { describePositionIn } from '../../shared/domain/portfolios/describe.ts';
import type { ValuedPortfolio } from '../../shared/domain/portfolios/portfolio.ts';
import { figureColumns, quotedFormat, type PositionRow } from '../../shared/views/portfolios/tables.ts';
import type { Column } from '../../shared/views/table.ts';
import { DataGrid } from '../components/data-grid.tsx';
import { OpenTradesDialog } from '../record/open-trades.tsx';

interface Props {
  readonly valued: ValuedPortfolio;
  readonly rows: readonly PositionRow[];
  readonly currency: string;
}

/** Positions that the ledger gives, which are changed by a trade or a file and not by typing. */
export function HeldGrid({ valued, rows, currency }: Props): ReactElement {
  const [opened, setOpened] = useState<PositionRow>();
  const { position, mark, value, pnl, delta, vega } = figureColumns(currency);
  const columns: Column<PositionRow>[] = [
    position,
    { header: 'Book', value: (row) => row.position.book ?? null },
    {
      header: 'Expiry',
      value: ({ figures }) => figures.nearExpiry ?? figures.expiry,
      format: 'date',
      help: 'Its last day, or for a spread that of its near leg.',
    },
    {
      header: 'Average price',
      value: (row) => row.position.tradePrice ?? null,
      format: quotedFormat,
      help: 'Of the trades that are still open.',
    },
    ...[mark, value, { ...pnl, header: 'Unrealised P&L' }, delta, vega],
  ];
  return (
    <>
      <DataGrid
        title="Positions"
        help="As the ledger has them on this date. Open one to see its trades."
        columns={columns}
        rows={rows}
        onOpen={setOpened}
        empty="Nothing is held on this date."
      />
      {opened && valued.valuation.ok && (
        <OpenTradesDialog
          title={describePositionIn(opened.market, opened.position)}
          portfolioId={valued.id}
          asOf={valued.valuation.value.asOf}
          line={lineKey(opened.position)}
          onClose={() => setOpened(undefined)}
        />
      )}
    </>
  );
}
