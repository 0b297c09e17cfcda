import type { PnlRequest } from '../../../shared/contract/ledger.ts';
import { attempt } from '../../../shared/domain/attempt.ts';
import { inTreeOrder } from '../../../shared/domain/books.ts';
import { memoised } from '../../../shared/domain/cache.ts';
import { calendarDate, dayOf, toDay, toIso, type Day } from '../../../shared/domain/dates.ts';
import { Failure, required } from '../../../shared/domain/errors.ts';
import { groupedBy } from '../../../shared/domain/grouped-by.ts';
import { netQuantity } from '../../../shared/domain/ledger/lines.ts';
import { toCents } from '../../../shared/domain/ledger/pnl.ts';
import type {
  BookedPnl,
  PeriodPnl,
  PnlAmounts,
  PnlBreakdown,
  PnlPart,
  PnlToDate,
} from '../../../shared/domain/ledger/pnl.ts';
import { firstDayOf, monthContaining } from '../../../shared/domain/months.ts';
import { notice, ranked, type Notice } from '../../../shared/domain/notices/index.ts';
import { describeInstrument } from '../../../shared/domain/portfolios/describe.ts';
import type { PortfolioSummary } from '../../../shared/domain/portfolios/portfolio.ts';
import { marketsOf, type Position } from '../../../shared/domain/positions.ts';
import { noProgress, partOf, type Progress } from '../../../shared/domain/progress.ts';
import { NO_BOOK, PNL_CAUSES, type DayPnl, type PnlCause } from '../../../shared/domain/risk/run.ts';
import { pnlRows } from '../../../shared/views/risk/tables.ts';
import { bookedCauses } from '../../quant/ledger/causes.ts';
import { fillNotices, fillsBetween, pnlOfLines, type LinePnl } from '../../quant/ledger/pnl.ts';
import { calendarOf } from '../../quant/market/calendar.ts';
import { historyOf } from '../../quant/market/market-data.ts';
import { lowerBound } from '../../quant/numerics/search.ts';
import { pricePortfolio } from '../../quant/pricing/price-portfolio.ts';
import { consistently, type Db } from '../../store/database.ts';
import { listStatements } from '../../store/ledger-entries.ts';
import { officialDays } from '../../store/official-days.ts';
import { summaryOf } from '../portfolios/catalogue.ts';
import { valuationDayOf } from '../portfolios/market-data.ts';
import { datingMarkets } from './holdings.ts';
import { ledgerMarkets, tradingDaysOf } from './markets.ts';
import { openLedger, type Ledger } from './open.ts';

/** The P&L of each line on some trading days. The first day is only measured from. */
interface Table {
  readonly ledger: Ledger;
  readonly days: readonly Day[];
  readonly lines: readonly LinePnl[];
}

function tableOf(db: Db, portfolio: PortfolioSummary, from: Day, to: Day, progress: Progress): Table {
  const calendar = tradingDaysOf(db, ledgerMarkets(db, portfolio, to));
  const within = calendar.filter((day) => day >= from && day <= to);
  // Undated positions were also held before the prices start, so their first day has no P&L.
  const before = calendar[lowerBound(calendar, from) - 1] ?? (portfolio.ledger ? undefined : within.shift());
  const days = [before ?? (within[0] ?? from) - 1, ...within];
  const ledger = openLedger(db, portfolio, required(days[0]), required(days.at(-1)));
  return { ledger, days, lines: pnlOfLines(ledger.lines(), days, ledger.marker, progress) };
}

const startOfYear = (day: Day): Day => dayOf(calendarDate(day).year, 1, 1);
const startOfMonth = (day: Day): Day => firstDayOf(monthContaining(day));

/** From the start of the year or else of the month, if the prices allow, and in any case from `from`. */
function tableToDate(
  db: Db,
  portfolio: PortfolioSummary,
  from: Day,
  to: Day,
  progress: Progress,
): Table & { start: Day } {
  for (const start of [startOfYear(to), startOfMonth(to)].filter((day) => day < from)) {
    const table = attempt(() => tableOf(db, portfolio, start, to, progress));
    if (!(table instanceof Failure)) return { ...table, start };
  }
  return { ...tableOf(db, portfolio, from, to, progress), start: from };
}

