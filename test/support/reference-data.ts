import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { calendarOf } from '../../main/quant/market/calendar.ts';
import { buildHistory } from '../../main/quant/market/history.ts';
import { addWeekdays, calendarDate, toDay } from '../../shared/domain/dates.ts';
import { firstDayOf, MONTH_CODES, monthContaining, monthOf } from '../../shared/domain/months.ts';
import { testMarket } from './markets.ts';

/** Exchange and vendor prices cannot be redistributed, so they live outside the repository. */
export const DATA_FOLDER = process.env.CANTILEVER_DATA ?? resolve(import.meta.dirname, '../../../shared/data');

export const dataFile = (name: string) => join(DATA_FOLDER, name);

export function dataRows(name: string) {
  const lines = readFileSync(dataFile(name), 'utf8').trim().split(/\r?\n/);
  return lines.slice(1).map((line) => line.split(','));
}

function contractOf(ticker: string, expiryDate: string) {
  const expiry = toDay(expiryDate);
  const expires = calendarDate(expiry);
  const month = MONTH_CODES.indexOf(/([A-Z])\d/.exec(ticker)[1]) + 1;
  return { expiry, month: monthOf(expires.year + (month < expires.month ? 1 : 0), month) };
}

function longForm(file: string) {
  return dataRows(file)
    .filter(([date, , expiry, settle]) => settle !== '' && date <= expiry)
    .map(([date, ticker, expiry, settle]) => ({ day: toDay(date), ...contractOf(ticker, expiry), settle: +settle }));
}

function nearbyForm(file: string, expiries: string) {
  const contracts = dataRows(expiries).map(([ticker, expiry]) => contractOf(ticker, expiry));
  // The table stops three years short of the far nearbys. Those repeat its last year, to within a few days.
  for (let i = 0; i < 36; i++)
    contracts.push({ month: contracts.at(-12).month + 12, expiry: contracts.at(-12).expiry + 365 });
  return dataRows(file).flatMap(([date, ...settles]) => {
    const day = toDay(date);
    const front = contracts.findIndex(({ expiry }) => expiry >= day);
    return settles.flatMap((settle, rank) => (settle ? [{ day, ...contracts[front + rank], settle: +settle }] : []));
  });
}

/** Nearbys counted on the market's own calendar. `order` gives the columns of the first, the second and so on. */
function byCalendar(market, file: string, order?: readonly number[]) {
  const calendar = calendarOf(market);
  const quotes = dataRows(file).flatMap(([date, ...columns]) => {
    const [day, settles] = [toDay(date), order?.map((column) => columns[column]) ?? columns];
    return calendar
      .nearbys(day, settles.length)
      .flatMap((month, i) => (settles[i] ? { day, month, expiry: calendar.expiryOf(month), settle: +settles[i] } : []));
  });
  return buildHistory(market, quotes);
}

/** The columns count calendar months ahead. Past the fourth, the file fills gaps from the month before. */
function ttfMonths() {
  const market = testMarket({ id: 'TTF' });
  const { expiryOf } = calendarOf(market);
  const quotes = dataRows('power/ttf-nearby-2018-2026.csv').flatMap(([date, ...settles]) =>
    settles.slice(0, 4).flatMap((settle, i) => {
      const [day, month] = [toDay(date), monthContaining(toDay(date)) + 1 + i];
      return settle && day <= expiryOf(month) ? { day, month, expiry: expiryOf(month), settle: +settle } : [];
    }),
  );
  return buildHistory(market, quotes);
}

/** The months that are not yet in delivery. */
function germanMonths() {
  const quotes = dataRows('power/german-baseload-2010-2020.csv').flatMap(([date, name, settle]) => {
    const index = 'JanFebMarAprMayJunJulAugSepOctNovDec'.indexOf(name.slice(0, 3));
    const month = monthOf(+name.slice(4), index / 3 + 1);
    if (index < 0 || settle === '') return [];
    const [day, expiry] = [toDay(date), addWeekdays(firstDayOf(month) - 6, 3)];
    return day <= expiry ? { day, month, expiry, settle: +settle } : [];
  });
  return buildHistory(testMarket({ id: 'POWER', unit: 'MWh' }), quotes);
}

/** Of the months that the file of the 1990s has. */
const EIGHT_MONTHS = 'FHKNQUXZ';

const inCents = (id: string, unit: string, lotSize: number) => testMarket({ id, unit, lotSize, quotedIn: 'cents' });

const HISTORIES = {
  wti: () => buildHistory(testMarket(), nearbyForm('wti-daily-2007-2025-nearby.csv', 'wti-expiries-2003-2026.csv')),
  wti1990s: () => buildHistory(testMarket({ listedMonths: EIGHT_MONTHS }), longForm('wti-daily-1990-2000-long.csv')),
  gas: () =>
    buildHistory(
      testMarket({ id: 'NG', unit: 'MMBtu', lotSize: 10_000 }),
      nearbyForm('natgas-daily-2007-2025-nearby.csv', 'natgas-expiries-2003-2026.csv'),
    ),
  brent: () => byCalendar(testMarket({ id: 'BRN' }), 'brent-daily-2007-2025-nearby.csv'),
  ttf: ttfMonths,
  power: germanMonths,
  houston: () => byCalendar(testMarket({ id: 'HTT' }), 'wti-houston-basis-2018-2024-nearby.csv', [1, 0, 2, 3, 4, 5]),
  heatingOil: () => buildHistory(inCents('HO', 'gal', 42_000), longForm('heating-oil-daily-long.csv')),
  corn: () => buildHistory(inCents('ZC', 'bu', 5_000), longForm('corn-daily-long.csv')),
  copper: () => buildHistory(inCents('HG', 'lb', 25_000), longForm('copper-daily-long.csv')),
};

/** A real history, read without the product's importer so that the two check each other. */
export const referenceHistory = (name: keyof typeof HISTORIES) => HISTORIES[name]();
