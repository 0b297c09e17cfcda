import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { chromium, type Page } from 'playwright-core';
import { BIN } from './cli.ts';

const onPath = (name: string) => (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, name));

export const CHROMIUM =
  process.env.CHROMIUM_PATH ?? ['chromium', 'chromium-browser', 'google-chrome'].flatMap(onPath).find(existsSync);

/** Runs `cantilever serve`. A workspace that does not exist yet is made with the sample in it. */
export async function startServer(workspace: string, command = [process.execPath, BIN]) {
  const server = spawn(command[0], [...command.slice(1), 'serve', '--workspace', workspace], {
    env: { ...process.env, CANTILEVER_HOME: dirname(workspace) },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const exited = once(server, 'exit');
  const [line] = await Promise.race([once(server.stdout, 'data'), exited]);
  const url = /http:\S+/.exec(String(line))[0];

  async function stop(signal: NodeJS.Signals = 'SIGTERM') {
    server.kill(signal);
    await exited;
  }

  /** One request, answered with its `Outcome`. */
  async function request(method: string, body = {}) {
    const response = await fetch(url.replace('/?', `/api/${method}?`), { method: 'POST', body: JSON.stringify(body) });
    return response.json();
  }

  return { url, pid: server.pid, request, stop, [Symbol.asyncDispose]: () => stop() };
}

/** What a test does in a window, whichever host shows it. */
export function drive(page: Page) {
  const errors: string[] = [];
  page.setDefaultTimeout(60_000);
  // Playwright starts to intercept file dialogs only once something listens, which a quick click could beat.
  page.on('filechooser', () => undefined);
  page.on('pageerror', (error) => errors.push(String(error.stack)));
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));

  /** Waits until nothing in view is loading or running. */
  async function settle() {
    const busy = page.locator('[aria-busy="true"], .job, .spin').filter({ visible: true });
    do {
      await busy.first().waitFor({ state: 'hidden' });
      await page.waitForTimeout(120);
    } while ((await busy.count()) > 0);
  }

  async function go(screen: string) {
    await page.getByRole('navigation').getByRole('button', { name: screen }).click();
    await settle();
  }

  /** Answers the file dialog that `open` brings up. */
  async function chooseFiles(open: () => Promise<unknown>, paths: string[]) {
    const [chooser] = await Promise.all([page.waitForEvent('filechooser'), open()]);
    await chooser.setFiles(paths);
  }

  /** The bytes of the file that `save` offers. */
  async function download(save: () => Promise<unknown>) {
    const [offered] = await Promise.all([page.waitForEvent('download'), save()]);
    return readFileSync(await offered.path());
  }

  async function opened() {
    await page.locator('h1').first().waitFor();
    await settle();
  }

  return { page, errors, opened, settle, go, chooseFiles, download };
}

/** The workstation in Chromium, through the browser host. Declare it with `await using`. */
export async function openInChromium(workspace: string, { width = 1280, height = 720, dark = false } = {}) {
  const server = await startServer(workspace);
  const browser = await chromium.launch({ executablePath: CHROMIUM, args: ['--disable-gpu', '--disable-quic'] });
  const page = await browser.newPage({ viewport: { width, height }, colorScheme: dark ? 'dark' : 'light' });
  const window = drive(page);
  await page.goto(server.url);
  await window.opened();

  async function close() {
    await browser.close();
    await server.stop();
  }

  return { ...window, server, close, [Symbol.asyncDispose]: close };
}
