import type { reportsContract } from '../../../shared/contract/reports.ts';
import type { Service } from '../context.ts';

export const reportsService: Service<typeof reportsContract> = {};
