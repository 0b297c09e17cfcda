import { useMemo, type ReactElement, type ReactNode } from 'react';
import { describeProblem, type Problem } from '../../shared/domain/errors.ts';
import { COUNT, countOf, decimal } from '../../shared/domain/format.ts';
import { priceFormat, type MarketSpec } from '../../shared/domain/market.ts';
import type { MarketSummary } from '../../shared/domain/markets/summaries.ts';
import { ranked } from '../../shared/domain/notices/index.ts';
import { describePositionIn } from '../../shared/domain/portfolios/describe.ts';
import { FIELD_LABELS, textOf } from '../../shared/domain/portfolios/fields.ts';
import type { BadRow, OpenQuestion, PositionSource, PositionsRead } from '../../shared/domain/portfolios/import.ts';
import { useApi } from '../api/hooks.ts';
import { Button } from '../components/buttons.tsx';
import { SelectField } from '../components/choices.tsx';
import { DataGrid } from '../components/data-grid.tsx';
import { Banner, Loaded, Notices } from '../components/feedback.tsx';
import type { GridColumn } from '../components/grid-columns.tsx';
import { Columns, Row, Stack, Toolbar } from '../components/layout.tsx';
import { useMapping } from '../import/column-mapper.tsx';
import { EncodingField } from '../import/encoding-field.tsx';

const NOTICES_SHOWN = 100;
const rowNumber = { header: 'Row', value: ({ row }: { row: number }) => row, format: COUNT, grid: { maxWidth: 80 } };

/** A remedy that names a flag is for the command line. */
const inDialog = (problem: Problem): Problem =>
  problem.remedy?.includes('--map') ? { ...problem, remedy: 'Correct it, or map the columns.' } : problem;

const BAD_COLUMNS: GridColumn<BadRow>[] = [
  { header: 'What is wrong', value: ({ problem }) => describeProblem(inDialog(problem)), wraps: true },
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
    { header: 'Closing price', value: (row) => row.closingPrice ?? null, format: decimal(2) },
    ...(['volatility', 'expiry', 'tradeDate', 'book', 'tags', 'reference'] as const).map((field) => ({
      header: FIELD_LABELS[field],
      value: ({ position }: GoodRow) => textOf(position)[field] ?? null,
    })),
  ];
  return [
    rowNumber,
    { header: 'Position', value: (row) => describePositionIn(marketOf(row), row.position) },
    ...fields.filter(({ value }) => rows.some((row) => (value(row) ?? '') !== '')),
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

function QuestionField({ question, source, onChange }: QuestionProps): ReactElement {
  const prompt = question.topic === 'columns' ? 'Say on the left what each column holds.' : 'Which is meant?';
  return (
    <>
      <Banner tone="warning">
        {question.message} {prompt}
      </Banner>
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

interface Reviewed {
  /** Undefined while a question is open. */
  readonly read: PositionsRead | undefined;
  /** The choices that the file leaves open, and what it comes to under them. */
  readonly view: ReactElement;
  /** For the dialog's foot. */
  readonly mapButton: ReactNode;
  /** To be called once the import has succeeded. */
  readonly saveMapping: () => Promise<unknown>;
}

/** All that a dialog needs to read a table of positions. */
export function usePositionReview(
  source: PositionSource,
  onChange: (source: PositionSource) => void,
  asTrades = false,
): Reviewed {
  const preview = useApi('portfolios.preview', { ...source, asTrades });
  const answer = preview.data;
  const read = answer && 'good' in answer ? answer : undefined;
  const isUnmapped = answer !== undefined && 'topic' in answer && answer.topic === 'columns';
  const { mapper, button, save } = useMapping({ ...source, kind: 'positions' }, isUnmapped, (mapping) =>
    onChange({ ...source, mapping }),
  );
  const guess = read?.notices.find((one) => one.code === 'encoding-guessed');
  const sections = read?.notices.find((one) => one.code === 'sections-left-out');
  const titles = sections ? [...sections.read, ...sections.others].filter(Boolean).sort() : [];
  const result = (
    <Loaded answer={preview}>
      {(one) => ('good' in one ? <Preview read={one} /> : <QuestionField question={one} {...{ source, onChange }} />)}
    </Loaded>
  );
  const view = (
    <>
      {(guess ?? sections ?? source.spelling.encoding) && (
        <Toolbar>
          <EncodingField
            width={280}
            guessed={guess?.encoding}
            value={source.spelling.encoding}
            onChange={(encoding) => onChange({ ...source, spelling: { ...source.spelling, encoding } })}
          />
          {sections && (
            <SelectField
              label="Section"
              width={280}
              options={[
                { value: undefined, label: 'As found' },
                ...titles.map((title) => ({ value: title, label: title })),
              ]}
              value={source.sheet}
              onChange={(sheet) => onChange({ ...source, sheet })}
            />
          )}
        </Toolbar>
      )}
      {mapper ? (
        <Columns widths={[1, 1]}>
          {mapper}
          <Stack>{result}</Stack>
        </Columns>
      ) : (
        result
      )}
    </>
  );
  return { read, view, mapButton: button, saveMapping: save };
}
