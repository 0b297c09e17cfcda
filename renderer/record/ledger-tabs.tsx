import { Plus } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import { countOf } from '../../shared/domain/format.ts';
import type { TradeEvent } from '../../shared/domain/ledger/entries.ts';
import { describeTrades } from '../../shared/domain/ledger/trades.ts';
import { textOf } from '../../shared/domain/portfolios/fields.ts';
import type { Position } from '../../shared/domain/positions.ts';
import { CHANGE_COLUMNS, ENTRY_COLUMNS, EVENT_COLUMNS, filled } from '../../shared/views/ledger/tables.ts';
import { describeNotice } from '../../shared/views/notices/index.ts';
import { call } from '../api/client.ts';
import { queryClient, useAction, useApi } from '../api/hooks.ts';
import { Button } from '../components/buttons.tsx';
import { DataGrid } from '../components/data-grid.tsx';
import { useDesk } from '../components/desk.ts';
import { Dialog } from '../components/dialogs.tsx';
import { Banner, Loaded } from '../components/feedback.tsx';
import { toast } from '../components/toasts.tsx';
import { PositionDialog } from '../portfolios/position-dialog.tsx';

interface Props {
  readonly portfolioId: number;
}

const MOST_TRADES_SHOWN = 5000;

/** A new trade or, with `amends`, the correction of one. */
export function TradeDialog({
  portfolioId,
  amends,
  onClose,
}: Props & { readonly amends?: Position; readonly onClose: () => void }): ReactElement {
  const { asOf } = useDesk();
  async function book(trade: Position): Promise<void> {
    const booked = await call('trades.enter', { portfolioId, trade, amends: amends?.reference });
    await queryClient.invalidateQueries();
    toast([describeTrades({ ...booked, skipped: [] }), ...booked.notices.map(describeNotice)].join(' '));
  }
  const words = amends
    ? { title: `Amend trade ${amends.reference ?? ''}`, submitLabel: 'Amend' }
    : { title: 'Add a trade', submitLabel: 'Add' };
  return (
    <PositionDialog
      initial={amends ? textOf(amends) : { tradeDate: asOf }}
      onSubmit={book}
      onClose={onClose}
      {...words}
    />
  );
}

function HistoryDialog({
  portfolioId,
  event,
  onClose,
}: Props & { readonly event: TradeEvent; readonly onClose: () => void }): ReactElement {
  const { trade } = event;
  const history = useApi('trades.history', { portfolioId, trade });
  const cancel = useAction('trades.cancel', { inline: true });
  const [isAmending, setAmending] = useState(false);
  if (isAmending) return <TradeDialog portfolioId={portfolioId} amends={event.position} onClose={onClose} />;
  const isCancelled = event.kind === 'cancel';
  const footer = (
    <>
      <Button onClick={() => setAmending(true)}>{isCancelled ? 'Reinstate' : 'Amend'}</Button>
      {!isCancelled && (
        <Button
          busy={cancel.running}
          onClick={() => void cancel.run({ portfolioId, trade }).then((done) => done && onClose())}
        >
          Cancel the trade
        </Button>
      )}
    </>
  );
  return (
    <Dialog title={`Trade ${trade}`} size="large" problem={cancel.problem} {...{ footer, onClose }}>
      <Loaded answer={history}>
        {(events) => <DataGrid title="Versions" columns={filled(EVENT_COLUMNS, events)} rows={events} />}
      </Loaded>
    </Dialog>
  );
}

export function TradesTab({ portfolioId }: Props): ReactElement {
  const { asOf } = useDesk();
  const answer = useApi('trades.list', { portfolioId, to: asOf, most: MOST_TRADES_SHOWN });
  const [opened, setOpened] = useState<TradeEvent | 'new'>();
  const close = (): void => setOpened(undefined);
  return (
    <Loaded answer={answer}>
      {(events) => (
        <>
          {events.length === MOST_TRADES_SHOWN && (
            <Banner>
              These are the latest {countOf(MOST_TRADES_SHOWN, 'trade')}. An earlier as-of date shows older ones.
            </Banner>
          )}
          <DataGrid
            title="Trades"
            help="Open a trade to see its versions, amend it or cancel it."
            columns={filled(EVENT_COLUMNS, events)}
            rows={events}
            actions={
              <Button icon={Plus} onClick={() => setOpened('new')}>
                Add trade
              </Button>
            }
            onOpen={setOpened}
            empty="There are no trades by this date."
          />
          {opened === 'new' ? (
            <TradeDialog portfolioId={portfolioId} onClose={close} />
          ) : (
            opened && <HistoryDialog portfolioId={portfolioId} event={opened} onClose={close} />
          )}
        </>
      )}
    </Loaded>
  );
}

export function ImportsTab({ portfolioId }: Props): ReactElement {
  const entries = useApi('ledger.entries', { portfolioId });
  const [chosen, setChosen] = useState<number>();
  const id = chosen ?? entries.data?.[0]?.id;
  const changes = useApi('ledger.changes', id === undefined ? null : { id }).data ?? [];
  return (
    <Loaded answer={entries}>
      {(all) => (
        <>
          <DataGrid
            title="Imports"
            columns={filled(ENTRY_COLUMNS, all)}
            rows={all}
            maxRows={6}
            onOpen={(entry) => setChosen(entry.id)}
            isCurrent={(entry) => entry.id === id}
          />
          <DataGrid
            title="What it changed"
            help="Up to 1,000 changes, with amendments first."
            columns={filled(CHANGE_COLUMNS, changes)}
            rows={changes}
            empty="No quantity changed."
          />
        </>
      )}
    </Loaded>
  );
}
