import type { RunImportRequest } from '../../../shared/contract/imports.ts';
import { totalCounts, type ImportReport } from '../../../shared/domain/imports/report.ts';
import { partOf, type Progress } from '../../../shared/domain/progress.ts';
import { consistently, transaction, type Db } from '../../store/database.ts';
import { addCurves } from '../../store/imported-curves.ts';
import { addLayer } from '../../store/imported-series.ts';
import { recordImport, type ImportSource } from '../../store/imports.ts';
import { findMarket, saveMarket } from '../../store/markets.ts';
import { storedExchangeRates, storedSmiles } from '../../store/observations.ts';
import { pairName } from '../../store/rates.ts';
import { reindexMarket } from '../../store/series.ts';
import type { Context } from '../context.ts';
import { planImport, type Plan } from './plan.ts';
import { openBatch, readBatch } from './read.ts';
import { rememberChoices } from './remembered.ts';

/** The shares of the time by which reading and planning are done. */
const [READ, PLANNED] = [0.7, 0.8];

function store(
  db: Db,
  { markets, zeroCurves, surfaces, exchangeRates, report }: Plan,
  source: ImportSource,
  keepStored: boolean,
  progress: Progress,
): number {
  const { added, revised } = totalCounts([
    report,
    ...report.markets.map(({ expiries }) => expiries),
    ...(report.rates ? [report.rates] : []),
    ...report.surfaces,
    ...report.exchangeRates,
  ]);
  const ids = [...new Set([...markets, ...surfaces].map(({ market }) => market.id))];
  const importId = recordImport(db, source, {
    markets: ids,
    added,
    revised: keepStored ? totalCounts(report.markets.map(({ expiries }) => expiries)).revised : revised,
  });
  const count = markets.reduce((sum, { series }) => sum + series.length, 0);
  let done = 0;
  for (const { market, series } of markets) {
    saveMarket(db, market);
    for (const one of series) {
      progress(done++ / count);
      addLayer(db, importId, market.id, one);
    }
    reindexMarket(db, market.id);
  }
  addCurves(db, importId, zeroCurves);
  for (const { market, smiles } of surfaces) {
    if (!findMarket(db, market.id)) saveMarket(db, market);
    storedSmiles.add(db, importId, market.id, smiles);
  }
  for (const history of exchangeRates) storedExchangeRates.add(db, importId, pairName(history), history.quotes);
  return importId;
}

/** Imports all of the files or, on any error, none. */
export async function importFiles(context: Context, request: RunImportRequest): Promise<ImportReport> {
  const { db, progress } = context;
  const batch = await openBatch(context, request);
  const { options, usualUnits } = batch;
  const { readings, notes } = await readBatch(db, batch, partOf(progress, 0, READ));
  if (Object.keys(batch.recalled).length > 0) notes.warn('remembered-choices', { options: batch.recalled });
  // The plan is made under the write lock, so that it still holds when it is stored.
  return (request.dryRun ? consistently : transaction)(db, () => {
    const planning = {
      options,
      usualUnits,
      notes,
      progress: partOf(progress, READ, PLANNED, 'Comparing'),
    };
    const plan = planImport(db, readings, planning);
    const report = {
      ...plan.report,
      notices: [...plan.markets.flatMap(({ doubt }) => doubt ?? []), ...plan.report.notices],
    };
    if (request.dryRun) return report;
    const units = options.units ?? report.markets.find(({ unitsDoubt }) => unitsDoubt)?.fileUnits ?? usualUnits;
    if (request.remember) rememberChoices(db, batch.shape, { ...options, units });
    if (!report.changesWorkspace) return report;
    const source = { name: batch.name, importedAt: context.now() };
    return {
      ...report,
      importId: store(db, plan, source, options.keepStored ?? false, partOf(progress, PLANNED, 1, 'Saving')),
    };
  });
}
