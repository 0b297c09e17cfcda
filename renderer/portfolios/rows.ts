import { cache } from '../../shared/domain/cache.ts';
import { textOf, type PositionText } from '../../shared/domain/portfolios/fields.ts';
import type { ValuedPortfolio } from '../../shared/domain/portfolios/portfolio.ts';
import { positionRows, type PositionRow } from '../../shared/views/portfolios/tables.ts';

export interface GridRow extends PositionRow {
  /** With any edit that is still being saved. */
  readonly text: PositionText;
}

const known = cache<readonly GridRow[]>();

/** Worked out once for each answer, so that it can be done before the screen opens. */
export function gridRowsOf(valued: ValuedPortfolio): readonly GridRow[] {
  return known(valued, [], () =>
    positionRows(valued).map(({ id, position, market, figures }) => ({
      id,
      position,
      market,
      figures,
      text: textOf(position),
    })),
  );
}
