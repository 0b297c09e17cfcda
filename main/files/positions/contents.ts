import { isMissing, isNumber } from '../numbers.ts';
import { textAt, type Row } from '../sheet.ts';
import type { SymbolCatalogue } from './entry.ts';
import { isTypeName } from './kinds.ts';
import { isFinancial, productCalled } from './products.ts';
import { isOtherAsset, signOfSide, spelledOut, statusOf } from './words.ts';

/** What a column's values are, whatever its heading says. */
export interface ColumnContents {
  /** Its distinct values, less the missing ones. */
  readonly values: readonly string[];
  readonly kind: 'side' | 'status' | 'symbol' | 'month' | 'market' | 'type' | 'right' | 'number' | undefined;
}

const VALUES_JUDGED = 60;

function kindOfValues(values: readonly string[], heading: string, catalogue: SymbolCatalogue): ColumnContents['kind'] {
  const judged = values.slice(0, VALUES_JUDGED);
  const most = (test: (text: string) => unknown): boolean => 2 * judged.filter(test).length > judged.length;
  const isLetters = judged.every((text) => text.length === 1);
  const isKnown = (root = ''): boolean => productCalled(root, catalogue) !== undefined || isFinancial(root, catalogue);
  if (judged.length === 0) return undefined;
  if (most((text) => signOfSide(spelledOut(text, heading), heading)) && judged.some((text) => !isNumber(text)))
    return 'side';
  if (most((text) => statusOf(spelledOut(text, heading)))) return 'status';
  if (judged.some((text) => isKnown(catalogue.symbol(text)?.root))) return 'symbol';
  if (most((text) => text.length > 3 && catalogue.symbol(text)?.month && !catalogue.symbol(text)?.root)) return 'month';
  if (most(isNumber)) return 'number';
  if (isLetters) return judged.every((text) => /[cpf]/i.test(text)) ? 'right' : undefined;
  if (most((text) => text.length > 1 && (isTypeName(text) || isOtherAsset(text)))) return 'type';
  return judged.some((text) => text.length > 1 && isKnown(text)) ? 'market' : undefined;
}

export function contentsOf(header: Row, rows: readonly Row[], catalogue: SymbolCatalogue): ColumnContents[] {
  return header.cells.map((heading, column) => {
    const values = [...new Set(rows.map((row) => textAt(row, column)))].filter((text) => !isMissing(text));
    return { values, kind: kindOfValues(values, String(heading), catalogue) };
  });
}
