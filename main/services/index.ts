import type { z } from 'zod';
import type { serviceContract } from '../../shared/contract/index.ts';
import type { Method } from '../../shared/contract/method.ts';
import { validated } from '../../shared/domain/validation.ts';
import { addWarnings } from '../../shared/views/notices/index.ts';
import { explained } from '../store/failures.ts';
import { openDatabase } from '../store/open.ts';
import type { Context } from './context.ts';
import type { upkeepContract } from './workspace/upkeep.ts';

type Contract = typeof serviceContract & typeof upkeepContract;

export type TaskName = keyof Contract;
export type TaskRequest<Name extends TaskName> = z.input<Contract[Name]['request']>;
export type TaskResult<Name extends TaskName> = Exclude<Contract[Name]['result'], undefined>;
export type CallTask = <Name extends TaskName>(name: Name, request: TaskRequest<Name>) => Promise<TaskResult<Name>>;

/** What the caller of a service supplies. */
export type Surroundings = Pick<Context, 'progress' | 'pathOf' | 'assistants'>;

/** The services on one connection to a workspace. Each worker thread has its own, and so has the command line. */
export interface Services {
  call<Name extends TaskName>(name: Name, request: unknown, surroundings: Surroundings): Promise<TaskResult<Name>>;
  close(): void;
}

type Topic<Name extends string = TaskName> = Name extends `${infer First}.${string}` ? First : never;
type Loader<Name extends string> = () => Promise<{ feature: { contract: Record<Name, Method>; handlers: object } }>;

/** By the first word of a method's name. Each is loaded when first asked for, so that a command or a thread starts soon. */
const FEATURES: { readonly [First in Topic]: Loader<Extract<TaskName, `${First}.${string}`>> } = {
  audit: () => import('./audit/index.ts'),
  backtests: () => import('./backtests/index.ts'),
  imports: () => import('./imports/index.ts'),
  mappings: () => import('./imports/index.ts'),
  ledger: () => import('./ledger/index.ts'),
  pnl: () => import('./ledger/index.ts'),
  trades: () => import('./ledger/index.ts'),
  markets: () => import('./markets/index.ts'),
  quality: () => import('./markets/index.ts'),
  rates: () => import('./markets/index.ts'),
  models: () => import('./models/index.ts'),
  days: () => import('./official/index.ts'),
  breaches: () => import('./official/index.ts'),
  portfolios: () => import('./portfolios/index.ts'),
  pricer: () => import('./pricer/index.ts'),
  reports: () => import('./reports/index.ts'),
  evening: () => import('./reports/index.ts'),
  risk: () => import('./risk/index.ts'),
  limits: () => import('./risk/index.ts'),
  stress: () => import('./risk/index.ts'),
  surfaces: () => import('./markets/surfaces.ts'),
  workspace: () => import('./workspace/index.ts'),
  upkeep: () => import('./workspace/upkeep.ts'),
};

export function openServices(path: string): Services {
  const db = openDatabase(path);
  return {
    async call<Name extends TaskName>(name: Name, request: unknown, surroundings: Surroundings) {
      const { feature } = await FEATURES[name.split('.')[0] as Topic]();
      // The compiler cannot tie a handler to its own schema through a generic name; `implement` has checked each.
      const { contract, handlers } = feature as {
        contract: Record<Name, Method>;
        handlers: Record<Name, (request: unknown, context: Context) => Promise<TaskResult<Name>>>;
      };
      try {
        const context = { ...surroundings, db, now: () => new Date().toISOString() };
        return addWarnings(await handlers[name](validated(contract[name].request, request), context));
      } catch (error) {
        throw explained(error, path);
      }
    },
    close: () => db.close(),
  };
}
