import { memoised } from '../../../shared/domain/cache.ts';
import { DAYS_PER_YEAR, toDay, toIso } from '../../../shared/domain/dates.ts';
import { Failure, required } from '../../../shared/domain/errors.ts';
import { toMonth } from '../../../shared/domain/months.ts';
import { notice } from '../../../shared/domain/notices/index.ts';
import type { OpenQuestion, PositionSource, PositionsRead } from '../../../shared/domain/portfolios/import.ts';
import { calibrationsOf, marketsOf, type Position } from '../../../shared/domain/positions.ts';
import { textSheet } from '../../files/delimited.ts';
import { openSheets } from '../../files/open.ts';
import type { Catalogue } from '../../files/positions/entry.ts';
import { headerOf, readPositions } from '../../files/positions/read.ts';
import { Question } from '../../files/question.ts';
import type { Sheet } from '../../files/sheet.ts';
import { calendarOf } from '../../quant/market/calendar.ts';
import { curveAt } from '../../quant/market/history.ts';
import { offMarketNotice } from '../../quant/pricing/off-market.ts';
import { findMarket } from '../../store/markets.ts';
import { quotedMarkets, readRecentHistory, statedExpiries } from '../../store/quotes.ts';
import { readRun } from '../../store/runs.ts';
import type { Context } from '../context.ts';

/** A portfolio still lists contracts that expired a year or two ago, and seldom any more than eight years out. */
const EXPIRED_DAYS_KEPT = 2 * DAYS_PER_YEAR;

const namesContract = (held: Position): boolean =>
  held.type === 'forward' ? held.delivery.kind === 'month' : held.type !== 'curve-derivative';

export function catalogueOf({ db, now }: Context): Catalogue {
  const quoted = new Map(quotedMarkets(db).map((market) => [market.id, market]));
  const market = memoised((name: string) => findMarket(db, name));
  const latest = memoised((id: string) => quoted.has(id) && readRecentHistory(db, required(market(id)), 1));
  const isCalibration = memoised((id: number) => readRun(db, id)?.header.kind === 'calibration');
  const calendar = memoised((id: string) => calendarOf(required(market(id)), statedExpiries(db, id)));

  function lateExpiry(held: Position): string | undefined {
    if (held.type !== 'option' || !held.expiry || !calendar(held.market).hasExpiryRule) return undefined;
    const lastDay = toIso(calendar(held.market).expiryOf(toMonth(held.month)));
    return held.expiry > lastDay ? `The expiry is after the contract's last trading day, ${lastDay}.` : undefined;
  }

  return {
    market,
    earliestLikelyDay: (id) => (quoted.get(id)?.lastDay ?? toDay(now().slice(0, 10))) - EXPIRED_DAYS_KEPT,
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

class WhichSheet extends Failure {
  readonly sheets: readonly string[];

  constructor(file: string, sheets: readonly string[]) {
    super('ambiguous', `${file} has positions on several sheets: ${sheets.join(', ')}.`, 'Say which, with --sheet.');
    this.sheets = sheets;
  }
}

async function sheetOf({ from, sheet: tab }: PositionSource, { pathOf }: Context): Promise<Sheet> {
  if ('text' in from) return textSheet('Pasted text', from.text);
  const { name } = from.file;
  const sheets = (await openSheets({ name, path: pathOf(from.file) })).filter(
    (sheet) => tab === undefined || sheet.tab === tab,
  );
  const tables = sheets.filter(headerOf);
  if (tables.length > 1)
    throw new WhichSheet(
      name,
      tables.flatMap((sheet) => sheet.tab ?? []),
    );
  const sheet = tables[0] ?? sheets[0];
  if (sheet) return sheet;
  throw new Failure('invalid-input', tab === undefined ? `${name} is empty.` : `${name} has no sheet "${tab}".`);
}

export async function readSource(source: PositionSource, context: Context): Promise<PositionsRead> {
  return readPositions(await sheetOf(source, context), catalogueOf(context), source.spelling, context.progress);
}

/** As `readSource`, but a dialog gets the question to ask instead of a failure. */
export async function previewSource(source: PositionSource, context: Context): Promise<PositionsRead | OpenQuestion> {
  try {
    return await readSource(source, context);
  } catch (error) {
    if (error instanceof WhichSheet) return { topic: 'sheet', message: error.message, sheets: error.sheets };
    if (!(error instanceof Question)) throw error;
    return { topic: error.topic === 'dateOrder' ? 'dateOrder' : 'decimalMark', message: error.message };
  }
}
