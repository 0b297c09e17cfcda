export type ErrorCode =
  /** The request does not fit its schema. The command line counts it as wrong usage. */
  | 'invalid-request'
  /** A file or a setting holds something that cannot be right. */
  | 'invalid-input'
  /** The input can be read in more than one way, and the user has to say which. */
  | 'ambiguous'
  | 'not-found'
  | 'conflict'
  /** The stored prices do not reach far enough, back or along the curve. */
  | 'insufficient-data'
  | 'too-large'
  /** A file or the workspace cannot be read or written. */
  | 'storage'
  | 'cancelled'
  /** A fault of the program, not of its input. */
  | 'internal';

/** An error as it crosses a thread, a process or the command line. */
export interface Problem {
  readonly code: ErrorCode;
  /** A sentence that names the cause and the place. */
  readonly message: string;
  /** A sentence that says what to do. */
  readonly remedy?: string;
}

export type Outcome<T> = { readonly ok: true; readonly value: T } | { readonly ok: false; readonly problem: Problem };

/** A failure that the user is meant to read. Anything else that is thrown counts as a fault of the program. */
export class Failure extends Error implements Problem {
  readonly code: ErrorCode;
  readonly remedy?: string;

  constructor(code: ErrorCode, message: string, remedy?: string) {
    super(message);
    this.name = 'Failure';
    this.code = code;
    this.remedy = remedy;
  }
}

export function problemOf(error: unknown): Problem {
  if (error instanceof Failure) return { code: error.code, message: error.message, remedy: error.remedy };
  return {
    code: 'internal',
    message: `Cantilever met a fault of its own: ${error instanceof Error ? error.message : String(error)}`,
    remedy: 'Try again. If it happens again, the log file has the details.',
  };
}

export function failureOf({ code, message, remedy }: Problem): Failure {
  return new Failure(code, message, remedy);
}

/** The cause, and then what to do. */
export function describeProblem({ message, remedy }: Problem): string {
  return remedy ? `${message} ${remedy}` : message;
}

export function unwrap<T>(outcome: Outcome<T>): T {
  if (outcome.ok) return outcome.value;
  throw failureOf(outcome.problem);
}

/** For a value that the program's own logic guarantees, where the types cannot show it. */
export function required<T>(value: T | null | undefined, what = 'A value'): T {
  if (value === undefined || value === null) throw new Error(`${what} is missing.`);
  return value;
}
