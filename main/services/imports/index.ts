import type { importsContract } from '../../../shared/contract/imports.ts';
import type { Service } from '../context.ts';

export const importsService: Service<typeof importsContract> = {};
