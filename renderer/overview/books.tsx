import { useMemo, useState, type ReactElement, type ReactNode } from 'react';
import { isWithin } from '../../shared/domain/books.ts';
import { countOf, decimal, formatNumber, money, signed } from '../../shared/domain/format.ts';
import { bookOfLine } from '../../shared/domain/ledger/lines.ts';
import { breachesOf, describeLimit, limitFormat } from '../../shared/domain/risk/limits.ts';
import { NO_BOOK, type RiskResult, type RiskView } from '../../shared/domain/risk/run.ts';
import { describeLimitUse, treeColumns, treeRows, type TreeRow } from '../../shared/views/risk/books.ts';
import { contributionColumns } from '../../shared/views/risk/tables.ts';
import { useApi } from '../api/hooks.ts';
import { Button } from '../components/buttons.tsx';
import { DataGrid } from '../components/data-grid.tsx';
import { useDesk } from '../components/desk.ts';
import { Dialog } from '../components/dialogs.tsx';
import { Banner } from '../components/feedback.tsx';
import { Badge, Stat, Stats } from '../components/figures.tsx';
import type { GridColumn } from '../components/grid-columns.tsx';
import { useOpenTrades } from '../record/open-trades.tsx';
import { Breaches } from '../risk/headline.tsx';
import { LIMIT_TONES, LimitGrid } from '../risk/limit-grid.tsx';

function BookDialog({
  run,
  row,
  onClose,
}: {
  readonly run: RiskView;
  readonly row: TreeRow;
  readonly onClose: () => void;
}): ReactElement {
  const { result } = run;
  const { currency } = result;
  const all =
    useApi('risk.positions', run.hasMorePositions ? { id: run.id } : null).data ?? result.contributions.position;
  const positions = all.filter(
    ({ line }) => row.book === null || (line !== undefined && isWithin(bookOfLine(line) ?? NO_BOOK, row.book)),
  );
  const { open, dialog } = useOpenTrades(run);
  const gain = (value: number | null | undefined): string => formatNumber(value, signed(money(currency)));
  const lots = Object.entries(row.delta).map(
    ([market, delta]) => `${market} ${formatNumber(delta, signed(decimal(1)))}`,
  );
  return (
    <Dialog title={row.book ?? row.name} size="large" onClose={onClose}>
      <Stats>
        <Stat
          label="VaR"
          value={formatNumber(row.var, money(currency))}
          detail={`${formatNumber(row.previousVar, money(currency))} the day before`}
        />
        <Stat label="The day’s P&L" value={gain(row.pnl)} />
        {row.monthToDate !== null && (
          <Stat label="Month to date" value={gain(row.monthToDate)} detail={`${gain(row.yearToDate)} in the year`} />
        )}
        <Stat label="Worst stress" value={gain(row.stress?.pnl)} detail={row.stress?.name} />
      </Stats>
      {lots.length > 0 && <p>Delta in lots: {lots.join(', ')}.</p>}
      {row.limits.length > 0 && <LimitGrid title="Its limits" currency={currency} rows={row.limits} />}
      <DataGrid
        title="Its positions"
        help="Their shares of the whole portfolio’s risk. Open one to see its trades."
        columns={contributionColumns(result, 'position')}
        rows={positions}
        maxRows={8}
        onOpen={open}
        empty="It holds nothing on this date."
      />
      {dialog}
    </Dialog>
  );
}

function LimitUse(row: TreeRow): ReactNode {
  const status = row.limits[0]?.status;
  if (status === undefined) return <span className="muted">{describeLimitUse(row)}</span>;
  return status === 'within' ? (
    describeLimitUse(row)
  ) : (
    <Badge tone={LIMIT_TONES[status]}>{describeLimitUse(row)}</Badge>
  );
}

/** The firm and its books. Sorting would take the tree apart. */
export function BooksTable({ run }: { readonly run: RiskView }): ReactNode {
  const [opened, setOpened] = useState<TreeRow>();
  const rows = useMemo(() => treeRows(run.result, run.subject), [run]);
  const columns = useMemo(
    () =>
      treeColumns(rows, run.result.currency).map((column): GridColumn<TreeRow> => ({
        ...column,
        wraps: false,
        grid: { sortable: false },
        ...(column.header === 'Limit use' && { width: 144, render: LimitUse }),
      })),
    [rows, run],
  );
  return (
    rows.length > 0 && (
      <>
        <DataGrid
          title="Books"
          help="Open a row to see its limits and positions."
          columns={columns}
          rows={rows}
          maxRows={12}
          onOpen={setOpened}
        />
        {opened && <BookDialog run={run} row={opened} onClose={() => setOpened(undefined)} />}
      </>
    )
  );
}

/** Today's breaches, and any other until somebody signs it off. */
export function BreachBanners({
  result,
  portfolioId,
}: {
  readonly result: RiskResult;
  readonly portfolioId: number;
}): ReactElement {
  const { navigate } = useDesk();
  const unsigned = (useApi('breaches.list', { portfolioId }).data ?? []).filter(({ signOff }) => !signOff);
  const today = breachesOf(result.limits).map(({ limit }) => describeLimit(limit));
  const others = unsigned.filter(({ limit, status }) => status !== 'open' || !today.includes(describeLimit(limit)));
  const [latest] = others;
  const button = <Button onClick={() => navigate('record', { tab: 'breaches' })}>Open the breaches</Button>;
  return (
    <>
      <Breaches result={result} action={unsigned.length > 0 && !latest && button} />
      {latest && (
        <Banner tone="warning" action={button}>
          {countOf(others.length, 'breach awaits', 'breaches await')} sign-off. The latest began on {latest.from}:{' '}
          {describeLimit(latest.limit)}, over by as much as{' '}
          {formatNumber(latest.excess, limitFormat(latest.limit, latest.currency))}.
        </Banner>
      )}
    </>
  );
}
