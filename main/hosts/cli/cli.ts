import type { Command } from '@commander-js/extra-typings';
import type { Notice } from '../../../shared/domain/notices/index.ts';
import type { ChosenFile } from '../../../shared/domain/references.ts';
import type { CallTask } from '../../services/index.ts';

/** Scripts depend on these. */
export const EXIT = { done: 0, failed: 1, usage: 2, breach: 3 } as const;

/** What a command may do. */
export interface Cli {
  readonly call: CallTask;
  /** Hands the services a file that was named on the command line. */
  readonly file: (path: string) => ChosenFile;
  /** Writes a file whole or not at all. */
  readonly write: (path: string, content: string | Buffer) => void;
}

export interface Output {
  /** Printed under `--json`. */
  readonly json: unknown;
  /** Printed otherwise. */
  readonly text: string;
  /** Printed on standard error, either way: the notices, and then whatever else went wrong. */
  readonly notices?: readonly Notice[];
  readonly warnings?: readonly string[];
  /** `done` when left out. */
  readonly status?: keyof typeof EXIT;
}

/** Runs a command on the workspace and prints its output. A missing workspace is an error unless `creates` is set. */
export type Perform = (action: (cli: Cli) => Promise<Output>, options?: { creates?: boolean }) => Promise<void>;

export type Program = Command<[], { workspace?: string; json?: true }>;

/** Adds one feature's commands to the program. */
export type Commands = (program: Program, perform: Perform) => void;
