import type { modelsContract } from '../../../shared/contract/models.ts';
import type { Service } from '../context.ts';

export const modelsService: Service<typeof modelsContract> = {};
