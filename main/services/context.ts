import type { z } from 'zod';
import type { Methods } from '../../shared/contract/method.ts';
import type { Progress } from '../../shared/domain/progress.ts';
import type { ChosenFile } from '../../shared/domain/references.ts';
import type { Db } from '../store/database.ts';

/** A calculation in pieces, as it is sent to another thread. */
export interface Order {
  readonly name: string;
  readonly inputs: unknown;
  readonly data: unknown;
  readonly pieces: readonly unknown[];
  /** It is known to be worth sharing, so assistants start at once. */
  readonly isLong?: boolean;
  readonly isSlowToCompile?: boolean;
}

/** Shares out an order's pieces. `answer` does one, given by its index, on the calling thread. */
export type Assistants = <Answer>(
  order: Order,
  answer: (piece: number, progress: Progress) => Answer,
  progress: Progress,
) => Answer[];

/** All that a service may know of the world outside its request. */
export interface Context {
  readonly db: Db;
  readonly progress: Progress;
  readonly pathOf: (file: ChosenFile) => string;
  /** Without them, a run keeps to one thread. */
  readonly assistants?: Assistants;
  /** The present moment in ISO form, for stamping records. No calculation reads it. */
  readonly now: () => string;
}

/** The implementation of a part of the contract. Requests arrive validated, with their defaults filled in. */
type Service<Part extends Methods> = {
  readonly [Name in keyof Part]: (
    request: z.output<Part[Name]['request']>,
    context: Context,
  ) => ResultOf<Part[Name]> | Promise<ResultOf<Part[Name]>>;
};

export const implement = <Part extends Methods>(
  contract: Part,
  handlers: NoInfer<Service<Part>>,
): { contract: Part; handlers: Service<Part> } => ({ contract, handlers });

type ResultOf<M extends Methods[string]> = Exclude<M['result'], undefined>;
