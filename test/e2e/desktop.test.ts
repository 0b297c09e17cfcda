import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { openDatabase } from '../../main/store/open.ts';
import { PROJECT } from '../support/cli.ts';
import { ELECTRON, openInElectron } from '../support/desktop.ts';
import { expectManual } from '../support/manual.ts';
import { describeInElectron } from '../support/prerequisites.ts';
import { temporaryFolder } from '../support/workspace.ts';

describeInElectron('the desktop host', () => {
  let folder, app;
  beforeAll(async () => {
    folder = temporaryFolder();
    app = await openInElectron(join(folder.path, 'Desk.cantilever'));
  });
  afterAll(async () => {
    await app.close();
    folder[Symbol.dispose]();
  });

  const clickMenu = (id) =>
    app.electron.evaluate(({ Menu }, item) => Menu.getApplicationMenu().getMenuItemById(item).click(), id);

  it('isolates and sandboxes the page, which sees the transport and nothing of Node', async () => {
    const preferences = await app.electron.evaluate(({ BrowserWindow }) =>
      BrowserWindow.getAllWindows()[0].webContents.getLastWebPreferences(),
    );
    expect(preferences).toMatchObject({
      contextIsolation: true,
      sandbox: true,
      nodeIntegration: false,
      webSecurity: true,
      webviewTag: false,
    });
    expect(await app.page.evaluate('[typeof require, typeof process, Object.keys(window.cantilever)]')).toEqual([
      'undefined',
      'undefined',
      ['request', 'listen'],
    ]);
  });

  it('runs no script that is not part of the build', async () => {
    await app.page.evaluate(() =>
      document.body.append(Object.assign(document.createElement('script'), { text: 'window.ran = true' })),
    );
    expect(await app.page.evaluate('window.ran')).toBeUndefined();
  });

  it('grants no permission and opens no window', async () => {
    expect(await app.page.evaluate('Notification.requestPermission()')).toBe('denied');
    expect(await app.page.evaluate('window.open("about:blank") === null')).toBe(true);
  });

  it('answers no other window, even one with the same preload', async () => {
    const answer = await app.electron.evaluate(
      async ({ BrowserWindow }, preload) => {
        const other = new BrowserWindow({ show: false, webPreferences: { preload } });
        await other.loadURL('data:text/html,');
        const text = await other.webContents.executeJavaScript(
          'cantilever.request("portfolios.list", "{}").catch(String)',
        );
        other.destroy();
        return text;
      },
      join(PROJECT, 'dist/main/preload.cjs'),
    );
    expect(answer).toContain('The request was refused');
  });

  it('lets no request out, from the page or from the main process, even to a server that is listening', async () => {
    let connections = 0;
    const server = createServer((_request, response) => response.end()).on('connection', () => connections++);
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const url = `http://127.0.0.1:${server.address().port}/`;
    const fromPage = await app.page.evaluate(
      (target) =>
        fetch(target, { mode: 'no-cors' }).then(
          () => 'sent',
          () => 'blocked',
        ),
      url,
    );
    const fromMain = await app.electron.evaluate(
      ({ net }, target) =>
        net.fetch(target).then(
          () => 'sent',
          () => 'blocked',
        ),
      url,
    );
    await fetch(url);
    server.close().closeAllConnections();
    expect({ fromPage, fromMain, connections }).toEqual({ fromPage: 'blocked', fromMain: 'blocked', connections: 1 });
  });

  it('shows the log from the Help menu', async () => {
    await clickMenu('log');
    await expect.poll(() => app.page.getByRole('dialog').innerText()).toMatch(/started \(desktop/);
    await app.page.keyboard.press('Escape');
  });

  it('lets a second launch end, in favour of the first', async () => {
    const second = spawn(ELECTRON, [PROJECT, '--no-sandbox'], {
      env: { ...process.env, CANTILEVER_HOME: folder.path },
    });
    expect((await once(second, 'exit'))[0]).toBe(0);
  });

  it.each([
    ['by the flag', 'Flagged', ['--workspace', 'Flagged.cantilever']],
    ['as a double-clicked file', 'Gas desk', ['Gas desk.cantilever']],
  ])('opens the workspace that a second launch names %s', async (_how, name, args) => {
    openDatabase(join(folder.path, `${name}.cantilever`)).close();
    const env = { ...process.env, CANTILEVER_HOME: folder.path };
    await once(spawn(ELECTRON, [PROJECT, '--no-sandbox', ...args], { env, cwd: folder.path }), 'exit');
    await expect.poll(() => app.page.locator('.workspace-name').innerText()).toBe(name);
  });

  it('starts the Open dialog in the folder that was last chosen', async () => {
    await app.electron.evaluate(
      ({ dialog }, chosen) => {
        globalThis.starts = [];
        dialog.showOpenDialog = async ({ defaultPath }) => (
          globalThis.starts.push(defaultPath),
          { filePaths: [chosen] }
        );
      },
      join(folder.path, 'Gas desk.cantilever'),
    );
    for (let i = 0; i < 2; i++) await app.page.evaluate('cantilever.request("session.openWorkspace", "{}")');
    expect(await app.electron.evaluate(() => globalThis.starts)).toEqual([
      join(folder.path, 'workspaces'),
      folder.path,
    ]);
  });

  it('shows the manual, with its pictures, from the Help menu', async () => {
    await clickMenu('manual');
    await expectManual(app.page);
    await app.page.keyboard.press('Escape');
  });

  it('stays on its own page', async () => {
    const outcome = await app.electron.evaluate(async ({ BrowserWindow }) => {
      const { webContents } = BrowserWindow.getAllWindows()[0];
      const attempt = new Promise((resolve) =>
        webContents.once('will-navigate', (event) => resolve(event.defaultPrevented)),
      );
      await webContents.executeJavaScript('location.href = "cantilever://elsewhere/"');
      return { prevented: await attempt, url: webContents.getURL() };
    });
    expect(outcome).toEqual({ prevented: true, url: 'cantilever://app/' });
  });
});

describeInElectron('the desktop app in use', () => {
  it('makes no network request on any screen, and remembers its window', async () => {
    using folder = temporaryFolder();
    const workspace = join(folder.path, 'Desk.cantilever');
    const netLog = join(folder.path, 'net-log.json');
    const app = await openInElectron(workspace, { width: 1300, args: [`--log-net-log=${netLog}`] });
    for (const screen of (await app.page.getByRole('navigation').getByRole('button').allInnerTexts()).slice(0, -1))
      await app.go(screen);
    await app.close();

    // Chromium's own record of its network stack, whoever asked. It is cut short at exit, so it is read by line.
    const [constants, , ...lines] = readFileSync(netLog, 'utf8').split('\n');
    const types = JSON.parse(`${constants.replace(/,$/, '')}}`).constants.logEventTypes;
    const traffic = ['URL_REQUEST_START_JOB', 'HOST_RESOLVER_MANAGER_REQUEST', 'TCP_CONNECT', 'UDP_CONNECT'].map(
      (name) => types[name],
    );
    expect(traffic).not.toContain(undefined);
    const recorded = lines.flatMap((line) => /"type":(\d+)}\]?,?$/.exec(line)?.[1] ?? []).map(Number);
    expect(recorded.length).toBeGreaterThan(0);
    expect(recorded.filter((type) => traffic.includes(type))).toEqual([]);
    expect(JSON.parse(readFileSync(join(folder.path, 'window.json'), 'utf8')).bounds.width).toBeGreaterThanOrEqual(
      1300,
    );
    expect(app.errors).toEqual([]);
  });
});
