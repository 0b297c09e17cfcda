import { Failure } from '../../../shared/domain/errors.ts';
import type { Specification } from '../../../shared/domain/specifications.ts';
import { SAMPLE_MARKET, sampleHistory } from '../../quant/market/sample-market.ts';
import { transaction } from '../../store/database.ts';
import { findMarket, saveMarket } from '../../store/markets.ts';
import { storeHistory } from '../../store/quotes.ts';
import type { Context } from '../context.ts';

export function addSampleMarket({ db, now }: Context): Specification {
  transaction(db, () => {
    if (findMarket(db, SAMPLE_MARKET.id)?.simulated === false) {
      throw new Failure('conflict', `The sample needs the id ${SAMPLE_MARKET.id}, which one of your markets has.`);
    }
    saveMarket(db, SAMPLE_MARKET);
    storeHistory(db, sampleHistory(), { name: 'Simulated sample', importedAt: now() });
  });
  return SAMPLE_MARKET;
}