/** Of the days at some indices, the second not included. */
function amountsOf(lines: readonly LinePnl[], first: number, end = Infinity): PnlAmounts {
  let [realised, unrealised] = [0, 0];
  for (const line of lines) {
    for (let i = first; i < Math.min(end, line.realised.length); i++) {
      realised += line.realised[i] ?? 0;
      unrealised += line.unrealised[i] ?? 0;
    }
  }
  return { total: (realised + unrealised) / 100, realised: realised / 100, unrealised: unrealised / 100 };
}

function toDateOf({ days, start }: Table & { start: Day }, lines: readonly LinePnl[]): PnlToDate {
  const last = required(days.at(-1));
  const since = (day: Day): number | null => (day < start ? null : amountsOf(lines, lowerBound(days, day)).total);
  return {
    day: amountsOf(lines, days.length - 1).total,
    monthToDate: since(startOfMonth(last)),
    yearToDate: since(startOfYear(last)),
  };
}

const wasTraded = ({ lines }: Table, after: Day, upTo: Day): boolean =>
  lines.some(({ line }) => fillsBetween(line, after, upTo).length > 0);

function noticesOf(db: Db, portfolio: PortfolioSummary, { ledger }: Table, after: Day, upTo: Day): Notice[] {
  const [first] = listStatements(db, portfolio.id).flatMap(({ asOf }) => asOf ?? []);
  const isOpening = first !== undefined && toDay(first) > after && toDay(first) <= upTo;
  return [
    ...fillNotices(ledger.lines(), after, upTo, ledger.marker),
    ...(isOpening ? [notice('brought-forward', { date: first })] : []),
  ];
}

/** What a risk run takes from the ledger: the day's P&L, and the positions of the trading day before. */
export function bookedDay(
  db: Db,
  portfolio: PortfolioSummary,
  day: Day,
): { booked: BookedPnl; previous: Position[]; notices: Notice[] } {
  const table = tableToDate(db, portfolio, day, day, noProgress);
  const before = required(table.days.at(-2));
  const books = [...groupedBy(table.lines, ({ line }) => line.book ?? null)]
    .map(([book, own]) => ({ book, ...toDateOf(table, own) }))
    .filter((row) => [row.day, row.monthToDate, row.yearToDate].some(Boolean));
  return {
    booked: { ...toDateOf(table, table.lines), from: toIso(before), traded: wasTraded(table, before, day), books },
    previous: table.ledger.positionsOn(before),
    notices: noticesOf(db, portfolio, table, before, day),
  };
}

/** Each day's positions are revalued a cause at a time. What rounding leaves over goes to the residual. */
function causesOf(table: Table, first: number, progress: Progress): PnlPart[] {
  const { days, lines, ledger } = table;
  const priced = memoised((day: Day) =>
    pricePortfolio(ledger.positionsOn(day), ledger.marker.data, day, ledger.marker.currency),
  );
  const cents = new Map<PnlCause, number>(PNL_CAUSES.map((cause) => [cause, 0]));
  for (let i = first; i < days.length; i++) {
    progress((i - first) / (days.length - first));
    const [before, day] = [required(days[i - 1]), required(days[i])];
    const booked = { day: amountsOf(lines, i, i + 1).total, traded: wasTraded(table, before, day) };
    const { causes } = bookedCauses(priced(before), priced(day), booked);
    let left = toCents(booked.day);
    for (const cause of PNL_CAUSES) {
      cents.set(cause, required(cents.get(cause)) + toCents(causes[cause]));
      left -= toCents(causes[cause]);
    }
    cents.set('residual', required(cents.get('residual')) + left);
  }
  const causes = Object.fromEntries([...cents].map(([cause, amount]) => [cause, amount / 100])) as DayPnl['causes'];
  return pnlRows({ from: '', to: '', total: 0, causes, notes: [] })
    .slice(0, -1)
    .map(({ cause, pnl }) => ({ name: cause, total: pnl }));
}

