import { dayOf, type Day } from '../../shared/domain/dates.ts';
import { DATE_ORDERS, type DateOrder, type DateSystem } from '../../shared/domain/imports/spelling.ts';
import type { RawCell } from './sheet.ts';

/** In English, German, Dutch and French. JLY is the exchanges' own. */
const MONTH_NAMES = [
  'january januari janvier',
  'february februari février',
  'march märz mrz maart mrt mars',
  'april avril',
  'may mai mei',
  'june juni juin',
  'july jly juli juillet',
  'augustus août',
  'september septembre',
  'october oktober octobre',
  'november novembre',
  'december dezember décembre',
].map((names) => names.split(' '));

/** 1 to 12, from a name or enough of its first letters, three at least, to tell it from the others. */
export function monthNamed(word: string): number | undefined {
  if (word.length < 3) return undefined;
  const start = word.toLowerCase();
  const [month, another] = MONTH_NAMES.flatMap((names, i) =>
    names.some((name) => name.startsWith(start)) ? i + 1 : [],
  );
  return another === undefined ? month : undefined;
}

const SERIAL_ZERO = { 1900: dayOf(1899, 12, 30), 1904: dayOf(1904, 1, 1) };
const [FIRST_DAY, LAST_DAY] = [dayOf(1930, 1, 1), dayOf(2129, 12, 31)];

const plausible = (day: Day): Day | undefined => (day >= FIRST_DAY && day <= LAST_DAY ? day : undefined);

export function dayOfSerial(serial: number, system: DateSystem): Day | undefined {
  // A formula can leave midnight a rounding error short.
  return plausible(SERIAL_ZERO[system] + Math.floor(serial + 1e-6));
}

function dayFrom(yearText = '', month = 0, dateText = ''): Day | undefined {
  if ((yearText.length !== 2 && yearText.length !== 4) || dateText.length > 2) return undefined;
  const [written, date] = [Number(yearText), Number(dateText)];
  const year = yearText.length === 4 ? written : written + (written < 60 ? 2000 : 1900);
  const day = dayOf(year, month, date);
  return year > 99 && month >= 1 && month <= 12 && date >= 1 && day < dayOf(year, month + 1, 1)
    ? plausible(day)
    : undefined;
}

/** A date is taken as it is written: its time of day and zone are dropped, never applied. */
const TIME = /(?:t|,?\s+)\d{1,2}:\d\d(?::\d\d(?:[.,]\d+)?)?\s*(?:[ap]m)?\s*(?:[a-z]{1,4})?\s*(?:[+-]\d\d:?\d{0,2})?$/;
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s*/;

/** The day, month and year in the order written, if the text has three such parts. */
function partsOf(cell: string): string[] | undefined {
  if (cell.length > 60) return undefined;
  const text = cell
    .toLowerCase()
    .replace(WEEKDAY, '')
    .replace(TIME, '')
    .replace(/(?<=^\d{8})[;, -]\d\d:?\d\d:?\d\d(?:\.\d+)?$/, '')
    .replace(/(?<=\d)(?:st|nd|rd|th)\b|[年月日]/g, ' ')
    .replace(/^(\d{4})(\d\d)(\d\d)(?:\.0+)?$/, '$1-$2-$3');
  const parts = text.match(/\d+|\p{L}+/gu);
  return parts?.length === 3 && !/[^\d\p{L}\s,./'\-–]/u.test(text) ? parts : undefined;
}

function inOrder([first, second, third]: readonly string[], order: DateOrder): Day | undefined {
  if (order === 'ymd') return dayFrom(first, Number(second), third);
  return order === 'dmy' ? dayFrom(third, Number(second), first) : dayFrom(third, Number(first), second);
}

const needsOrder = (parts: readonly string[]): boolean => /^\d\d? \d\d? (?:\d\d){1,2}$/.test(parts.join(' '));

/** `order` is asked only for a date such as 01/02/2024. Undefined when the cell is not a date. */
export function parseDate(cell: RawCell, order: () => DateOrder, system: DateSystem = '1900'): Day | undefined {
  const text = String(cell);
  if (/^\d{5}(?:[.,]\d+)?$/.test(text)) return dayOfSerial(Number(text.replace(',', '.')), system);
  const parts = partsOf(text);
  if (!parts) return undefined;
  if (needsOrder(parts)) return inOrder(parts, order());
  const [first = '', second = '', third] = parts;
  if (first.length === 4 && /^\d/.test(first)) return dayFrom(first, monthNamed(second) ?? Number(second), third);
  return monthNamed(first) ? dayFrom(third, monthNamed(first), second) : dayFrom(third, monthNamed(second), first);
}

/** Whether the cell is a date in some order. */
export function isDate(cell: RawCell): boolean {
  return DATE_ORDERS.some((order) => parseDate(cell, () => order) !== undefined);
}

/** With three short numbers the year could be first or last. It is the end that changes less often. */
function yearComesFirst(dates: readonly (readonly string[])[]): boolean {
  const changes = (place: number): number => dates.filter((parts, i) => parts[place] !== dates[i - 1]?.[place]).length;
  return changes(2) > changes(0);
}

/** The orders in which a column's dates can be read. If there are several, they give different dates. */
export function possibleDateOrders(cells: Iterable<RawCell>): DateOrder[] {
  let orders: DateOrder[] = [...DATE_ORDERS];
  const seen = new Set<RawCell>();
  const dates: string[][] = [];
  for (const cell of cells) {
    if (seen.has(cell)) continue;
    if (seen.size < 100_000) seen.add(cell);
    const parts = partsOf(String(cell));
    const fitting = parts && needsOrder(parts) ? orders.filter((order) => inOrder(parts, order) !== undefined) : [];
    // A date that fits no order left is the reader's to report, with its place.
    if (!parts || fitting.length === 0) continue;
    orders = fitting;
    dates.push(parts);
    if (orders.length === 1 || (dates.length >= 400 && !orders.includes('mdy'))) break;
  }
  if (orders.length > 1 && orders.includes('ymd')) {
    if (yearComesFirst(dates)) return ['ymd'];
    // Nobody puts a short year first without hyphens, so only then does a lone date leave it open.
    const isOpen = dates.length === 1 && [...seen].some((cell) => /^\d\d-\d\d-\d\d/.test(String(cell)));
    if (!isOpen) orders = orders.filter((order) => order !== 'ymd');
  }
  const readings = orders.map((order) => dates.map((parts) => inOrder(parts, order)).join());
  return orders.filter((_, i) => readings.indexOf(readings[i] ?? '') === i);
}
