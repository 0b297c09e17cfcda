import { describeProblem, Failure } from '../../../shared/domain/errors.ts';
import { countOf } from '../../../shared/domain/format.ts';
import type { BadRow, PositionImport, PositionsImported } from '../../../shared/domain/portfolios/import.ts';
import { transaction } from '../../store/database.ts';
import { appendPositions, createPortfolio, findPortfolio, replacePositions } from '../../store/portfolios.ts';
import type { Context } from '../context.ts';
import { summaryOf } from './catalogue.ts';
import { readSource } from './reading.ts';

function refusal(bad: readonly BadRow[]): Failure {
  const lines = bad.map(({ problem }) => `\n  ${describeProblem(problem)}`);
  return new Failure(
    'invalid-input',
    `Nothing was imported, because ${countOf(bad.length, 'row')} cannot be read:${lines.join('')}\n `,
    'Correct the file, or import its other rows with --skip-bad-rows.',
  );
}

/**
 * Makes the portfolio of that name hold a table's positions; repeating it changes nothing. Risk on part of a portfolio
 * would mislead, so a bad row stops the import unless the user has chosen to skip it.
 */
export async function importPositions(
  context: Context,
  { name, append, skipBadRows, ...source }: PositionImport,
): Promise<PositionsImported> {
  const { db } = context;
  const { good, bad, notices } = await readSource(source, context);
  if (bad.length > 0 && !skipBadRows) throw refusal(bad);
  if (good.length === 0)
    throw new Failure('invalid-input', 'Nothing was imported: there is no position under the headings.');
  const positions = good.map((row) => row.position);

  return transaction(db, () => {
    const existing = findPortfolio(db, name);
    const id = existing ?? createPortfolio(db, name);
    const before = summaryOf(db, id).count;
    const changed = append ? appendPositions(db, id, positions).length > 0 : replacePositions(db, id, positions);
    const outcome = existing === undefined ? 'created' : !changed ? 'unchanged' : append ? 'appended' : 'replaced';
    return { portfolio: summaryOf(db, id), outcome, imported: positions.length, before, skipped: bad, notices };
  });
}
