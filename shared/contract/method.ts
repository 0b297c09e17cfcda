import { z } from 'zod';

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
export const recordId = z.number().int().positive();
export const byId = z.object({ id: recordId });

/** A file that the user chose. Only the host knows where it is, so a request cannot name any other. */
export const chosenFile = z.object({ id: z.uuid(), name: z.string().min(1).max(255) });
export type ChosenFile = z.infer<typeof chosenFile>;

/** A file for the user to save. */
export interface Download {
  readonly name: string;
  readonly base64: string;
}
