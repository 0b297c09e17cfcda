import type { Outcome } from '../../../shared/domain/errors.ts';
import { FIELD_LABELS, FIELDS, textOf, usesField } from '../../../shared/domain/portfolios/fields.ts';
import type { PositionText } from '../../../shared/domain/portfolios/fields.ts';
import type {
  EditOutcome,
  PositionChange,
  PositionEdit,
  RefusedEdit,
} from '../../../shared/domain/portfolios/portfolio.ts';
import type { Position } from '../../../shared/domain/positions.ts';
import type { Catalogue } from '../../files/positions/entry.ts';
import { readTypedPosition } from '../../files/positions/read.ts';
import { changePositions, readPosition } from '../../store/portfolios.ts';
import type { Context } from '../context.ts';
import { catalogueOf } from './reading.ts';

/** Text in a field that its type has no use for would be lost on saving, so it is refused. */
export function typedPosition(text: PositionText, catalogue: Catalogue): Outcome<Position> {
  const read = readTypedPosition(text, catalogue);
  const unused = read.ok && FIELDS.find((field) => text[field]?.trim() && !usesField(read.value.type, field));
  if (!unused) return read;
  const message = `${FIELD_LABELS[unused]} does not apply to the type "${text.type ?? ''}".`;
  return { ok: false, problem: { code: 'invalid-input', message } };
}

/** Each edit changes just the fields that it names, on the position as it stands now. All are saved or none. */
export function editPositions(context: Context, portfolioId: number, edits: readonly PositionEdit[]): EditOutcome {
  const catalogue = catalogueOf(context);
  const changes: PositionChange[] = [];
  const refused: RefusedEdit[] = [];
  edits.forEach(({ id, text }, place) => {
    const before = id === undefined ? null : readPosition(context.db, portfolioId, id);
    if (before === undefined) {
      const gone = 'The position has been removed, perhaps by an import. Saving adds it again.';
      refused.push({ place, problem: { code: 'not-found', message: gone } });
      return;
    }
    const read = typedPosition({ ...(before && textOf(before)), ...text }, catalogue);
    if (read.ok) changes.push({ id, before, after: read.value });
    else refused.push({ place, problem: read.problem });
  });
  return refused.length > 0 ? { refused } : { changes: changePositions(context.db, portfolioId, changes) };
}
