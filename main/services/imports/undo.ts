import { Failure } from '../../../shared/domain/errors.ts';
import type { ImportRecord } from '../../../shared/domain/imports/report.ts';
import { transaction } from '../../store/database.ts';
import { removeCurves } from '../../store/imported-curves.ts';
import { removeLayers } from '../../store/imported-series.ts';
import { listImports, markUndone } from '../../store/imports.ts';
import { storedExchangeRates, storedSmiles } from '../../store/observations.ts';
import { reindexMarket } from '../../store/series.ts';
import type { Context } from '../context.ts';

/** Leaves the prices, expiries, surfaces and rates as they would be had the import never been made. Later imports stand. */
export function undoImport({ db, now, progress }: Context, id: number): ImportRecord {
  return transaction(db, () => {
    const record = listImports(db).find((one) => one.id === id);
    if (!record) throw new Failure('not-found', `There is no import ${id}.`);
    if (record.undoneAt) throw new Failure('conflict', `The import of ${record.source} has been undone already.`);
    for (const market of removeLayers(db, id, progress)) reindexMarket(db, market);
    removeCurves(db, id);
    storedSmiles.undo(db, id);
    storedExchangeRates.undo(db, id);
    const undoneAt = now();
    markUndone(db, id, undoneAt);
    return { ...record, undoneAt };
  });
}
