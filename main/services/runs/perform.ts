import type { SavedRun } from '../../../shared/domain/runs.ts';
import { PROGRAM_VERSION } from '../../../shared/domain/version.ts';
import type { MarketData } from '../../quant/market/market-data.ts';
import { hashOf, jsonBlob, storeBlobs } from '../../store/blobs.ts';
import { transaction } from '../../store/database.ts';
import { saveDerived } from '../../store/derived.ts';
import { insertRun, runIdWithIdentity, saveRunState } from '../../store/runs.ts';
import type { Context } from '../context.ts';
import { loadRun } from './load.ts';
import type { RunKind } from './run-kind.ts';
import { snapshotOf } from './snapshot.ts';
import { threadsOf } from './threads.ts';

/**
 * Computes a run and saves it with all it read. Repeating one returns the run that was saved before. Either way it can
 * afterwards be found under each of the `states`, which are given the fingerprint of its market data.
 */
export function performRun<Inputs, Result>(
  context: Context,
  kind: RunKind<Inputs, Result>,
  givenInputs: Inputs,
  data: MarketData,
  states: (fingerprint: string) => string[] = () => [],
): SavedRun<Inputs, Result> {
  const { db, progress, now } = context;
  // Parsing first means that the run is computed from exactly what is recorded.
  const inputs = kind.inputs.parse(givenInputs);
  const inputsBlob = jsonBlob(inputs);
  const snapshot = snapshotOf(data);
  const identity = hashOf([kind.name, inputsBlob.hash, snapshot.manifest.hash, PROGRAM_VERSION].join());
  const earlier = runIdWithIdentity(db, identity);
  function filed(id: number): number {
    for (const state of states(snapshot.fingerprint)) saveRunState(db, state, id);
    return id;
  }
  if (earlier !== undefined) return loadRun(db, kind, filed(earlier));

  // The schema also stops a NaN from being saved.
  const result = kind.result.parse(kind.compute(inputs, data, progress, threadsOf(context)));
  progress(1, 'Saving');
  const resultBlob = jsonBlob(result);
  const markets = [...data.histories.values()].map((history) => history.market);
  const header = {
    ...kind.summarise(inputs, result),
    kind: kind.name,
    createdAt: now(),
    programVersion: PROGRAM_VERSION,
    fingerprint: snapshot.fingerprint,
    markets: markets.map((market) => market.id),
    simulated: markets.some((market) => market.simulated),
  };
  const body = { inputs: inputsBlob.hash, marketData: snapshot.manifest.hash, result: resultBlob.hash };
  const id = transaction(db, () => {
    saveDerived(db);
    storeBlobs(db, [inputsBlob, resultBlob, snapshot.manifest, ...snapshot.parts]);
    return filed(runIdWithIdentity(db, identity) ?? insertRun(db, identity, header, body));
  });
  return { id, ...header, inputs, result };
}
