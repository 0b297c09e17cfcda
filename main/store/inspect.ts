import { accessSync, closeSync, constants, existsSync, openSync, readSync, statSync } from 'node:fs';
import { notAWorkspace, readOnly } from './failures.ts';

/** "CANT", in the file's header. */
export const APPLICATION_ID = 0x43414e54;
const SQLITE_MAGIC = 'SQLite format 3\0';
const APPLICATION_ID_OFFSET = 68;

/** Reads the header by hand, because merely opening another program's database can write to it. */
function hasWorkspaceHeader(path: string): boolean {
  const header = Buffer.alloc(APPLICATION_ID_OFFSET + 4);
  const file = openSync(path, 'r');
  try {
    readSync(file, header);
  } finally {
    closeSync(file);
  }
  return (
    header.toString('latin1').startsWith(SQLITE_MAGIC) && header.readInt32BE(APPLICATION_ID_OFFSET) === APPLICATION_ID
  );
}

function isWritable(path: string): boolean {
  try {
    accessSync(path, constants.R_OK | constants.W_OK);
  } catch {
    return false;
  }
  // An administrator may write to anything, but a file marked read-only is still meant to stay as it is.
  return (statSync(path).mode & 0o222) !== 0;
}

/**
 * Refuses a file that is not ours to write to. Call it before this process has a connection to the file: closing any
 * descriptor of a file drops all the POSIX locks that the process holds on it.
 */
export function inspectFile(path: string): void {
  if (!existsSync(path)) return;
  const stats = statSync(path);
  if (!stats.isFile()) throw notAWorkspace(path);
  if (!isWritable(path)) throw readOnly(path);
  if (stats.size > 0 && !hasWorkspaceHeader(path)) throw notAWorkspace(path);
}
