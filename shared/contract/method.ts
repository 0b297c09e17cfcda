import { z } from 'zod';
import { recordId } from '../domain/references.ts';

/**
 * How a method runs. A query only reads. So does a study, but it keeps all of a portfolio's prices for the next one.
 * Commands write, briefly and in the order they were sent. A job may take long: it is listed with its progress and can be
 * cancelled.
 */
export type Lane = 'query' | 'study' | 'command' | 'job';

export interface Method<Request extends z.ZodType = z.ZodType, Result = unknown> {
  readonly lane: Lane;
  /** What the list of running jobs calls it. */
  readonly title?: string;
  readonly request: Request;
  /** Never set: it carries the type of the result, which must survive JSON. */
  readonly result?: Result;
}

export type Methods = Readonly<Record<string, Method>>;

interface Declaration<Request extends z.ZodType> {
  returns<Result>(): Method<Request, Result>;
}

function declare<Request extends z.ZodType>(lane: Lane, request: Request, title?: string): Declaration<Request> {
  return { returns: () => ({ lane, request, title }) };
}

export const query = <Request extends z.ZodType>(request: Request): Declaration<Request> => declare('query', request);
export const study = <Request extends z.ZodType>(request: Request): Declaration<Request> => declare('study', request);
export const command = <Request extends z.ZodType>(request: Request): Declaration<Request> =>
  declare('command', request);
export const job = <Request extends z.ZodType>(title: string, request: Request): Declaration<Request> =>
  declare('job', request, title);

export const nothing = z.object({});
export const byId = z.object({ id: recordId });
