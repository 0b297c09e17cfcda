import { z } from 'zod';
import { once } from '../domain/cache.ts';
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

/** As a function, a schema is built when its method is first called, and not by every command that loads its neighbours. */
type Given<Request> = Request | (() => Request);

function declare<Request extends z.ZodType>(lane: Lane, given: Given<Request>, title?: string): Declaration<Request> {
  const schema = once(() => (typeof given === 'function' ? given() : given));
  return {
    returns: () => ({
      lane,
      title,
      get request() {
        return schema();
      },
    }),
  };
}

const inLane =
  (lane: Lane) =>
  <Request extends z.ZodType>(request: Given<Request>): Declaration<Request> =>
    declare(lane, request);

export const query = inLane('query');
export const study = inLane('study');
export const command = inLane('command');
export const job = <Request extends z.ZodType>(title: string, request: Given<Request>): Declaration<Request> =>
  declare('job', request, title);

export const nothing = z.object({});
export const byId = z.object({ id: recordId });
