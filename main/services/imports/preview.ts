import type { ImportRequest } from '../../../shared/contract/imports.ts';
import { Failure, problemOf } from '../../../shared/domain/errors.ts';
import type { Findings, ImportPreview, Product } from '../../../shared/domain/imports/report.ts';
import type { Spelling } from '../../../shared/domain/imports/spelling.ts';
import { partOf } from '../../../shared/domain/progress.ts';
import { Question, Skippable } from '../../files/question.ts';
import type { FilesRead, Reading } from '../../files/read-files.ts';
import { consistently } from '../../store/database.ts';
import type { Context } from '../context.ts';
import { planImport, type Plan } from './plan.ts';
import { openBatch, readBatch, type Batch } from './read.ts';

function productsIn(readings: readonly Reading[], chosen: readonly string[]): Product[] {
  const named = readings
    .flatMap(({ series }) => series)
    .flatMap(({ name, description = '' }) => (name.root ? [[name.root, description] as const] : []));
  return [...new Map(named)].map(([symbol, description]) => ({ symbol, description, chosen: chosen.includes(symbol) }));
}

function spellingOf(readings: readonly Reading[]): Spelling {
  const first = <Key extends keyof Spelling>(key: Key): Spelling[Key] =>
    readings.find(({ spelling }) => spelling[key])?.spelling[key];
  return { dateOrder: first('dateOrder'), decimalMark: first('decimalMark'), dateSystem: first('dateSystem') };
}

/** A fault in one sheet stops the reading of all, so the user has to be able to choose the others. */
function unreadTabs(batch: Batch | undefined): Findings['sheets'] {
  const sheets = [...(batch?.opened.values() ?? [])].flat();
  return sheets.flatMap(({ tab }) => (tab === undefined ? [] : { name: tab, chosen: false }));
}

/** What an import would do. It goes as far as it can, so that a problem comes with the choices that could mend it. */
export async function previewImport(context: Context, request: ImportRequest): Promise<ImportPreview> {
  const { db, progress } = context;
  let batch: Batch | undefined;
  let read: FilesRead | undefined;
  let plan: Plan | undefined;
  let problem: ImportPreview['problem'] = null;
  try {
    batch = await openBatch(context, request);
    read = await readBatch(db, batch, partOf(progress, 0, 0.9));
    const planning = {
      options: batch.options,
      usualUnits: batch.usualUnits,
      notes: read.notes,
      progress: partOf(progress, 0.9, 1, 'Comparing'),
    };
    const { readings } = read;
    plan = consistently(db, () => planImport(db, readings, planning));
  } catch (error) {
    if (!(error instanceof Failure) || error.code === 'cancelled') throw error;
    problem = {
      ...problemOf(error),
      ...(error instanceof Question && { topic: error.topic }),
      ...(error instanceof Skippable && { skippable: true }),
    };
  }
  return {
    remembered: batch?.recalled ?? {},
    report: plan?.report ?? null,
    guessedEncoding: [...(batch?.opened.values() ?? [])][0]?.[0]?.guess?.encoding ?? null,
    problem,
    firstRows: batch?.top.map(({ cells }) => cells.slice(0, 30).map((cell) => String(cell).slice(0, 80))) ?? [],
    products: productsIn(read?.readings ?? [], plan?.symbols ?? batch?.options.products ?? []),
    sheets: read?.tabs ?? unreadTabs(batch),
    spelling: spellingOf(read?.readings ?? []),
    relevant: [...(read?.notes.relevant ?? [])],
  };
}
