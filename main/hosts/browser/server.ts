import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { MAX_REQUEST_BYTES } from '../../../shared/contract/session.ts';
import { Failure } from '../../../shared/domain/errors.ts';
import { readAsset, SECURITY_HEADERS } from '../assets.ts';
import { Session } from '../session/session.ts';
import type { FileDialogs } from '../session/workspaces.ts';
import { Guard, type Refusal } from './guard.ts';

export interface BrowserHost {
  /** Holds the token. */
  readonly url: string;
  close(): Promise<void>;
}

const API = '/api/';
const TOO_LARGE: Refusal = { status: 413, reason: `A request may hold up to ${MAX_REQUEST_BYTES / 2 ** 20} MB.` };

/** A browser cannot choose a path on the server, so files go where Cantilever suggests. */
const NO_DIALOGS: FileDialogs = {
  open: () => Promise.resolve(undefined),
  save: (_title, suggested) => Promise.resolve(suggested),
};

function refuse(response: ServerResponse, { status, reason }: Refusal): void {
  response.writeHead(status, { ...SECURITY_HEADERS, 'Content-Type': 'text/plain; charset=utf-8', Connection: 'close' });
  response.end(reason);
}

/** Undefined for a body past the limit, which is not read to its end. */
async function readBody(request: IncomingMessage): Promise<string | undefined> {
  if (Number(request.headers['content-length']) > MAX_REQUEST_BYTES) return undefined;
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of request.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
    size += chunk.length;
    if (size > MAX_REQUEST_BYTES) return undefined;
    chunks.push(chunk);
  }
  return Buffer.concat(chunks).toString();
}

async function listen(port: number): Promise<Server> {
  const server = createServer().listen(port, '127.0.0.1');
  await once(server, 'listening').catch(() => {
    throw new Failure('conflict', `Port ${port} is in use, or not allowed.`, 'Choose another, or leave out --port.');
  });
  return server;
}

/** Serves the workstation on loopback. Port 0 takes any free one. */
export async function serve(options: { port: number; workspace?: string }): Promise<BrowserHost> {
  const server = await listen(options.port);
  const guard = new Guard((server.address() as AddressInfo).port);
  const listeners = new Set<ServerResponse>();
  const send = (json: string): void => listeners.forEach((listener) => listener.write(`data: ${json}\n\n`));
  const session = new Session({ host: 'browser', workspace: options.workspace, dialogs: NO_DIALOGS, send });

  /** Answers the request, or says why not. */
  async function answer(request: IncomingMessage, response: ServerResponse): Promise<Refusal | undefined> {
    const [path = '', query] = (request.url ?? '').split('?');
    const refusal = guard.refusalOf(request, new URLSearchParams(query));
    if (refusal) return refusal;

    if (request.method === 'POST' && path.startsWith(API)) {
      const body = await readBody(request);
      if (body === undefined) return TOO_LARGE;
      const outcome = await session.request(path.slice(API.length), body);
      response.writeHead(200, { ...SECURITY_HEADERS, 'Content-Type': 'application/json' }).end(outcome);
    } else if (request.method === 'GET' && path === '/events') {
      response.writeHead(200, { ...SECURITY_HEADERS, 'Content-Type': 'text/event-stream' }).flushHeaders();
      listeners.add(response.on('close', () => listeners.delete(response)));
    } else {
      const asset = request.method === 'GET' ? await readAsset(path) : undefined;
      if (!asset) return { status: 404, reason: 'There is no such page.' };
      response.writeHead(200, { ...asset.headers, 'Set-Cookie': guard.cookie }).end(asset.body);
    }
    return undefined;
  }

  server.on('request', (request, response) => {
    answer(request, response).then(
      (refusal) => refusal && refuse(response, refusal),
      () => response.destroy(),
    );
  });
  return {
    url: guard.launchUrl,
    close() {
      server.close().closeAllConnections();
      return session.close();
    },
  };
}
