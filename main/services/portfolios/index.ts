import type { portfoliosContract } from '../../../shared/contract/portfolios.ts';
import type { Service } from '../context.ts';

export const portfoliosService: Service<typeof portfoliosContract> = {};
