import { ArrowDown, ArrowUp, Star } from 'lucide-react';
import { useMemo, type ReactElement } from 'react';
import type { BacktestResult, CoverageCell, Validation } from '../../shared/domain/backtests/result.ts';
import { isTooShort, SIGNIFICANCE } from '../../shared/domain/backtests/settings.ts';
import type { SchemeId } from '../../shared/domain/schemes.ts';
import {
  cellIn,
  COVERAGE_HELP,
  coverageColumns,
  coverageRows,
  MARK_COLUMNS,
  rankingColumns,
  TOO_FEW_DAYS,
} from '../../shared/views/backtests/tables.ts';
import type { CoverageRow, TestColumn } from '../../shared/views/backtests/tables.ts';
import { cellText, type Column } from '../../shared/views/table.ts';
import { DataGrid } from '../components/data-grid.tsx';
import type { GridColumn } from '../components/grid-columns.tsx';
import { Row } from '../components/layout.tsx';
import { STANDING_TONES } from './tones.ts';

export interface ResultProps {
  readonly result: BacktestResult;
}

function Ratio({ cell, text }: { readonly cell: CoverageCell; readonly text: string }): ReactElement {
  const [Arrow, side] = cell.ratio > 1 ? [ArrowUp, 'Above'] : [ArrowDown, 'Below'];
  return (
    <>
      {cell.best && <Star aria-label="Best" />}
      {!cell.withinSamplingError && <Arrow aria-label={`${side} the sampling range`} />}{' '}
      {cell.best ? <strong>{text}</strong> : text}
    </>
  );
}

/** The marks show in the cells, so their columns are only exported. */
function withMarks(column: Column<CoverageRow>): GridColumn<CoverageRow> {
  if (MARK_COLUMNS.includes(column)) return { ...column, grid: { hide: true } };
  return {
    ...column,
    width: column.format && column.header !== 'Level' ? 88 : undefined,
    tone(row) {
      const cell = cellIn(row, column.header);
      return !cell || cell.withinSamplingError ? undefined : cell.ratio > 1 ? 'bad' : 'warning';
    },
    render(row) {
      const cell = cellIn(row, column.header);
      return cell ? <Ratio cell={cell} text={cellText(column, row)} /> : cellText(column, row);
    },
  };
}

const LEGEND = (
  <span className="muted">
    <Row>
      <Star /> best of the row <ArrowUp /> too many exceedances <ArrowDown /> too few
    </Row>
  </span>
);

export function CoverageGrid({ result }: ResultProps): ReactElement {
  const [columns, rows] = useMemo(
    () => [coverageColumns(result).map(withMarks), coverageRows(result)] as const,
    [result],
  );
  const legend = isTooShort(result) ? <span className="muted">{TOO_FEW_DAYS} to judge these</span> : LEGEND;
  return <DataGrid title="Coverage ratios" help={COVERAGE_HELP} actions={legend} columns={columns} rows={rows} />;
}

interface RankingProps extends ResultProps {
  readonly scheme: SchemeId;
  readonly onScheme: (scheme: SchemeId) => void;
}

export function RankingGrid({ result, scheme, onScheme }: RankingProps): ReactElement {
  const columns = useMemo(
    () =>
      rankingColumns(result).map((column): GridColumn<Validation> =>
        column.header === 'Verdict' ? { ...column, wraps: true, tone: (row) => STANDING_TONES[row.standing] } : column,
      ),
    [result],
  );
  return (
    <DataGrid
      title="Ranking"
      columns={columns}
      rows={result.ranking}
      onOpen={(row) => onScheme(row.scheme)}
      isCurrent={(row) => row.scheme === scheme}
    />
  );
}

/** A p-value that rejects is set in bold as well as in colour. */
export function withRejections<Row>(column: TestColumn<Row>): GridColumn<Row> {
  const rejects = (row: Row): boolean => (column.test?.(row)?.pValue ?? 1) < SIGNIFICANCE;
  return {
    ...column,
    tone: (row) => (rejects(row) ? 'bad' : undefined),
    render: (row) => (rejects(row) ? <strong>{cellText(column, row)}</strong> : cellText(column, row)),
  };
}
