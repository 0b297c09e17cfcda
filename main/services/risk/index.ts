import type { riskContract } from '../../../shared/contract/risk.ts';
import type { Service } from '../context.ts';

export const riskService: Service<typeof riskContract> = {};
