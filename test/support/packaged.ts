import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { createInterface } from 'node:readline';
import { chromium } from 'playwright-core';
import { PROJECT } from './cli.ts';
import { ELECTRON_FOLDER } from './desktop.ts';
import { drive } from './window.ts';

const FIRST_WITH_FILE_PROTOCOL_FUSE = 29;

/** Builds the Linux `dir` target from the Electron that the tests use, and returns its folder. */
export function buildPackage(output: string) {
  const version = readFileSync(join(ELECTRON_FOLDER, 'version'), 'utf8').trim().replace(/^v/, '');
  const config = readFileSync(join(PROJECT, 'electron-builder.yml'), 'utf8');
  const hasFuse = parseInt(version) >= FIRST_WITH_FILE_PROTOCOL_FUSE;
  writeFileSync(
    join(output, 'builder.yml'),
    hasFuse ? config : config.replace(/.*grantFileProtocolExtraPrivileges.*/, ''),
  );
  const settings = { electronDist: ELECTRON_FOLDER, electronVersion: version, 'directories.output': output };
  const flags = Object.entries(settings).map(([name, value]) => `-c.${name}=${value}`);
  execFileSync('npx', ['electron-builder', '--linux', 'dir', '--config', join(output, 'builder.yml'), ...flags], {
    cwd: PROJECT,
  });
  return join(output, 'linux-unpacked');
}

/** Playwright's Electron driver needs the Node inspector, which a fuse turns off, so this attaches to Chromium alone. */
export async function openPackaged(executable: string, workspace: string, { args = [], until = '' } = {}) {
  const flags = [...args, `--workspace=${workspace}`, '--remote-debugging-port=0', '--no-sandbox'];
  const app = spawn(executable, flags, {
    env: { ...process.env, CANTILEVER_HOME: dirname(workspace) },
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  const exited = once(app, 'exit');
  let endpoint;
  for await (const line of createInterface(app.stderr)) if ((endpoint = /ws:\S+/.exec(line)?.[0])) break;
  app.stderr.resume();
  const browser = await chromium.connectOverCDP(endpoint, { noDefaults: true });
  const [context] = browser.contexts();
  const window = drive(context.pages()[0] ?? (await context.waitForEvent('page')));
  await (until ? window.page.waitForFunction((selector) => document.querySelector(selector), until) : window.opened());

  /** The native save dialog is out of reach from here, so the bytes are taken from the link that would open it. */
  async function download(save: () => Promise<unknown>) {
    const offered = window.page.evaluate(async () => {
      HTMLAnchorElement.prototype.click = () => undefined;
      const blob = await new Promise<Blob>((resolve) => (URL.createObjectURL = resolve));
      return [...new Uint8Array(await blob.arrayBuffer())];
    });
    await save();
    return Buffer.from(await offered);
  }

  async function close() {
    await browser.close();
    app.kill();
    await exited;
  }

  return { ...window, download, [Symbol.asyncDispose]: close };
}
