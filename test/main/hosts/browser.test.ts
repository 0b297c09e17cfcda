import { once } from 'node:events';
import { request } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { MAX_REQUEST_BYTES } from '../../../shared/contract/session.ts';
import { commandLine } from '../../support/cli.ts';
import { startServer } from '../../support/window.ts';
import { testWorkspace } from '../../support/workspace.ts';

describe('the browser host', () => {
  let workspace, server, port, token;
  beforeAll(async () => {
    workspace = testWorkspace();
    server = await startServer(workspace.path);
    const url = new URL(server.url);
    [port, token] = [url.port, url.search];
  });
  afterAll(async () => {
    await server.stop();
    workspace.remove();
  });

  /** Unlike `fetch`, this sends the path and the Host header exactly as given. */
  async function send(path, { method = 'GET', headers = {}, body = undefined } = {}) {
    const sent = request({ host: '127.0.0.1', port, path, method, headers });
    sent.on('error', () => undefined).end(body);
    const [response] = await once(sent, 'response');
    return { status: response.statusCode, headers: response.headers, text: await text(response) };
  }

  it('serves the page to the launch address, under a strict policy, and then to its cookie', async () => {
    const page = await send(`/${token}`);
    expect(page.headers['content-security-policy']).toContain("script-src 'self';");
    const [cookie] = page.headers['set-cookie'];
    expect(cookie).toMatch(/HttpOnly; SameSite=Strict/);
    const script = /src="(\/assets\/[^"]+\.js)"/.exec(page.text)[1];
    expect((await send(script, { headers: { cookie: cookie.split(';')[0] } })).status).toBe(200);
  });

  it.each(['/', '/events', '/api/portfolios.list', '/?token=', `/?token=${'x'.repeat(32)}`])(
    'refuses %s without the token',
    async (path) => {
      expect((await send(path)).status).toBe(401);
      expect((await send(path, { method: 'POST', body: '{}' })).status).toBe(401);
    },
  );

  it.each([
    { host: 'desk.example' },
    { origin: 'https://desk.example' },
    { origin: 'null' },
    { origin: 'http://127.0.0.1:1' },
  ])('refuses %o even with the token', async (headers) => {
    expect((await send(`/api/portfolios.list${token}`, { method: 'POST', headers, body: '{}' })).status).toBe(403);
  });

  it.each([
    '/../main/worker.cjs',
    '/assets/../../main/worker.cjs',
    '/assets/..%2f..%2fmain%2fworker.cjs',
    '/assets/..\\index.html',
    '/assets/../index.html',
    '//assets/',
  ])('has nothing at %s', async (path) => {
    expect((await send(path + token)).status).toBe(404);
  });

  it('refuses an oversized body, whether or not it declares its length', async () => {
    const path = `/api/portfolios.list${token}`;
    const declared = await send(path, { method: 'POST', headers: { 'content-length': MAX_REQUEST_BYTES + 1 } });
    const body = Buffer.alloc(MAX_REQUEST_BYTES + 1);
    const streamed = await send(path, { method: 'POST', headers: { 'transfer-encoding': 'chunked' }, body });
    expect([declared.status, streamed.status]).toEqual([413, 413]);
  });

  it.each(['upkeep.backUp', 'constructor', 'nothing'])('has no method %s', async (method) => {
    const destination = join(workspace.folder, 'copy');
    expect((await server.request(method, { destination })).problem.code).toBe('not-found');
  });

  it('takes no path from a request', async () => {
    const backup = { id: `../..${workspace.path}`, name: 'x' };
    expect((await server.request('session.restore', { backup })).problem.code).toBe('invalid-request');
    expect((await server.request('session.upload', { id: backup.id, base64: '' })).problem.code).toBe(
      'invalid-request',
    );
    expect((await server.request('session.openWorkspace', { key: workspace.path })).problem.code).toBe('not-found');
    expect((await server.request('session.newWorkspace', { name: '../x' })).problem.code).toBe('invalid-request');
  });

  it('explains a request that is not JSON, and a port that is taken', async () => {
    expect((await send(`/api/portfolios.list${token}`, { method: 'POST', body: '{' })).text).toContain('not JSON');
    expect(commandLine(workspace.path).run('serve', '--port', port)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining(`Port ${port} is in use`),
    });
  });
});
