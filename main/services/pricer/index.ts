import type { pricerContract } from '../../../shared/contract/pricer.ts';
import type { Service } from '../context.ts';

export const pricerService: Service<typeof pricerContract> = {};
