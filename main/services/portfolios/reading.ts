import { memoised, once } from '../../../shared/domain/cache.ts';
import { DAYS_PER_YEAR, toDay, toIso } from '../../../shared/domain/dates.ts';
import { required } from '../../../shared/domain/errors.ts';
import { optionCalled, underlyingMonth } from '../../../shared/domain/markets/options.ts';
import { monthContaining } from '../../../shared/domain/months.ts';
import { notice } from '../../../shared/domain/notices/index.ts';
import type { OpenQuestion, PositionSource, PositionsRead } from '../../../shared/domain/portfolios/import.ts';
import { calibrationsOf, marketsOf, type Position } from '../../../shared/domain/positions.ts';
import type { ChosenFile } from '../../../shared/domain/references.ts';
import type { Catalogue } from '../../files/positions/entry.ts';
import { isHeader } from '../../files/positions/headings.ts';
import { readPositions } from '../../files/positions/read.ts';
import { WhichSheet } from '../../files/positions/sections.ts';
import { Question } from '../../files/question.ts';
import { firstRows } from '../../files/sheet.ts';
import { calendarOf } from '../../quant/market/calendar.ts';
import { curveAt } from '../../quant/market/history.ts';
import { offMarketNotice } from '../../quant/pricing/off-market.ts';
import { findMarket, listMarkets } from '../../store/markets.ts';
import { quotedMarkets, readRecentHistory, statedExpiries } from '../../store/quotes.ts';
import { readRun } from '../../store/runs.ts';
import type { Context } from '../context.ts';
import { openMapped } from '../imports/saved-mappings.ts';

/** A portfolio still lists contracts that expired a year or two ago, and seldom any more than eight years out. */
const EXPIRED_DAYS_KEPT = 2 * DAYS_PER_YEAR;

/** A statement's positions can lie far down. */
const ROWS_SEARCHED = 2000;

const namesContract = (held: Position): boolean =>
  held.type === 'forward' ? !['date', 'tenor'].includes(held.delivery.kind) : held.type !== 'curve-derivative';

export function catalogueOf({ db, now }: Context): Catalogue {
  const quoted = new Map(quotedMarkets(db).map((market) => [market.id, market]));
  const market = memoised((name: string) => findMarket(db, name));
  const markets = once(() => listMarkets(db));
  const latest = memoised((id: string) => quoted.has(id) && readRecentHistory(db, required(market(id)), 1));
  const isCalibration = memoised((id: number) => readRun(db, id)?.header.kind === 'calibration');
  const calendar = memoised((id: string) => calendarOf(required(market(id)), statedExpiries(db, id)));

  function lateExpiry(held: Position): string | undefined {
    if (held.type !== 'option' || !held.expiry || !calendar(held.market).hasExpiryRule) return undefined;
    const lastDay = toIso(calendar(held.market).expiryOf(underlyingMonth(required(market(held.market)), held)));
    return held.expiry > lastDay ? `The expiry is after the contract's last trading day, ${lastDay}.` : undefined;
  }

  return {
    market,
    option: (symbol) => optionCalled(symbol, markets()),
    earliestLikelyDay: (id) => (quoted.get(id)?.lastDay ?? toDay(now().slice(0, 10))) - EXPIRED_DAYS_KEPT,
    priceLevel(id) {
      const history = latest(id);
      const settles = history ? curveAt(history, 0).settles : [];
      return settles[settles.length >> 1];
    },
    contractExpiring(id, day, isOption) {
      const own = calendar(id);
      const months = own.hasExpiryRule ? [0, 1, 2, 3].map((ahead) => monthContaining(day) + ahead) : [];
      return months.find((month) => (isOption ? own.optionExpiryOf(month) : own.expiryOf(month)) === day);
    },
    objectionTo(held) {
      const unknown = calibrationsOf([held]).find((id) => !isCalibration(id));
      if (unknown !== undefined) return `There is no saved calibration ${unknown}.`;
      const tenorsOnly = marketsOf([held]).find((id) => quoted.get(id)?.constantMaturity);
      if (tenorsOnly === undefined || !namesContract(held)) return lateExpiry(held);
      return `${tenorsOnly} has prices at constant maturities and no contracts, so it takes forwards by date or tenor.`;
    },
    doubtAbout(held) {
      const history = latest(held.market);
      if (!history) return notice('no-prices-yet', { market: held.market });
      return offMarketNotice(held, history.market, curveAt(history, 0));
    },
  };
}

/** `asTrades` takes a statement's trades and not its open positions, and a column headed `Date` for the trade date. */
export async function readSource(source: PositionSource, context: Context, asTrades = false): Promise<PositionsRead> {
  const { sheets, mapping, spelling, saved } = await openMapped(context, { ...source, kind: 'positions' });
  const choices = { mapping, sheet: source.sheet, asTrades };
  const read = readPositions(sheets, catalogueOf(context), spelling, choices, context.progress);
  return saved ? { ...read, notices: [...read.notices, notice('saved-mapping', { name: saved.name })] } : read;
}

/** Whether a file has a table of positions or trades, by its headings or a saved mapping. */
export async function holdsPositions(context: Context, file: ChosenFile): Promise<boolean> {
  const { sheets, saved } = await openMapped(context, { kind: 'positions', from: { file }, spelling: {} });
  return saved !== undefined || sheets.some((sheet) => firstRows(sheet, ROWS_SEARCHED).some(isHeader));
}

/** As `readSource`, but a dialog gets the question to ask instead of a failure. */
export async function previewSource(
  source: PositionSource,
  context: Context,
  asTrades = false,
): Promise<PositionsRead | OpenQuestion> {
  try {
    return await readSource(source, context, asTrades);
  } catch (error) {
    if (error instanceof WhichSheet) return { topic: 'sheet', message: error.message, sheets: error.sheets };
    if (!(error instanceof Question)) throw error;
    return {
      topic: error.topic === 'dateOrder' || error.topic === 'columns' ? error.topic : 'decimalMark',
      message: error.message,
    };
  }
}
