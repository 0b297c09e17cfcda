import { DECIMAL_MARKS, type DecimalMark } from '../../shared/domain/imports/spelling.ts';
import type { RawCell } from './sheet.ts';

const MISSING = /^(?:[-–—.]*|#?n\/?a\b.*|#(?:value|ref|num|null|div\/0)!|#nv|null|nan|none|nil|unch|n\.a\.?)$/i;

/** An empty cell, or one of the many ways in which vendors say that there is no value. */
export function isMissing(cell: RawCell): boolean {
  return typeof cell === 'string' && MISSING.test(cell);
}

const NOTATIONS: Record<DecimalMark, RegExp> = {
  point: /^(\d*|[1-9]\d{0,2}(?:[,\s'’]\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.(\d*))?(e[+-]?\d+)?$/i,
  comma: /^(\d*|[1-9]\d{0,2}(?:[.\s'’]\d{3})+)(?:,(\d*))?(e[+-]?\d+)?$/i,
};
/** Grains trade in eighths of a cent: 450'2 and 450-2 are 450.25. */
const EIGHTHS = /^(\d*)['’]([0-7])$|^(\d+)-([0-7])$/;
const FRACTION = /^(\d+)\s+([1-7])\/([248])$/;
const FULL_WIDTH = /[\uff01-\uff5e]/g;
const CURRENCY = /^(?:US\$|[$€£¥]|USD|EUR|GBP)\s*|\s*(?:[$€£¥¢]|USD|EUR|GBP)$/i;

function magnitude(text: string, mark: DecimalMark): number | undefined {
  const ticks = EIGHTHS.exec(text);
  if (ticks) return Number(ticks[1] ?? ticks[3]) + Number(ticks[2] ?? ticks[4]) / 8;
  const fraction = FRACTION.exec(text);
  if (fraction) return Number(fraction[1]) + Number(fraction[2]) / Number(fraction[3]);
  const [, whole = '', decimals = '', exponent = ''] = NOTATIONS[mark].exec(text) ?? [];
  if (whole + decimals === '') return undefined;
  const value = Number(`${whole.replace(/\D/g, '')}.${decimals}0${exponent}`);
  return Number.isFinite(value) ? value : undefined;
}

/** Undefined when the cell is not a number written with this decimal mark. */
export function parseNumber(cell: RawCell, mark: DecimalMark): number | undefined {
  if (typeof cell === 'number') return Number.isFinite(cell) ? cell : undefined;
  if (cell.length > 60) return undefined;
  if (mark === 'point' && /^\d+\.\d+$/.test(cell)) return Number(cell);
  const text = cell.replace(FULL_WIDTH, (character) => character.normalize('NFKC')).replace(CURRENCY, '');
  const negative = /^(?:[-−–]\s*(.+)|\((.+)\)|(.+)[-−])$/.exec(text);
  const unsigned = negative ? (negative[1] ?? negative[2] ?? negative[3] ?? '') : text.replace(/^\+/, '');
  const value = magnitude(unsigned.replace(CURRENCY, ''), mark);
  return negative && value ? -value : value;
}

/** The cell less its per cent sign, if it has one. */
export function withoutPercent(cell: RawCell): RawCell {
  return typeof cell === 'string' && cell.endsWith('%') ? cell.slice(0, -1).trimEnd() : cell;
}

/** Without the stray last digit that a plain division can leave. */
export function hundredth(value: number): number {
  return Number((value / 100).toPrecision(15));
}

export function isNumber(cell: RawCell): boolean {
  return DECIMAL_MARKS.some((mark) => parseNumber(withoutPercent(cell), mark) !== undefined);
}

/**
 * The decimal mark that the cells show, or one such as `1,234` that could be read either way. Failing other evidence
 * the delimiter decides, where it agrees: semicolons go with decimal commas, and all others with points.
 */
export function decimalMarkOf(
  cells: Iterable<RawCell>,
  delimiter?: string,
): DecimalMark | { readonly unclear: string } {
  const customary = delimiter === ';' ? 'comma' : 'point';
  let unclear: string | undefined;
  for (const cell of cells) {
    if (typeof cell === 'number') continue;
    const [point, comma] = DECIMAL_MARKS.map((mark) => parseNumber(withoutPercent(cell), mark));
    if (point === comma) continue;
    if (point === undefined || comma === undefined) return point === undefined ? 'comma' : 'point';
    if (cell.includes(customary === 'comma' ? '.' : ',')) unclear ??= cell;
  }
  return unclear === undefined ? customary : { unclear };
}
