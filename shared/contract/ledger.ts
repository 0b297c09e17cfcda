import { z } from 'zod';
import { isoDate } from '../domain/dates.ts';
import type { LedgerChange, LedgerEntry, TradeEvent } from '../domain/ledger/entries.ts';
import { PNL_BREAKDOWNS, type PeriodPnl } from '../domain/ledger/pnl.ts';
import { tradeImport, type TradesImported } from '../domain/ledger/trades.ts';
import { inCurrency } from '../domain/market.ts';
import { position, type Position } from '../domain/positions.ts';
import { recordId } from '../domain/references.ts';
import { byId, command, job, query, study } from './method.ts';

const ofPortfolio = z.object({ portfolioId: recordId });
const period = ofPortfolio.extend({ from: isoDate.optional(), to: isoDate.optional() });
const tradeId = z.string().trim().min(1).max(80);

const pnlRequest = period.extend({ by: z.enum(PNL_BREAKDOWNS).default('book'), ...inCurrency });
export type PnlRequest = z.infer<typeof pnlRequest>;

type Booked = Omit<TradesImported, 'skipped'>;

export const ledgerContract = {
  'trades.import': job('Importing trades', tradeImport).returns<TradesImported>(),
  /** `amends` is the id of the trade that it corrects. */
  'trades.enter': command(ofPortfolio.extend({ trade: position, amends: tradeId.optional() })).returns<Booked>(),
  'trades.cancel': command(ofPortfolio.extend({ trade: tradeId })).returns<Booked>(),
  /** The last version of each, by trade date, the latest first. */
  'trades.list': query(period.extend({ most: z.number().int().positive().default(1_000_000) })).returns<TradeEvent[]>(),
  'trades.history': query(ofPortfolio.extend({ trade: tradeId })).returns<TradeEvent[]>(),
  /** What is still open of the trades in one net position. */
  'trades.open': query(ofPortfolio.extend({ asOf: isoDate, line: z.string().max(20_000) })).returns<Position[]>(),
  'ledger.entries': query(ofPortfolio).returns<LedgerEntry[]>(),
  'ledger.changes': query(byId).returns<LedgerChange[]>(),
  'pnl.period': study(pnlRequest).returns<PeriodPnl>(),
};
