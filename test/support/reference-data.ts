import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { buildHistory } from '../../main/quant/market/history.ts';
import { calendarDate, toDay } from '../../shared/domain/dates.ts';
import { MONTH_CODES, monthOf } from '../../shared/domain/months.ts';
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

const inCents = (id: string, unit: string, lotSize: number) => testMarket({ id, unit, lotSize, quotedIn: 'cents' });

const HISTORIES = {
  wti: () => buildHistory(testMarket(), nearbyForm('wti-daily-2007-2025-nearby.csv', 'wti-expiries-2003-2026.csv')),
  wti1990s: () => buildHistory(testMarket(), longForm('wti-daily-1990-2000-long.csv')),
  gas: () =>
    buildHistory(
      testMarket({ id: 'NG', unit: 'MMBtu', lotSize: 10_000 }),
      nearbyForm('natgas-daily-2007-2025-nearby.csv', 'natgas-expiries-2003-2026.csv'),
    ),
  heatingOil: () => buildHistory(inCents('HO', 'gal', 42_000), longForm('heating-oil-daily-long.csv')),
  corn: () => buildHistory(inCents('ZC', 'bu', 5_000), longForm('corn-daily-long.csv')),
  copper: () => buildHistory(inCents('HG', 'lb', 25_000), longForm('copper-daily-long.csv')),
};

/** A real history, read without the product's importer so that the two check each other. */
export const referenceHistory = (name: keyof typeof HISTORIES) => HISTORIES[name]();
