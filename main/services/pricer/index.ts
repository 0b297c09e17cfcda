import { pricerContract } from '../../../shared/contract/pricer.ts';
import { implement } from '../context.ts';
import { projectValuation } from './project.ts';
import { quote } from './quote.ts';

export const feature = implement(pricerContract, {
  'pricer.quote': quote,
  'pricer.project': projectValuation,
});
