import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { createInterface } from 'node:readline';
import { chromium } from 'playwright-core';
import { expect } from 'vitest';
import { commandLine, PROJECT } from './cli.ts';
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

/** Runs the evening job by the packaged command, with no display and no Node, and compares it with the build's. */
export function expectCommandLine(command: string, folder: string) {
  const workspace = join(folder, 'Evening.cantilever');
  copyFileSync(join(PROJECT, 'test/fixtures/format-7.cantilever'), workspace);
  const env = { PATH: '/usr/bin:/bin', HOME: folder, CANTILEVER_HOME: folder };
  const run = (...args) =>
    spawnSync(command, [...args, '--workspace', workspace], { cwd: folder, env, encoding: 'utf8', timeout: 120_000 });

  const evening = run('evening', '--out', 'reports', '--json');
  const expected = commandLine(workspace).run('evening', '--out', join(folder, 'expected'), '--json');
  expect(evening).toMatchObject({ status: expected.status, stderr: expected.stderr });
  expect(JSON.parse(evening.stdout)).toEqual(
    JSON.parse(expected.stdout.replaceAll(join(folder, 'expected'), 'reports')),
  );
  expect(readdirSync(join(folder, 'reports')).join()).toContain('.pdf');
  expect(run('--version')).toMatchObject({ status: 0, stdout: commandLine(workspace).run('--version').stdout });
  expect(run('no-such-command').status).toBe(2);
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
