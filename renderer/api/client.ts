import type { Call, MethodName, RequestOf, ResultOf } from '../../shared/contract/index.ts';
import type { SessionEvent } from '../../shared/contract/session.ts';
import { unwrap, type Outcome } from '../../shared/domain/errors.ts';
import { transport } from './transport.ts';

/** A method's outcome, as the JSON text that crossed. */
export function send<Name extends MethodName>(name: Name, request: RequestOf<Name>): Promise<string> {
  return transport.request(name, JSON.stringify(request));
}

/** The result in that text. It throws a `Failure`. */
export function resultIn<Name extends MethodName>(json: string): ResultOf<Name> {
  return unwrap(JSON.parse(json) as Outcome<ResultOf<Name>>);
}

/** Calls a method, and throws its `Failure`. Screens mostly use `useApi` and `useAction` instead. */
export const call: Call = async <Name extends MethodName>(name: Name, request: RequestOf<Name>) =>
  resultIn<Name>(await send(name, request));

const listeners = new Set<(event: SessionEvent) => void>();
transport.listen((json) => listeners.forEach((listener) => listener(JSON.parse(json) as SessionEvent)));

/** Returns the function that stops listening. */
export function onSessionEvent(listener: (event: SessionEvent) => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

export function logError(error: unknown): void {
  const message = error instanceof Error ? (error.stack ?? error.message) : String(error);
  console.error(error);
  call('session.writeLog', { message: message.slice(0, 10_000) }).catch(() => undefined);
}
