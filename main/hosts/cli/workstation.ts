import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { InvalidArgumentError } from '@commander-js/extra-typings';
import { electronBinary } from '../electron-binary.ts';
import { builtPath, namedWorkspace } from '../locations.ts';
import { numberArgument } from './arguments.ts';
import type { Program } from './cli.ts';
import { print } from './perform.ts';

/** An Electron that fails sooner than this never showed a window, as when the system forbids its sandbox. */
const STARTUP_MS = 10_000;
const URL_OPENERS: Partial<Record<NodeJS.Platform, string>> = { darwin: 'open', win32: 'explorer' };

const hasDisplay = (): boolean =>
  process.platform !== 'linux' || [process.env.DISPLAY, process.env.WAYLAND_DISPLAY].some(Boolean);

/** Runs the desktop app until it is closed, or says why it cannot. */
async function runDesktop(workspace: string | undefined): Promise<string | undefined> {
  if (!hasDisplay()) return 'There is no display';
  const packageFolder = builtPath('..');
  const electron = electronBinary(packageFolder);
  if (!electron) return 'Electron is not installed and could not be downloaded';
  const flags = [
    ...(workspace ? [`--workspace=${workspace}`] : []),
    // Chromium refuses to start as root with its sandbox on.
    ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
  ];
  const started = performance.now();
  const app = spawn(electron, [packageFolder, ...flags], { stdio: 'inherit' });
  for (const signal of ['SIGINT', 'SIGTERM'] as const) process.once(signal, () => app.kill(signal));
  const [status] = (await once(app, 'exit').catch(() => [1])) as [number | null];
  return status !== 0 && !app.killed && performance.now() - started < STARTUP_MS
    ? 'Electron could not start'
    : undefined;
}

async function serveUntilStopped(
  port: number,
  workspace: string | undefined,
  announce: (url: string) => void,
): Promise<void> {
  const { serve } = await import('../browser/server.ts');
  const host = await serve({ port, workspace });
  const stopped = new Promise((resolve) => {
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) process.once(signal, resolve);
  });
  announce(host.url);
  await stopped;
  await host.close();
}

function openInBrowser(url: string): void {
  const opener = spawn(URL_OPENERS[process.platform] ?? 'xdg-open', [url], { stdio: 'ignore' });
  // The address is printed, so a machine with nothing to open it needs no complaint.
  opener.on('error', () => undefined).unref();
}

function portArgument(text: string): number {
  const port = numberArgument(text);
  if (!Number.isInteger(port) || port < 0 || port > 65_535)
    throw new InvalidArgumentError('It must be from 0 to 65535.');
  return port;
}

export function workstationCommands(program: Program): void {
  program
    .command('open')
    .description('open the workstation (the default)')
    .action(async () => {
      const { json = false, workspace: flag } = program.opts();
      const workspace = namedWorkspace(flag);
      const obstacle = await runDesktop(workspace);
      if (obstacle === undefined) return;
      await serveUntilStopped(0, workspace, (url) => {
        print({ json: { url }, text: `${obstacle}, so Cantilever is serving the workstation at ${url}` }, json);
        if (hasDisplay()) openInBrowser(url);
      });
    });

  program
    .command('serve')
    .description('serve the workstation to a browser on this machine')
    .option('--port <number>', 'the port on 127.0.0.1; 0 takes any free one', portArgument, 0)
    .action(async ({ port }) => {
      const { json = false, workspace } = program.opts();
      await serveUntilStopped(port, namedWorkspace(workspace), (url) =>
        print({ json: { url }, text: `Cantilever is serving the workstation at ${url}` }, json),
      );
    });
}
