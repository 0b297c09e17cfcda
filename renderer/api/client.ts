import type { Call, MethodName, RequestOf, ResultOf } from '../../shared/contract/index.ts';
import type { SessionEvent } from '../../shared/contract/session.ts';
import { unwrap, type Outcome } from '../../shared/errors.ts';
import { transport } from './transport.ts';

/** Calls a method, and throws its `Failure`. Screens mostly use `useApi` and `useAction` instead. */
export const call: Call = async <Name extends MethodName>(name: Name, request: RequestOf<Name>) =>
  unwrap(JSON.parse(await transport.request(name, JSON.stringify(request))) as Outcome<ResultOf<Name>>);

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
