import type { z } from 'zod';
import { auditContract } from './audit.ts';
import { backtestsContract } from './backtests.ts';
import { importsContract } from './imports.ts';
import { ledgerContract } from './ledger.ts';
import { marketsContract } from './markets.ts';
import { modelsContract } from './models.ts';
import { officialContract } from './official.ts';
import { portfoliosContract } from './portfolios.ts';
import { pricerContract } from './pricer.ts';
import { reportsContract } from './reports.ts';
import { riskContract } from './risk.ts';
import type { sessionContract } from './session.ts';
import { surfacesContract } from './surfaces.ts';
import { workspaceContract } from './workspace.ts';

/** Every method of the services, by name. */
export const serviceContract = {
  ...marketsContract,
  ...surfacesContract,
  ...importsContract,
  ...portfoliosContract,
  ...ledgerContract,
  ...officialContract,
  ...modelsContract,
  ...pricerContract,
  ...backtestsContract,
  ...riskContract,
  ...reportsContract,
  ...auditContract,
  ...workspaceContract,
};

type Contract = typeof serviceContract & typeof sessionContract;
export type MethodName = keyof Contract;
export type ServiceMethodName = keyof typeof serviceContract;
export type RequestOf<Name extends MethodName> = z.input<Contract[Name]['request']>;
export type ResultOf<Name extends MethodName> = Exclude<Contract[Name]['result'], undefined>;

export type Call<Names extends MethodName = MethodName> = <Name extends Names>(
  name: Name,
  request: RequestOf<Name>,
) => Promise<ResultOf<Name>>;

export function isServiceMethod(name: string): name is ServiceMethodName {
  return Object.hasOwn(serviceContract, name);
}
