import type { backtestsContract } from '../../../shared/contract/backtests.ts';
import type { Service } from '../context.ts';

export const backtestsService: Service<typeof backtestsContract> = {};
