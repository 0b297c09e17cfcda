import { Failure, problemOf, type Outcome } from './errors.ts';

/** The result of `work`, or its `Failure`: for one part of a task whose other parts can go on. Faults and Cancel still throw. */
export function attempt<T>(work: () => T): T | Failure {
  try {
    return work();
  } catch (error) {
    if (error instanceof Failure && error.code !== 'cancelled') return error;
    throw error;
  }
}

/** The result of `work`, or else what `instead` makes of the reason why it failed. */
export function attemptOr<Value, Fallback>(work: () => Value, instead: (reason: string) => Fallback): Value | Fallback {
  const value = attempt(work);
  return value instanceof Failure ? instead(value.message) : value;
}

/** As `attempt`, in a form that can be sent. */
export function outcomeOf<T>(work: () => T): Outcome<T> {
  const value = attempt(work);
  return value instanceof Failure ? { ok: false, problem: problemOf(value) } : { ok: true, value };
}
