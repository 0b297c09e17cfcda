import { useState, type ReactElement, type ReactNode } from 'react';
import { countOf, formatNumber, money, signed } from '../../shared/domain/format.ts';
import type { Breach, OfficialDay, ReportedBacktest, ReportedForecast } from '../../shared/domain/official/days.ts';
import { describeLimit, limitFormat } from '../../shared/domain/risk/limits.ts';
import { zoneName } from '../../shared/views/backtests/tables.ts';
import { filled } from '../../shared/views/ledger/tables.ts';
import { officialRiskChart, reportedBacktestChart } from '../../shared/views/official/charts.ts';
import {
  BREACH_COLUMNS,
  DAY_COLUMNS,
  describeReportedBacktest,
  FORECAST_COLUMNS,
} from '../../shared/views/official/tables.ts';
import type { Column } from '../../shared/views/table.ts';
import { useAction, useApi } from '../api/hooks.ts';
import { zoneTone } from '../backtests/tones.ts';
import { Button } from '../components/buttons.tsx';
import { Chart } from '../components/chart.tsx';
import { Checkbox } from '../components/choices.tsx';
import { DataGrid } from '../components/data-grid.tsx';
import { useDesk } from '../components/desk.ts';
import { Banner, Loaded, Notices } from '../components/feedback.tsx';
import { Badge, Stat, Stats, type Tone } from '../components/figures.tsx';
import type { GridColumn } from '../components/grid-columns.tsx';
import { RemarkDialog, Remarks } from './remark-dialog.tsx';

interface Props {
  readonly portfolioId: number;
}

/** The columns, with a badge in the one of that header. */
function withBadge<Row>(
  columns: readonly Column<Row>[],
  header: string,
  toneOf: (row: Row) => Tone,
): GridColumn<Row>[] {
  return columns.map((column) => {
    const render = (row: Row): ReactNode =>
      column.value(row) !== null && <Badge tone={toneOf(row)}>{column.value(row)}</Badge>;
    return column.header === header ? { ...column, width: 124, render } : column;
  });
}

const DAY_TONES: Readonly<Record<OfficialDay['status'], Tone>> = {
  official: 'good',
  provisional: 'bad',
  superseded: 'neutral',
};

function Adoption({ portfolioId }: Props): ReactNode {
  const runs = useApi('days.adoptable', { portfolioId }).data ?? [];
  const adopt = useAction('days.adopt');
  const [first] = runs;
  const action = (
    <Button busy={adopt.running} onClick={() => void adopt.run({ portfolioId })}>
      Make them official
    </Button>
  );
  return (
    first && (
      <Banner action={action}>
        Reports were written for {countOf(runs.length, 'day')} from {first.asOf} that no evening run made official. If
        they are what the desk reported, they can join the record.
      </Banner>
    )
  );
}

export function DaysTab({ portfolioId }: Props): ReactElement {
  const { navigate } = useDesk();
  const answer = useApi('days.list', { portfolioId, all: true });
  return (
    <Loaded answer={answer}>
      {(all) => {
        const standing = all.filter(({ status }) => status !== 'superseded');
        return (
          <>
            <Adoption portfolioId={portfolioId} />
            {standing.length > 1 && <Chart spec={officialRiskChart(standing)} height={180} />}
            <DataGrid
              title="Official days"
              help="Every version that an evening run reported. Open one to see it as it was."
              columns={withBadge(filled(DAY_COLUMNS, all), 'Status', (day) => DAY_TONES[day.status])}
              rows={[...all].reverse()}
              onOpen={({ runId }) => navigate('risk', { runId })}
              empty="No day is official yet. The evening run makes one so."
            />
          </>
        );
      }}
    </Loaded>
  );
}

