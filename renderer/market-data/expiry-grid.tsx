import { useState, type ReactElement } from 'react';
import type { ContractDates } from '../../shared/domain/markets/summaries.ts';
import { maturityLabel } from '../../shared/domain/maturities.ts';
import type { Specification } from '../../shared/domain/specifications.ts';
import { useApi } from '../api/hooks.ts';
import { DataGrid } from '../components/data-grid.tsx';
import { NumberField } from '../components/fields.tsx';
import type { GridColumn } from '../components/grid-columns.tsx';

const SOURCES = { rule: 'Rule', exception: 'Exception', imported: 'Imported' } as const;

const COLUMNS: readonly GridColumn<ContractDates>[] = [
  { header: 'Contract', value: (dates) => maturityLabel(dates.contract), grid: { sortable: false } },
  { header: 'Expiry', value: (dates) => dates.expiry, format: 'date', help: 'The last trading day.' },
  { header: 'Option', value: (dates) => dates.optionExpiry, format: 'date', help: 'The monthly option’s expiry.' },
  { header: 'From', value: (dates) => SOURCES[dates.source], help: 'Imported dates win, then exceptions.' },
];

/** A year of contracts under a specification, which need not be saved. */
export function ExpiryGrid({ specification }: { readonly specification: Specification }): ReactElement {
  const [year, setYear] = useState(() => new Date().getFullYear());
  const { data = [], problem } = useApi('markets.expiries', { ...specification, year });
  return (
    <DataGrid
      title="Expiries"
      columns={COLUMNS}
      rows={data}
      empty={problem?.message ?? 'None: without a rule, expiries have to be imported.'}
      actions={
        <NumberField label="Year" inline integer width={64} min={1900} max={2200} value={year} onChange={setYear} />
      }
    />
  );
}
