import { Failure } from '../../../shared/domain/errors.ts';
import type { Specification } from '../../../shared/domain/specifications.ts';
import { SAMPLE_MARKET, sampleHistory } from '../../quant/market/sample-market.ts';
import { simulatedSmiles } from '../../quant/market/surfaces/sample.ts';
import { transaction } from '../../store/database.ts';
import { recordImport } from '../../store/imports.ts';
import { findMarket, saveMarket } from '../../store/markets.ts';
import { storedSmiles } from '../../store/observations.ts';
import { storeHistory } from '../../store/quotes.ts';
import type { Context } from '../context.ts';

export function addSampleMarket({ db, now }: Context): Specification {
  transaction(db, () => {
    if (findMarket(db, SAMPLE_MARKET.id)?.simulated === false) {
      throw new Failure('conflict', `The sample needs the id ${SAMPLE_MARKET.id}, which one of your markets has.`);
    }
    saveMarket(db, SAMPLE_MARKET);
    const [history, source] = [sampleHistory(), { name: 'Simulated sample', importedAt: now() }];
    storeHistory(db, history, source);
    if (storedSmiles.read(db, SAMPLE_MARKET.id).length > 0) return;
    const smiles = simulatedSmiles(history);
    const totals = { markets: [SAMPLE_MARKET.id], added: smiles.length, revised: 0 };
    storedSmiles.add(db, recordImport(db, { ...source, name: 'Simulated surface' }, totals), SAMPLE_MARKET.id, smiles);
  });
  return SAMPLE_MARKET;
}
