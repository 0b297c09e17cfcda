import type { pricerContract } from '../../../shared/contract/pricer.ts';
import type { Service } from '../context.ts';
import { projectValuation } from './project.ts';
import { quote } from './quote.ts';

export const pricerService: Service<typeof pricerContract> = {
  'pricer.quote': quote,
  'pricer.project': projectValuation,
};
