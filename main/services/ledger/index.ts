import { ledgerContract } from '../../../shared/contract/ledger.ts';
import { changesOfEntry, listEntries } from '../../store/ledger-entries.ts';
import { listTrades, tradeHistory } from '../../store/trades.ts';
import { implement } from '../context.ts';
import { openTrades } from './holdings.ts';
import { periodPnl } from './pnl.ts';
import { cancelTrade, enterTrade, importTrades } from './trades.ts';

export const feature = implement(ledgerContract, {
  'trades.import': (request, context) => importTrades(context, request),
  'trades.enter': ({ portfolioId, trade, amends }, context) => enterTrade(context, portfolioId, trade, amends),
  'trades.cancel': ({ portfolioId, trade }, context) => cancelTrade(context, portfolioId, trade),
  'trades.list': ({ portfolioId, from = '0000', to = '9999', most }, { db }) =>
    listTrades(db, portfolioId, from, to, most),
  'trades.history': ({ portfolioId, trade }, { db }) => tradeHistory(db, portfolioId, trade),
  'trades.open': ({ portfolioId, asOf, line }, { db }) => openTrades(db, portfolioId, asOf, line),
  'ledger.entries': ({ portfolioId }, { db }) => listEntries(db, portfolioId),
  'ledger.changes': ({ id }, { db }) => changesOfEntry(db, id),
  'pnl.period': (request, { db, progress }) => periodPnl(db, request, progress),
});
