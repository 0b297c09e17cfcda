import { statSync } from 'node:fs';
import { Failure } from '../../shared/domain/errors.ts';

const IS_OPEN = 'it is open in another program, such as Excel. Close it there and try again';

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'no such file or folder exists',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EBUSY: IS_OPEN,
  EISDIR: 'it is a folder',
  ENOSPC: 'the disk is full',
};

/** Windows refuses to replace an open file with the same code as a read-only one, or a folder. */
function isHeldOpen({ code, syscall, dest }: { code: unknown; syscall: unknown; dest?: unknown }): boolean {
  if (process.platform !== 'win32' || code !== 'EPERM' || syscall !== 'rename') return false;
  const target = statSync(String(dest), { throwIfNoEntry: false });
  return target !== undefined && target.isFile() && (target.mode & 0o200) !== 0;
}

/** Runs a file operation, and turns the system's error into one that a user can read. */
function accessing<T>(action: 'read' | 'write', name: string, operation: () => T): T {
  try {
    return operation();
  } catch (error) {
    if (!(error instanceof Error && 'syscall' in error && 'code' in error)) throw error;
    const cause = isHeldOpen(error) ? IS_OPEN : (CAUSES[String(error.code)] ?? error.message);
    throw new Failure('storage', `Cannot ${action} ${name}: ${cause}.`);
  }
}

export const reading = <T>(name: string, operation: () => T): T => accessing('read', name, operation);
export const writing = <T>(name: string, operation: () => T): T => accessing('write', name, operation);
