import { spawnSync } from 'node:child_process';
import { dirname, resolve } from 'node:path';

export const PROJECT = resolve(import.meta.dirname, '../..');
export const BIN = resolve(PROJECT, 'dist/main/cantilever.cjs');

/** The built command line, on one workspace. Its log and preferences go beside that workspace. */
export function commandLine(workspace: string, env = {}) {
  function run(...args: string[]) {
    return spawnSync(process.execPath, [BIN, ...args, '--workspace', workspace], {
      encoding: 'utf8',
      maxBuffer: 2 ** 28,
      env: { ...process.env, CANTILEVER_HOME: dirname(workspace), ...env },
    });
  }

  /** What a command that must succeed prints under `--json`. */
  function json(...args: string[]) {
    const { status, stdout, stderr } = run(...args, '--json');
    if (status !== 0) throw new Error(`cantilever ${args.join(' ')} gave status ${status}: ${stderr}`);
    return JSON.parse(stdout);
  }

  return { run, json };
}
