import { DAYS_PER_YEAR, isWeekday, toDay } from '../../../shared/domain/dates.ts';
import { Failure } from '../../../shared/domain/errors.ts';
import type { ImportOptions, Units } from '../../../shared/domain/imports/options.ts';
import type { MarketReport } from '../../../shared/domain/imports/report.ts';
import { marketSpec } from '../../../shared/domain/market.ts';
import { optionCalled } from '../../../shared/domain/markets/options.ts';
import { deliveryMonth, isStrip, isTenor, tenorDelivery, type Maturity } from '../../../shared/domain/maturities.ts';
import { toMonth } from '../../../shared/domain/months.ts';
import type { Notice } from '../../../shared/domain/notices/index.ts';
import { partOf, type Progress } from '../../../shared/domain/progress.ts';
import type { Specification } from '../../../shared/domain/specifications.ts';
import { describeNotice } from '../../../shared/views/notices/index.ts';
import type { NamedSeries } from '../../files/layouts/layout.ts';
import type { Notes } from '../../files/notes.ts';
import { hasPrices } from '../../files/read-files.ts';
import { badInput } from '../../files/sheet.ts';
import type { Db } from '../../store/database.ts';
import { findMarket, listMarkets } from '../../store/markets.ts';
import { listQuoteEdits } from '../../store/quote-edits.ts';
import { quotedMarkets, statedExpiries } from '../../store/quotes.ts';
import { readMaturities, type StoredSeries } from '../../store/series.ts';
import { compareWithStored, outline } from './compare.ts';
import { byContract } from './contracts.ts';
import type { Destination } from './destinations.ts';
import { checkExpiryOrder, Expiries } from './expiries.ts';
import { periodFinder, withoutPeriods } from './periods.ts';
import { inMarketUnits } from './units.ts';

/** What an import would do to one market. */
export interface MarketPlan {
  readonly market: Specification;
  readonly series: readonly StoredSeries[];
  readonly changesWorkspace: boolean;
  readonly report: MarketReport;
  /** About the units. The dialog asks it as a question, so it stands apart from the other notices. */
  readonly doubt: Notice | undefined;
}

export interface Planning {
  readonly options: ImportOptions;
  readonly usualUnits: Units | undefined;
  readonly notes: Notes;
  readonly progress: Progress;
}

/** A month is 28 to 31 days, so tenors in months and in days that are closer than this could change places. */
const CLOSEST_TENORS = 4;

function checkTenorsDiffer(market: string, tenors: readonly Maturity[]): void {
  const [inMonths, inDays] = [
    tenors.filter((tenor) => tenor.endsWith('M')),
    tenors.filter((tenor) => tenor.endsWith('D')),
  ];
  for (const months of inMonths) {
    const days = inDays.find((tenor) => Math.abs(tenorDelivery(tenor, 0) - tenorDelivery(months, 0)) < CLOSEST_TENORS);
    if (days)
      throw new Failure(
        'conflict',
        `${market} cannot have both ${months} and ${days}, which are the same maturity.`,
        'Name it one way.',
      );
  }
}

/** The market's curves must still make sense once the files' series have joined those stored. */
function checkFit(db: Db, market: string, series: readonly StoredSeries[]): void {
  const kinds = new Set(
    series.filter(({ prices }) => prices.values.length > 0).map(({ maturity }) => isTenor(maturity)),
  );
  for (const { id, constantMaturity } of quotedMarkets(db)) if (id === market) kinds.add(constantMaturity);
  if (kinds.size > 1) {
    throw new Failure(
      'conflict',
      `${market} cannot hold both contracts and constant maturities.`,
      `Import these into a market of their own, such as ${market}-2.`,
    );
  }
  const all = [
    ...new Map([...readMaturities(db, market), ...series.map(({ maturity, expiry }) => [maturity, expiry] as const)]),
  ];
  checkExpiryOrder(
    market,
    new Map(
      all.flatMap(([maturity, expiry]) => (expiry === null || isStrip(maturity) ? [] : [[toMonth(maturity), expiry]])),
    ),
  );
  checkTenorsDiffer(market, all.map(([maturity]) => maturity).filter(isTenor));
}

function refuseOptionCalendar(db: Db, named: readonly NamedSeries[]): void {
  const table = named.find((series) => !hasPrices(series));
  const root = table?.name.root;
  const option = root === undefined || findMarket(db, root) ? undefined : optionCalled(root, listMarkets(db));
  if (!table || !option) return;
  const cause = `${option.symbol} is an option on ${option.market.id}, so these are not the last days of futures.`;
  throw badInput(table.place, cause, 'Options expire by the market’s rule, or on the date that a position gives.');
}

function remarkOn(db: Db, report: MarketReport, notes: Notes): void {
  const { id, unit, lotSize, currency } = report.market;
  if (!findMarket(db, id)) {
    notes.warn('new-market', { market: id, lotSize, unit, currency });
  }
  if (report.expiries.revised > 0) {
    notes.warn('expiries-move', { market: id, count: report.expiries.revised });
  }
  const [[before] = [], [last] = []] = report.front.slice(-2);
  if (before && last && toDay(last) - toDay(before) > DAYS_PER_YEAR) {
    notes.warn('late-last-prices', { market: id, date: last });
  }
  const revised = new Set(
    report.revisions.map(({ date, maturity }) => [toDay(date), deliveryMonth(maturity, toDay(date))].join()),
  );
  const masked =
    revised.size > 0 ? listQuoteEdits(db, id).filter(({ day, month }) => revised.has([day, month].join())) : [];
  if (masked.length > 0) {
    notes.warn('masked-revisions', { market: id, count: masked.length });
  }
  if (report.front.filter(([date]) => !isWeekday(toDay(date))).length > report.front.length / 10) {
    notes.warn('weekend-prices', { market: id });
  }
}

export function planMarket(
  db: Db,
  destination: Destination,
  { options, usualUnits, notes, progress }: Planning,
): MarketPlan {
  const { market, readings, fileUnits, doubt } = inMarketUnits(
    db,
    destination,
    { given: options.units, usual: usualUnits },
    notes,
  );
  const read = readings.flatMap(({ series }) => series);
  const named = market.delivery ? read : withoutPeriods(market.id, read, notes);
  if (named.some(({ name }) => name.kind === 'nearby')) notes.relevant.add('constantMaturity');
  refuseOptionCalendar(db, named);
  const expiries = new Expiries(market, statedExpiries(db, market.id), named, notes);
  const ranksAreMonths = options.constantMaturity ?? false;
  const periods = periodFinder(market, named, expiries, notes);
  const incoming = byContract(named, { expiries, periods, ranksAreMonths, notes, progress: partOf(progress, 0, 0.6) });
  checkFit(db, market.id, incoming);

  const { series, changesWorkspace, afterExpiry, ...differences } = compareWithStored(
    db,
    market.id,
    incoming,
    options.keepStored ?? false,
    partOf(progress, 0.6, 1),
  );
  notes.skip("prices dated after their contract's expiry", afterExpiry);
  if (options.keepStored) notes.skip('revised prices, since the stored ones are kept', differences.revised);
  const unitsDoubt = doubt ? describeNotice(doubt) : null;
  const report = { market: marketSpec.parse(market), ...differences, ...outline(incoming), fileUnits, unitsDoubt };
  remarkOn(db, report, notes);
  return { market, series, changesWorkspace, report, doubt };
}
