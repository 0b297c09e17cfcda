import { fileURLToPath } from 'node:url';
import { WORKSPACE_EXTENSION } from '../locations.ts';

/** The words of a command, as `cantilever-cli` passes them on. Chromium reads nothing after the `--`. */
export function commandIn(argv: readonly string[]): string[] | undefined {
  const end = argv.indexOf('--');
  return end > 0 && argv.slice(0, end).includes('--cli') ? argv.slice(end + 1) : undefined;
}

/** The workspace that a launch names: by the flag, or bare, as the system passes a file that was double-clicked. */
export function workspaceIn(argv: readonly string[]): string | undefined {
  const flagged = argv.find((arg) => arg.startsWith('--workspace='))?.slice('--workspace='.length);
  const named = flagged ?? argv.find((_, i) => argv[i - 1] === '--workspace');
  if (named) return named;
  const file = argv.slice(1).find((arg) => /^[^-]/.test(arg) && arg.toLowerCase().endsWith(`.${WORKSPACE_EXTENSION}`));
  // Linux's desktops may pass an address.
  return file?.startsWith('file://') ? fileURLToPath(file) : file;
}
