import { toDay, toIso, type IsoDate } from '../../../shared/domain/dates.ts';
import { Failure, problemOf } from '../../../shared/domain/errors.ts';
import { describeTrades, tradeImport } from '../../../shared/domain/ledger/trades.ts';
import { about, notice, ranked, type Notice } from '../../../shared/domain/notices/index.ts';
import { asOfNotices, type Dated } from '../../../shared/domain/portfolios/as-of.ts';
import { describeImport } from '../../../shared/domain/portfolios/import.ts';
import { marketsOf } from '../../../shared/domain/positions.ts';
import { partOf } from '../../../shared/domain/progress.ts';
import { usualPortfolios } from '../../../shared/domain/reports/evening.ts';
import type {
  Evening,
  EveningFigures,
  EveningPortfolio,
  EveningRequest,
} from '../../../shared/domain/reports/evening.ts';
import type { ReportFile } from '../../../shared/domain/reports/reports.ts';
import { describeChanges } from '../../../shared/views/imports/tables.ts';
import { calendarOf } from '../../quant/market/calendar.ts';
import type { Db } from '../../store/database.ts';
import { readMarket } from '../../store/markets.ts';
import { findPortfolio, listPortfolios } from '../../store/portfolios.ts';
import { readTradingDays } from '../../store/quotes.ts';
import type { Context } from '../context.ts';
import { importFiles } from '../imports/import.ts';
import { datingMarkets } from '../ledger/holdings.ts';
import { recordEdits } from '../ledger/statements.ts';
import { importTrades } from '../ledger/trades.ts';
import { marketSummaries } from '../markets/catalogue.ts';
import { makeOfficial } from '../official/days.ts';
import { portfolioIdNamed, summaryOf } from '../portfolios/catalogue.ts';
import { readPositionFile, savePositions } from '../portfolios/import.ts';
import { valuationDayOf } from '../portfolios/market-data.ts';
import { runRisk } from '../risk/run-risk.ts';
import { storedRun } from '../runs/load.ts';
import { rememberFiles } from './recognise.ts';
import { reportFile } from './write.ts';

/** What the run has to say besides its figures. */
interface Log {
  readonly imports: string[];
  notices: Notice[];
}

/** The share of the time that importing prices takes. */
const IMPORTED = 0.3;

function part(context: Context, from: number, to: number, step: string): Context {
  const progress = partOf(context.progress, from, to);
  return { ...context, progress: (fraction) => progress(fraction, step) };
}

async function importPrices(
  context: Context,
  { file, market }: EveningRequest['prices'][number],
  log: Log,
): Promise<void> {
  const report = await importFiles(context, { files: [file], options: market === undefined ? {} : { market } });
  rememberFiles(context.db, [[file.name, { kind: 'prices', market }]]);
  log.imports.push(`${file.name}: ${describeChanges(report) || 'nothing new'}.`);
  log.notices.push(...about(file.name, report.notices));
}

type PortfolioFile = EveningRequest['positions'][number];

/** The positions are those of the day that will be reported on. */
async function importPortfolio(
  context: Context,
  { file, portfolio }: PortfolioFile,
  asked: IsoDate | undefined,
  log: Log,
): Promise<void> {
  const read = await readPositionFile(context, { from: { file }, spelling: {} });
  const markets = marketsOf(read.good.map((row) => row.position));
  if (asked !== undefined) requirePrices(context.db, markets, asked);
  const asOf = toIso(valuationDayOf(context.db, markets, asked));
  const imported = savePositions(context, file.name, read, { name: portfolio, append: false, asOf });
  rememberFiles(context.db, [[file.name, { kind: 'positions', portfolio: imported.portfolio.name }]]);
  log.imports.push(`${file.name}: ${describeImport(imported)}`);
  log.notices.push(...about(file.name, imported.notices));
}

async function importDaysTrades(context: Context, { file, portfolio }: PortfolioFile, log: Log): Promise<void> {
  const imported = await importTrades(context, tradeImport.parse({ name: portfolio, from: { file } }));
  rememberFiles(context.db, [[file.name, { kind: 'trades', portfolio: imported.portfolio.name }]]);
  log.imports.push(`${file.name}: ${describeTrades(imported)}`);
  log.notices.push(...about(file.name, imported.notices));
}

/** Risk falls back on the last prices there are, which here would hide a file that never came. Holidays are fine. */
function requirePrices(db: Db, markets: readonly string[], asOf: IsoDate): void {
  for (const market of markets) {
    const last = readTradingDays(db, market)
      .filter((day) => day <= toDay(asOf))
      .at(-1);
    if (last !== undefined && calendarOf(readMarket(db, market)).businessDays(last + 1, toDay(asOf)).length > 0) {
      throw new Failure(
        'insufficient-data',
        `The prices of ${market} stop on ${toIso(last)}, short of ${asOf}.`,
        'Import the missing days, and run it again.',
      );
    }
  }
}

