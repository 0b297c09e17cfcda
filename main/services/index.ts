import type { z } from 'zod';
import { serviceContract } from '../../shared/contract/index.ts';
import { validated } from '../../shared/domain/validation.ts';
import { addWarnings } from '../../shared/views/notices/index.ts';
import { explained } from '../store/failures.ts';
import { openDatabase } from '../store/open.ts';
import { auditService } from './audit/index.ts';
import { backtestsService } from './backtests/index.ts';
import type { Context, Service } from './context.ts';
import { importsService } from './imports/index.ts';
import { ledgerService } from './ledger/index.ts';
import { marketsService } from './markets/index.ts';
import { surfacesService } from './markets/surfaces.ts';
import { modelsService } from './models/index.ts';
import { officialService } from './official/index.ts';
import { portfoliosService } from './portfolios/index.ts';
import { pricerService } from './pricer/index.ts';
import { reportsService } from './reports/index.ts';
import { riskService } from './risk/index.ts';
import { workspaceService } from './workspace/index.ts';
import { upkeepContract, upkeepService } from './workspace/upkeep.ts';

const contract = { ...serviceContract, ...upkeepContract };
type Contract = typeof contract;

const handlers: Service<Contract> = {
  ...marketsService,
  ...surfacesService,
  ...importsService,
  ...portfoliosService,
  ...ledgerService,
  ...officialService,
  ...modelsService,
  ...pricerService,
  ...backtestsService,
  ...riskService,
  ...reportsService,
  ...auditService,
  ...workspaceService,
  ...upkeepService,
};

export type TaskName = keyof Contract;
export type TaskRequest<Name extends TaskName> = z.input<Contract[Name]['request']>;
export type TaskResult<Name extends TaskName> = Exclude<Contract[Name]['result'], undefined>;
export type CallTask = <Name extends TaskName>(name: Name, request: TaskRequest<Name>) => Promise<TaskResult<Name>>;

/** What the caller of a service supplies. */
export type Surroundings = Pick<Context, 'progress' | 'pathOf'>;

/** The services on one connection to a workspace. Each worker thread has its own, and so has the command line. */
export interface Services {
  call<Name extends TaskName>(name: Name, request: unknown, surroundings: Surroundings): Promise<TaskResult<Name>>;
  close(): void;
}

export function openServices(path: string): Services {
  const db = openDatabase(path);
  return {
    async call<Name extends TaskName>(name: Name, request: unknown, surroundings: Surroundings) {
      // The compiler cannot tie a handler to its own schema through a generic name; `handlers` is checked above.
      const handler = handlers[name] as (request: unknown, context: Context) => Promise<TaskResult<Name>>;
      try {
        const context = { ...surroundings, db, now: () => new Date().toISOString() };
        return addWarnings(await handler(validated(contract[name].request, request), context));
      } catch (error) {
        throw explained(error, path);
      }
    },
    close: () => db.close(),
  };
}
