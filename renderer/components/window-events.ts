import { useEffect, useEffectEvent } from 'react';

/** Listens to the whole window while the caller is in view. With `capture` it hears an event before its target does. */
export function useWindowEvent<Type extends keyof WindowEventMap>(
  type: Type,
  onEvent: (event: WindowEventMap[Type]) => void,
  { capture = false } = {},
): void {
  const handle = useEffectEvent(onEvent);
  useEffect(() => {
    const listening = new AbortController();
    window.addEventListener(type, (event) => handle(event), { capture, signal: listening.signal });
    return () => listening.abort();
  }, [type, capture]);
}
