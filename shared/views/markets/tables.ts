import { COUNT, countOf, decimal } from '../../domain/format.ts';
import { priceUnit } from '../../domain/market.ts';
import { FLAG_LABELS, type FlagView } from '../../domain/markets/flags.ts';
import type { Coverage, ExchangeSummary, MarketSummary } from '../../domain/markets/summaries.ts';
import type { Rates } from '../../domain/rates.ts';
import type { Column } from '../table.ts';

export function freshness({ daysBehind }: Coverage): string {
  if (daysBehind === null) return 'Simulated';
  return daysBehind === 0 ? 'Up to date' : `${countOf(daysBehind, 'business day')} behind`;
}

export const MARKET_COLUMNS: readonly Column<MarketSummary>[] = [
  { header: 'Market', value: ({ market }) => market.id },
  { header: 'Name', value: ({ market }) => market.name },
  { header: 'Lot', value: ({ market }) => market.lotSize, format: COUNT },
  { header: 'Quoted in', value: ({ market }) => priceUnit(market) },
  { header: 'From', value: ({ prices }) => prices?.firstDate ?? null, format: 'date' },
  { header: 'To', value: ({ prices }) => prices?.lastDate ?? null, format: 'date' },
  { header: 'Quotes', value: ({ prices }) => prices?.quoteCount ?? null, format: COUNT },
  { header: 'Prices', value: ({ prices }) => (prices ? freshness(prices) : 'None') },
];

export const FLAG_COLUMNS: readonly Column<FlagView>[] = [
  { header: 'From', value: (flag) => flag.from, format: 'date' },
  { header: 'To', value: (flag) => flag.to, format: 'date' },
  { header: 'Flag', value: (flag) => FLAG_LABELS[flag.kind] },
  { header: 'Status', value: (flag) => (flag.accepted ? 'Accepted' : 'Open') },
  { header: 'What was seen', value: (flag) => flag.message },
];

export const EXCHANGE_RATE_COLUMNS: readonly Column<Rates['exchange'][number]>[] = [
  { header: 'Pair', value: ({ from, to }) => `${from}/${to}` },
  { header: 'Rate', value: ({ rate }) => rate, format: decimal(6), help: 'One of the first currency, in the second.' },
  { header: 'Inverse', value: ({ rate }) => 1 / rate, format: decimal(6) },
];

export const EXCHANGE_HISTORY_COLUMNS: readonly Column<ExchangeSummary>[] = [
  { header: 'Pair', value: ({ from, to }) => `${from}/${to}` },
  { header: 'Rate', value: ({ rate }) => rate, format: decimal(4), help: 'One of the first currency, in the second.' },
  { header: 'From', value: ({ firstDate }) => firstDate, format: 'date' },
  { header: 'To', value: ({ lastDate }) => lastDate, format: 'date' },
];