function partsOf(table: Table & { start: Day }, by: Exclude<PnlBreakdown, 'cause'>, first: number): PnlPart[] {
  const labelOf = ({ line: { book, unit } }: LinePnl): Pick<PnlPart, 'name' | 'book'> =>
    ({
      book: { name: book ?? NO_BOOK },
      market: { name: marketsOf([unit]).join(' / ') },
      position: { name: describeInstrument(unit), book },
    })[by];
  return [...groupedBy(table.lines, (line) => JSON.stringify(labelOf(line))).values()]
    .map((own) => ({ ...labelOf(required(own[0])), ...amountsOf(own, first), ...toDateOf(table, own) }))
    .filter((part) => [part.realised, part.unrealised, part.day, part.monthToDate, part.yearToDate].some(Boolean))
    .sort((a, b) => (by === 'position' ? Math.abs(b.total) - Math.abs(a.total) : inTreeOrder(a.name, b.name)));
}

/** A market whose prices have stopped would otherwise just show no P&L. */
function marketsBehind({ lines, ledger, days }: Table): Notice[] {
  const last = required(days.at(-1));
  const open = lines.filter(
    ({ line }) => ledger.marker.expiryOf(line.unit) >= last && netQuantity(fillsBetween(line, -Infinity, last)) !== 0,
  );
  return marketsOf(open.map(({ line }) => line.unit)).flatMap((market) => {
    const history = historyOf(ledger.marker.data, market);
    const end = required(history.days.at(-1));
    return calendarOf(history.market).businessDays(end + 1, last).length > 0
      ? notice('market-behind', { market, asOf: toIso(end) })
      : [];
  });
}

/** Both dates are included. Left out, the period is the month to the latest prices. */
export function periodPnl(db: Db, request: PnlRequest, progress: Progress): PeriodPnl {
  return consistently(db, () => {
    const portfolio = summaryOf(db, request.portfolioId, request.currency);
    const { by } = request;
    const asked = request.to === undefined ? valuationDayOf(db, datingMarkets(db, portfolio)) : toDay(request.to);
    const calendar = tradingDaysOf(db, ledgerMarkets(db, portfolio, asked));
    const to = calendar[lowerBound(calendar, asked + 1) - 1] ?? valuationDayOf(db, portfolio.markets, toIso(asked));
    const from = request.from === undefined ? startOfMonth(to) : toDay(request.from);
    if (from > asked)
      throw new Failure(
        'invalid-input',
        `The period starts on ${toIso(from)}, after it ends on ${toIso(asked)}.`,
        'Swap the dates.',
      );
    const table = tableToDate(db, portfolio, Math.min(from, to), to, partOf(progress, 0, by === 'cause' ? 0.2 : 1));
    const first = Math.max(lowerBound(table.days, from), 1);
    const reported = new Map(
      officialDays(db, portfolio.id).map((day) => [
        day.asOf,
        day.currency === table.ledger.marker.currency ? day.pnl : null,
      ]),
    );
    const isShort = asked > required(calendar.at(-1));
    return {
      ...amountsOf(table.lines, first),
      ...{
        portfolio: portfolio.name,
        currency: table.ledger.marker.currency,
        from: toIso(from),
        to: toIso(isShort ? to : asked),
      },
      ...toDateOf(table, table.lines),
      days: table.days.slice(first).map((day, i) => ({
        date: toIso(day),
        ...amountsOf(table.lines, first + i, first + i + 1),
        reported: reported.get(toIso(day)) ?? null,
      })),
      by,
      parts: by === 'cause' ? causesOf(table, first, partOf(progress, 0.2, 1)) : partsOf(table, by, first),
      notices: ranked([
        ...noticesOf(db, portfolio, table, required(table.days[first - 1]), to),
        ...marketsBehind(table),
        ...(isShort ? [notice('earlier-as-of', { asked: toIso(asked), asOf: toIso(to) })] : []),
      ]),
    };
  });
}
