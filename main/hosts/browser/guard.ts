import { randomBytes, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';

export interface Refusal {
  readonly status: number;
  readonly reason: string;
}

/** Keeps out other users of this machine, who lack the token, and web pages, which have another Host or Origin. */
export class Guard {
  readonly #token = randomBytes(24).toString('base64url');
  readonly #host: string;
  readonly #origin: string;
  /** Cookies ignore ports, so each server names its own. */
  readonly #cookieName: string;

  constructor(port: number) {
    this.#host = `127.0.0.1:${port}`;
    this.#origin = `http://${this.#host}`;
    this.#cookieName = `cantilever-${port}`;
  }

  get launchUrl(): string {
    return `${this.#origin}/?token=${this.#token}`;
  }

  get cookie(): string {
    return `${this.#cookieName}=${this.#token}; HttpOnly; SameSite=Strict; Path=/`;
  }

  refusalOf({ headers }: IncomingMessage, query: URLSearchParams): Refusal | undefined {
    if (headers.host !== this.#host) return { status: 403, reason: `This server answers only as ${this.#host}.` };
    if (headers.origin !== undefined && headers.origin !== this.#origin) {
      return { status: 403, reason: 'Requests from other sites are refused.' };
    }
    const fromCookie = new RegExp(`(?:^|; )${this.#cookieName}=([^;]*)`).exec(headers.cookie ?? '')?.[1];
    if (this.#isToken(query.get('token') ?? fromCookie ?? '')) return undefined;
    return { status: 401, reason: 'Open the address that Cantilever printed when it started: it holds the token.' };
  }

  #isToken(text: string): boolean {
    const given = Buffer.from(text);
    return given.length === this.#token.length && timingSafeEqual(given, Buffer.from(this.#token));
  }
}
