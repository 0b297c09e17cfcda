import type { z } from 'zod';
import type { Methods } from '../../shared/contract/method.ts';
import type { Progress } from '../../shared/domain/progress.ts';
import type { ChosenFile } from '../../shared/domain/references.ts';
import type { Db } from '../store/database.ts';

/** All that a service may know of the world outside its request. */
export interface Context {
  readonly db: Db;
  readonly progress: Progress;
  readonly pathOf: (file: ChosenFile) => string;
  /** The present moment in ISO form, for stamping records. No calculation reads it. */
  readonly now: () => string;
}

/** The implementation of a part of the contract. Requests arrive validated, with their defaults filled in. */
export type Service<Part extends Methods> = {
  readonly [Name in keyof Part]: (
    request: z.output<Part[Name]['request']>,
    context: Context,
  ) => ResultOf<Part[Name]> | Promise<ResultOf<Part[Name]>>;
};

type ResultOf<M extends Methods[string]> = Exclude<M['result'], undefined>;
