import type { z } from 'zod';
import { auditContract } from './audit.ts';
import { backtestsContract } from './backtests.ts';
import { importsContract } from './imports.ts';
import { marketsContract } from './markets.ts';
import { modelsContract } from './models.ts';
import { portfoliosContract } from './portfolios.ts';
import { pricerContract } from './pricer.ts';
import { reportsContract } from './reports.ts';
import { riskContract } from './risk.ts';

/** Every method of the services, by name. */
export const serviceContract = {
  ...marketsContract,
  ...importsContract,
  ...portfoliosContract,
  ...modelsContract,
  ...pricerContract,
  ...backtestsContract,
  ...riskContract,
  ...reportsContract,
  ...auditContract,
};

type Contract = typeof serviceContract;
export type MethodName = keyof Contract;
export type RequestOf<Name extends MethodName> = z.input<Contract[Name]['request']>;
export type ResultOf<Name extends MethodName> = Exclude<Contract[Name]['result'], undefined>;
