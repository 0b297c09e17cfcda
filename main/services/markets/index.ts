import type { marketsContract } from '../../../shared/contract/markets.ts';
import type { Service } from '../context.ts';

export const marketsService: Service<typeof marketsContract> = {};
