import { Failure } from '../../shared/domain/errors.ts';

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'no such file or folder exists',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EBUSY: 'another program has it open',
  EISDIR: 'it is a folder',
  ENOSPC: 'the disk is full',
};

/** Runs a file operation, and turns the system's error into one that a user can read. */
function accessing<T>(action: 'read' | 'write', name: string, operation: () => T): T {
  try {
    return operation();
  } catch (error) {
    if (!(error instanceof Error && 'syscall' in error && 'code' in error)) throw error;
    throw new Failure('storage', `Cannot ${action} ${name}: ${CAUSES[String(error.code)] ?? error.message}.`);
  }
}

export const reading = <T>(name: string, operation: () => T): T => accessing('read', name, operation);
export const writing = <T>(name: string, operation: () => T): T => accessing('write', name, operation);
