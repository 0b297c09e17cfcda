import type { ComponentProps, ReactElement } from 'react';
import { formatNumber, percent } from '../../shared/domain/format.ts';
import { describeLimit, LIMIT_STATUSES, type LimitCheck } from '../../shared/domain/risk/limits.ts';
import { limitColumns } from '../../shared/views/risk/tables.ts';
import { DataGrid } from '../components/data-grid.tsx';
import { Badge, Meter, type Tone } from '../components/figures.tsx';
import type { GridColumn } from '../components/grid-columns.tsx';
import { Row } from '../components/layout.tsx';

export const LIMIT_TONES: Readonly<Record<LimitCheck['status'], Tone>> = {
  within: 'good',
  near: 'warning',
  breached: 'bad',
  unmeasured: 'warning',
};

const EXTRAS: Readonly<Record<string, Partial<GridColumn<LimitCheck>>>> = {
  Utilisation: {
    width: 136,
    render: ({ limit, utilisation, status }) => (
      <Row>
        <Meter label={describeLimit(limit)} fraction={utilisation ?? 0} tone={LIMIT_TONES[status]} />
        {formatNumber(utilisation, percent())}
      </Row>
    ),
  },
  Status: { width: 124, render: ({ status }) => <Badge tone={LIMIT_TONES[status]}>{LIMIT_STATUSES[status]}</Badge> },
};

interface Props extends Omit<ComponentProps<typeof DataGrid<LimitCheck>>, 'columns'> {
  readonly currency: string;
  /** Leaves out the notes. */
  readonly narrow?: boolean;
}

export function LimitGrid({ currency, narrow = false, ...grid }: Props): ReactElement {
  const columns = limitColumns(currency)
    .filter(({ header, value }) => header !== 'Note' || (!narrow && grid.rows.some(value)))
    .map((column) => ({ ...column, ...EXTRAS[column.header] }));
  return <DataGrid {...grid} columns={columns} />;
}
