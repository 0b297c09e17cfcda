import type { ReactNode } from 'react';
import { Failure } from '../../shared/domain/errors.ts';
import { decimal, type NumberFormat } from '../../shared/domain/format.ts';
import { FIELD_LABELS, onSide, sideOf, SIDES, TYPED_NAMES, usesField } from '../../shared/domain/portfolios/fields.ts';
import type { Field, PositionText } from '../../shared/domain/portfolios/fields.ts';
import { describeCurveTrade } from '../../shared/domain/pricer/payoffs.ts';
import { SETTLEMENTS } from '../../shared/domain/specifications.ts';
import { describeNotice } from '../../shared/views/notices/index.ts';
import { figureColumns, quotedFormat, type PositionRow } from '../../shared/views/portfolios/tables.ts';
import { cellText, type Column } from '../../shared/views/table.ts';
import { Badge } from '../components/figures.tsx';
import type { GridColumn } from '../components/grid-columns.tsx';
import type { GridRow } from './rows.ts';

export interface PositionColumn extends GridColumn<GridRow> {
  /** What typing into it changes. A computed column has none. */
  readonly edit?: (typed: string, text: PositionText) => PositionText;
}

const choices = (values: readonly string[]): GridColumn<GridRow>['grid'] => ({
  cellEditor: 'agSelectCellEditor',
  cellEditorParams: { values },
});

function textColumn(field: Field, { grid, ...extra }: Partial<PositionColumn> = {}): PositionColumn {
  return {
    header: FIELD_LABELS[field],
    value: (row) => row.text[field] ?? null,
    edit: (typed) => ({ [field]: typed }),
    grid: { editable: ({ data }) => data !== undefined && usesField(data.position.type, field), ...grid },
    ...extra,
  };
}

/** Enough decimals to show all that was typed. */
const decimalsOf = (text = ''): number => Math.min(/\.(\d*)/.exec(text)?.[1]?.length ?? 0, 6);

function numberColumn(
  field: Field,
  least: (row: GridRow) => NumberFormat,
  extra: Partial<PositionColumn> = {},
): PositionColumn {
  return textColumn(field, {
    value: ({ text: { [field]: text } }) => (!text ? null : Number.isFinite(Number(text)) ? Number(text) : text),
    format: (row) => decimal(Math.max(least(row).decimals, decimalsOf(row.text[field]))),
    ...extra,
  });
}

/** A position that is not simply open says so where its value would be, which is always in view. */
function valueCell(row: GridRow, value: Column<PositionRow>): ReactNode {
  const { status, problem, notice } = row.figures;
  if (status !== 'open') return <Badge tone={problem ? 'bad' : undefined}>{status}</Badge>;
  return notice ? <Badge tone="warning">{cellText(value, row)}</Badge> : cellText(value, row);
}

function pinnedFigures(currency: string): PositionColumn[] {
  const { value, pnl, delta } = figureColumns(currency);
  const pinned = { pinned: 'right' } as const;
  return [
    {
      ...value,
      width: 104,
      render: (row) => valueCell(row, value),
      grid: {
        ...pinned,
        tooltip: ({ data }) =>
          data?.figures.problem?.message ?? (data?.figures.notice && describeNotice(data.figures.notice)),
      },
    },
    { ...pnl, grid: pinned },
    { ...delta, header: 'Delta', width: 76, grid: pinned },
  ];
}

const side: PositionColumn = {
  header: 'Side',
  value: (row) => sideOf(row.text.quantity),
  edit(typed, { quantity }) {
    const word = typed.trim();
    if (/^(?:s|sell|short)$/i.test(word)) return { quantity: onSide('Short', quantity) };
    if (/^(?:b|l|buy|long)$/i.test(word)) return { quantity: onSide('Long', quantity) };
    if (word === '') return {};
    throw new Failure('invalid-input', `Nothing was changed: "${word}" is neither long nor short.`);
  },
  grid: { editable: true, ...choices(SIDES) },
};

const unitOf = ({ text, market }: GridRow): string | null =>
  text.unit === 'units' ? (market?.unit ?? 'units') : (text.unit ?? null);

const contractOf = ({ position, text }: GridRow): string | null =>
  position.type === 'curve-derivative' ? describeCurveTrade(position.trade) : (text.contract ?? null);

/** What is typed comes first, and what it is worth stays in view. Columns that no row needs are left out. */
export function positionColumns(rows: readonly GridRow[], currency: string): PositionColumn[] {
  const { mark, status } = figureColumns(currency);
  const ifFilled = (field: Field, column = textColumn(field)): PositionColumn[] =>
    rows.some((row) => row.text[field]) ? [column] : [];
  const allForwards = rows.every((row) => row.position.type === 'forward');
  const allInLots = rows.every((row) => row.position.quantityIn === 'lots');
  const longestMarket = rows.reduce((most, { position }) => Math.max(most, position.market.length), 0);
  const hasOptions = rows.some((row) => row.text.strike);
  const expiry = textColumn('expiry', {
    value: (row) => row.text.expiry ?? row.figures.nearExpiry ?? row.figures.expiry,
    tone: (row) => (row.text.expiry ? undefined : 'muted'),
    help: 'Its last day, or for a spread that of its near leg. An option’s can be typed in.',
  });
  return [
    ...ifFilled('book', textColumn('book', { wraps: false })),
    textColumn('market', { width: Math.max(64, 16 + 9 * longestMarket) }),
    textColumn('type', { grid: choices(TYPED_NAMES) }),
    // Rows of one height keep a grid of many thousands quick.
    textColumn('contract', { value: contractOf, wraps: false, header: allForwards ? 'Delivery' : 'Contract' }),
    side,
    numberColumn('quantity', () => decimal(0), {
      header: allInLots ? 'Lots' : 'Quantity',
      help: 'Negative for short. For a strip, the quantity of each month.',
    }),
    ...(allInLots ? [] : [textColumn('unit', { value: unitOf })]),
    ...(hasOptions ? [numberColumn('strike', quotedFormat), expiry] : []),
    ...ifFilled('volatility', textColumn('volatility', { help: '35%, implied, or calibration 12.' })),
    numberColumn('tradePrice', quotedFormat, {
      header: allForwards ? 'Strike' : 'Trade price',
      width: 88,
      help: 'The strike of a forward or swap, or the premium of an option. Without it, a linear position is struck at the market each day.',
    }),
    mark,
    ...(hasOptions ? [] : [expiry]),
    ...(['tags', 'tradeDate', 'reference', 'premium', 'secondVolatility', 'correlation'] as const).flatMap((field) =>
      ifFilled(field),
    ),
    ...ifFilled('settlesOn', textColumn('settlesOn', { grid: choices(SETTLEMENTS) })),
    ...(['index', 'exercisesInto', 'margining'] as const).flatMap((field) => ifFilled(field)),
    ...ifFilled('model', textColumn('model', { grid: { hide: rows.every(({ text }) => text.model !== 'normal') } })),
    // The value's cell shows any status but open, so this is only for export.
    ...(allForwards ? [] : [{ ...status, grid: { hide: true } }]),
    ...pinnedFigures(currency),
  ];
}