function BreachDialog({
  portfolioId,
  breach,
  onClose,
}: Props & { readonly breach: Breach; readonly onClose: () => void }): ReactElement {
  const comment = useAction('breaches.comment', { inline: true });
  const [signOff, setSignOff] = useState(false);
  const amount = (value: number): string => formatNumber(value, limitFormat(breach.limit, breach.currency));
  return (
    <RemarkDialog
      title={`Breach of ${describeLimit(breach.limit)}`}
      submitLabel={signOff ? 'Sign off' : 'Add the comment'}
      action={comment}
      footer={<Checkbox label="Sign it off" checked={signOff} onChange={setSignOff} />}
      onSubmit={(remark) => comment.run({ portfolioId, id: breach.id, signOff, ...remark })}
      onClose={onClose}
    >
      <p>
        In breach on {countOf(breach.days, 'official day')} from {breach.from} to {breach.to}, at worst{' '}
        {amount(breach.used)} against {amount(breach.limit.amount)}.
      </p>
      <Remarks remarks={[...breach.comments, ...(breach.signOff ? [breach.signOff] : [])]} />
    </RemarkDialog>
  );
}

export function BreachesTab({ portfolioId }: Props): ReactElement {
  const answer = useApi('breaches.list', { portfolioId });
  const [opened, setOpened] = useState<Breach>();
  return (
    <Loaded answer={answer}>
      {(log) => (
        <>
          <DataGrid
            title="Breaches"
            help="Open one to comment on it or sign it off."
            columns={withBadge(BREACH_COLUMNS, 'Status', ({ status }) => (status === 'open' ? 'bad' : 'neutral'))}
            rows={log}
            onOpen={setOpened}
            empty="No official day has breached a limit."
          />
          {opened && <BreachDialog portfolioId={portfolioId} breach={opened} onClose={() => setOpened(undefined)} />}
        </>
      )}
    </Loaded>
  );
}

export function ReportedLightStat({ backtest }: { readonly backtest: ReportedBacktest }): ReactNode {
  const light = backtest.trafficLight;
  const help =
    'The Basel traffic light on the VaR that was reported, by the larger of the hypothetical and actual counts.';
  return (
    light && (
      <Stat
        label="Reported backtest"
        value={zoneName(light)}
        tone={zoneTone(light)}
        detail={`${countOf(light.exceedances, 'exceedance')} in ${countOf(light.days, 'day')}`}
        help={help}
      />
    )
  );
}

function ExceedanceDialog({
  portfolioId,
  row,
  onClose,
}: Props & { readonly row: ReportedForecast; readonly onClose: () => void }): ReactElement {
  const comment = useAction('days.comment', { inline: true });
  const amount = (value: number | null): string => formatNumber(value, signed(money(row.currency)));
  return (
    <RemarkDialog
      title={`Exceedance on ${row.date}`}
      submitLabel="Add the comment"
      action={comment}
      onSubmit={(remark) => comment.run({ portfolioId, asOf: row.asOf, ...remark })}
      onClose={onClose}
    >
      <p>
        The VaR of {row.asOf} was {formatNumber(row.var, money(row.currency))}. Hypothetical P&L was{' '}
        {amount(row.hypothetical)}, and actual P&L {amount(row.actual)}.
      </p>
      <Remarks remarks={row.comments} />
    </RemarkDialog>
  );
}

export function ReportedBacktestTab({ portfolioId }: Props): ReactElement {
  const answer = useApi('days.backtest', { portfolioId });
  const [opened, setOpened] = useState<ReportedForecast>();
  return (
    <Loaded answer={answer}>
      {(backtest) => (
        <>
          {backtest.days > 0 && (
            <Stats>
              <ReportedLightStat backtest={backtest} />
              <Stat
                label="Hypothetical exceedances"
                value={backtest.exceedances.hypothetical}
                detail={`In ${countOf(backtest.days, 'day')}`}
              />
              <Stat
                label="Actual exceedances"
                value={backtest.exceedances.actual}
                detail={`In ${countOf(backtest.days, 'day')}`}
              />
            </Stats>
          )}
          <Notices notices={backtest.notices} />
          {backtest.days > 0 && <Chart spec={reportedBacktestChart(backtest)} height={200} />}
          <DataGrid
            title="Reported VaR and P&L"
            help="Open an exceedance to comment on it."
            columns={withBadge(FORECAST_COLUMNS, 'Exceeded by', () => 'bad')}
            rows={[...backtest.daily].reverse()}
            onOpen={(row) => row.exceeded.length > 0 && setOpened(row)}
            empty={describeReportedBacktest(backtest)}
          />
          {opened && <ExceedanceDialog portfolioId={portfolioId} row={opened} onClose={() => setOpened(undefined)} />}
        </>
      )}
    </Loaded>
  );
}
