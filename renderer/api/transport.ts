import type { Transport } from '../../shared/contract/session.ts';
import { Failure } from '../../shared/domain/errors.ts';

declare global {
  interface Window {
    /** Set by the desktop's preload. */
    readonly cantilever?: Transport;
  }
}

function overHttp(): Transport {
  // The token is now in a cookie, and need not stay in the address bar or the history.
  history.replaceState(null, '', '/');
  return {
    async request(method, body) {
      const response = await fetch(`/api/${method}`, { method: 'POST', body }).catch(() => {
        throw new Failure(
          'storage',
          'Cantilever is no longer running.',
          'Start it again, and open the address it prints.',
        );
      });
      if (!response.ok) throw new Failure('invalid-request', await response.text());
      return response.text();
    },
    listen(listener) {
      new EventSource('/events').addEventListener('message', ({ data }: MessageEvent<string>) => listener(data));
    },
  };
}

export const transport: Transport = window.cantilever ?? overHttp();
