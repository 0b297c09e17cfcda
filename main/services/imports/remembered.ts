import { createHash } from 'node:crypto';
import { z } from 'zod';
import { importOptions, type ImportOptions } from '../../../shared/domain/imports/options.ts';
import { parseContractName } from '../../files/contract-names.ts';
import { isDate, monthNamed } from '../../files/dates.ts';
import { isMissing, isNumber } from '../../files/numbers.ts';
import type { RawCell, Row } from '../../files/sheet.ts';
import type { Db } from '../../store/database.ts';
import { setting } from '../../store/settings.ts';

/** Files with the same headings are written the same way. */
const byHeadings = importOptions.pick({ dateOrder: true, decimalMark: true, dateSystem: true });
/** What they are about can differ all the same, so the file's name has to match too. */
const byName = importOptions.pick({
  market: true,
  products: true,
  sheets: true,
  contents: true,
  units: true,
  rateUnits: true,
  currency: true,
  yields: true,
  exercise: true,
  constantMaturity: true,
  contract: true,
});

const choices = setting('imports.choices', z.record(z.string(), importOptions), {});

/** What stays the same from one day's file to the next. */
export interface Shape {
  readonly headings: string;
  readonly name: string;
}

export function lastingWords(text: string): string {
  return (text.toLowerCase().match(/\p{L}+/gu) ?? []).filter((word) => !monthNamed(word)).join(' ');
}

function lastingPart(cell: RawCell): string {
  if (isMissing(cell) || isNumber(cell) || isDate(cell)) return '';
  const name = parseContractName(String(cell));
  return name ? (name.root ?? name.kind) : lastingWords(String(cell));
}

export function shapeOf(name: string, delimiter: string | undefined, rows: readonly Row[]): Shape {
  const body = rows.findIndex(({ cells }, i) => i > 0 && cells.some(isNumber));
  const headings = rows.slice(0, body < 0 ? 1 : body).map(({ cells }) => [...new Set(cells.map(lastingPart))]);
  const hash = (...parts: unknown[]): string =>
    createHash('sha256').update(JSON.stringify(parts)).digest('hex').slice(0, 16);
  const form = [delimiter, headings];
  // Long numbers in a name are dates, but a short one can be a nearby's rank.
  const fileName = name.replace(/ \(\d+\)/, '');
  const rank = /^\D*(\d)\D*$/.exec(fileName)?.[1];
  const roots = rows[body]?.cells.flatMap((cell) => parseContractName(String(cell))?.root ?? []);
  return { headings: hash(form), name: hash(form, lastingWords(fileName), rank, roots) };
}

export function recallChoices(db: Db, shape: Shape): ImportOptions {
  const all = choices.read(db);
  return { ...all[shape.headings], ...all[shape.name] };
}

export function rememberChoices(db: Db, shape: Shape, options: ImportOptions): void {
  // The next file of a contract's shape is most likely another contract's.
  const isRank =
    /^\d{1,3}$/.test(options.contract ?? '') || parseContractName(options.contract ?? '')?.kind === 'nearby';
  const lasting = byName.parse({ ...options, contract: isRank ? options.contract : undefined });
  choices.write(db, { ...choices.read(db), [shape.headings]: byHeadings.parse(options), [shape.name]: lasting });
}
