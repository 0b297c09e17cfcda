import type { auditContract } from '../../../shared/contract/audit.ts';
import type { Service } from '../context.ts';

export const auditService: Service<typeof auditContract> = {};