function staleness(context: Context, run: Dated): Notice[] {
  const summaries = marketSummaries(context);
  const behind = summaries.filter(
    ({ market, prices }) => run.markets.includes(market.id) && prices?.lastDate === run.asOf && prices.daysBehind,
  );
  return [
    ...asOfNotices(undefined, run, summaries),
    ...behind.map(({ market }) => notice('market-behind', { market: market.id, asOf: run.asOf })),
  ];
}

async function reportOn(context: Context, name: string, request: EveningRequest, log: Log): Promise<EveningFigures> {
  const { db } = context;
  const portfolioId = portfolioIdNamed(db, name);
  const markets = datingMarkets(db, summaryOf(db, portfolioId), request.asOf);
  if (request.asOf !== undefined) requirePrices(db, markets, request.asOf);
  recordEdits(context, portfolioId, toIso(valuationDayOf(db, markets, request.asOf)));
  const measured = runRisk(context, { portfolioId, asOf: request.asOf });
  const { runId: id, status, supersedes, pnl } = makeOfficial(context, measured, request.reason);
  const { result } = measured;
  const run = storedRun(db, id).header;
  // What was imported for this very day is in its figures now.
  log.notices = log.notices.filter(
    (one) => !(one.code === 'official-days-restated' && one.date === run.asOf && one.count === 1),
  );
  const own = result.notices.filter(({ severity }) => status === 'provisional' || severity !== 'blocks');
  const files: ReportFile[] = [];
  for (const format of request.formats) files.push(await reportFile(context, id, format));
  const stale = request.asOf === undefined ? staleness(context, run) : [];
  log.notices.push(...about(name, [...stale, ...own, ...files.flatMap((file) => file.notices)]));
  return {
    run,
    currency: result.currency,
    var: result.var,
    es: result.es,
    pnl,
    status,
    supersedes,
    limits: result.limits,
    files,
  };
}

/** The portfolios to cover, each once and with its files. */
function agendaOf(
  db: Db,
  { portfolios, positions, trades }: EveningRequest,
): { name: string; source?: PortfolioFile; trades: PortfolioFile[] }[] {
  const keyOf = (name: string): string | number => findPortfolio(db, name) ?? name.toLowerCase();
  const files = new Map(positions.map((source) => [keyOf(source.portfolio), source]));
  const repeated = positions.find((source) => files.get(keyOf(source.portfolio)) !== source);
  if (repeated) {
    throw new Failure(
      'invalid-input',
      `${repeated.portfolio} has two files of positions, and one would replace the other.`,
      'Put its positions in one file.',
    );
  }
  const summaries = listPortfolios(db);
  const usual = usualPortfolios(
    files.size + trades.length > 0 ? summaries.filter(({ simulated }) => !simulated) : summaries,
  );
  const names = [...(portfolios ?? usual), ...[...positions, ...trades].map(({ portfolio }) => portfolio)];
  if (names.length === 0) {
    throw new Failure(
      'insufficient-data',
      'There is no portfolio with positions to report on.',
      'Add or import one first.',
    );
  }
  return [...new Map(names.map((name) => [keyOf(name), name]))].map(([key, name]) => ({
    name,
    source: files.get(key),
    trades: trades.filter(({ portfolio }) => keyOf(portfolio) === key),
  }));
}

/**
 * Imports, measures, makes the day official and reports. Every step changes nothing when it is repeated. A price file that cannot be
 * read stops the whole run, since any portfolio might depend on it.
 */
export async function runEvening(request: EveningRequest, context: Context): Promise<Evening> {
  const agenda = agendaOf(context.db, request);
  const log: Log = { imports: [], notices: [] };
  const perFile = IMPORTED / request.prices.length;
  for (const [i, prices] of request.prices.entries()) {
    await importPrices(part(context, perFile * i, perFile * (i + 1), prices.file.name), prices, log);
  }

  const share = (1 - IMPORTED) / agenda.length;
  const portfolios: EveningPortfolio[] = [];
  for (const [i, { name, source, trades }] of agenda.entries()) {
    const own = part(context, IMPORTED + share * i, IMPORTED + share * (i + 1), name);
    try {
      if (source) await importPortfolio(part(own, 0, 0.1, name), source, request.asOf, log);
      for (const [n, file] of trades.entries())
        await importDaysTrades(part(own, (0.1 * n) / trades.length, (0.1 * (n + 1)) / trades.length, name), file, log);
      portfolios.push({
        name,
        outcome: { ok: true, value: await reportOn(part(own, 0.1, 1, name), name, request, log) },
      });
    } catch (error) {
      if (!(error instanceof Failure) || error.code === 'cancelled') throw error;
      portfolios.push({ name, outcome: { ok: false, problem: problemOf(error) } });
    }
  }
  return { imports: log.imports, portfolios, notices: ranked(log.notices) };
}
