import { useMemo, type ReactElement } from 'react';
import { describeProblem } from '../../shared/domain/errors.ts';
import { COUNT, countOf, decimal } from '../../shared/domain/format.ts';
import { priceFormat, type MarketSpec } from '../../shared/domain/market.ts';
import type { MarketSummary } from '../../shared/domain/markets/summaries.ts';
import { ranked } from '../../shared/domain/notices/index.ts';
import { describePositionIn } from '../../shared/domain/portfolios/describe.ts';
import { FIELD_LABELS, textOf } from '../../shared/domain/portfolios/fields.ts';
import type { BadRow, OpenQuestion, PositionSource, PositionsRead } from '../../shared/domain/portfolios/import.ts';
import { useApi } from '../api/hooks.ts';
import { Button } from '../components/buttons.tsx';
import { DataGrid } from '../components/data-grid.tsx';
import { Banner, Notices } from '../components/feedback.tsx';
import type { GridColumn } from '../components/grid-columns.tsx';
import { Row } from '../components/layout.tsx';

const NOTICES_SHOWN = 100;
const rowNumber = { header: 'Row', value: ({ row }: { row: number }) => row, format: COUNT, grid: { maxWidth: 80 } };

const BAD_COLUMNS: GridColumn<BadRow>[] = [
  { header: 'What is wrong', value: ({ problem }) => describeProblem(problem), wraps: true },
];

type GoodRow = PositionsRead['good'][number];

/** Only the fields that the file fills. */
function goodColumns(rows: readonly GoodRow[], markets: readonly MarketSummary[]): GridColumn<GoodRow>[] {
  const marketOf = ({ position }: GoodRow): MarketSpec | undefined =>
    markets.find(({ market }) => market.id === position.market)?.market;
  const fields: GridColumn<GoodRow>[] = [
    {
      header: FIELD_LABELS.tradePrice,
      value: ({ position }) => position.tradePrice ?? null,
      format(row) {
        const market = marketOf(row);
        return market ? priceFormat(market) : decimal(2);
      },
    },
    ...(['volatility', 'expiry', 'tradeDate', 'book', 'tags', 'reference'] as const).map((field) => ({
      header: FIELD_LABELS[field],
      value: ({ position }: GoodRow) => textOf(position)[field] ?? null,
    })),
  ];
  return [
    rowNumber,
    { header: 'Position', value: (row) => describePositionIn(marketOf(row), row.position) },
    ...fields.filter(({ value }) => rows.some((row) => value(row) !== null)),
  ];
}

export function Preview({ read: { good, bad, notices } }: { readonly read: PositionsRead }): ReactElement {
  const markets = useApi('markets.list', {}).data;
  const columns = useMemo(() => goodColumns(good, markets ?? []), [good, markets]);
  return (
    <>
      {bad.length > 0 && (
        <DataGrid
          title={`${countOf(bad.length, 'row')} that cannot be read`}
          columns={BAD_COLUMNS}
          rows={bad}
          maxRows={5}
        />
      )}
      <Notices notices={ranked(notices).slice(0, NOTICES_SHOWN)} />
      <DataGrid
        title={`${countOf(good.length, 'position')} understood`}
        columns={columns}
        rows={good}
        maxRows={bad.length > 0 ? 5 : 12}
      />
    </>
  );
}

interface QuestionProps {
  readonly question: OpenQuestion;
  readonly source: PositionSource;
  readonly onChange: (source: PositionSource) => void;
}

function answersTo(question: OpenQuestion, source: PositionSource): [label: string, answered: PositionSource][] {
  const spelled = (spelling: PositionSource['spelling']): PositionSource => ({
    ...source,
    spelling: { ...source.spelling, ...spelling },
  });
  switch (question.topic) {
    case 'columns':
      return [];
    case 'sheet':
      return question.sheets.map((sheet) => [sheet, { ...source, sheet }]);
    case 'dateOrder':
      return [
        ['Day first', spelled({ dateOrder: 'dmy' })],
        ['Month first', spelled({ dateOrder: 'mdy' })],
        ['Year first', spelled({ dateOrder: 'ymd' })],
      ];
    case 'decimalMark':
      return [
        ['Decimal point: 1,234.5', spelled({ decimalMark: 'point' })],
        ['Decimal comma: 1.234,5', spelled({ decimalMark: 'comma' })],
      ];
  }
}

export function QuestionField({ question, source, onChange }: QuestionProps): ReactElement {
  return (
    <>
      <Banner tone="warning">{question.message} Which is meant?</Banner>
      <Row>
        {answersTo(question, source).map(([label, answered]) => (
          <Button key={label} onClick={() => onChange(answered)}>
            {label}
          </Button>
        ))}
      </Row>
    </>
  );
}
