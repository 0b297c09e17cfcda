import Database from 'better-sqlite3';
import { Failure } from '../../shared/domain/errors.ts';

export const notAWorkspace = (path: string): Failure =>
  new Failure('storage', `${path} is not a Cantilever workspace.`, 'Choose another file. This one was left untouched.');

export const damaged = (path: string): Failure =>
  new Failure('storage', `The workspace ${path} is damaged.`, 'Restore a backup. The damaged file was left untouched.');

export const readOnly = (path: string): Failure =>
  new Failure('storage', `The workspace ${path} is read-only.`, 'Allow writing to it and its folder, or open a copy.');

/** SQLite's complaints about the file or the disk, in the user's terms. Any other error is returned as it is. */
export function explained(error: unknown, path: string): unknown {
  if (!(error instanceof Database.SqliteError)) return error;
  switch (error.code.split('_')[1]) {
    case 'NOTADB':
    case 'CORRUPT':
      return damaged(path);
    case 'READONLY':
      return readOnly(path);
    case 'CANTOPEN':
      return new Failure('storage', `${path} cannot be opened.`, 'Check that its folder exists and can be written to.');
    case 'FULL':
    case 'IOERR':
      return new Failure(
        'storage',
        `The disk that holds ${path} is full or failing, so the change was not saved.`,
        'Free some space and try again. The workspace is as it was.',
      );
    case 'BUSY':
      return new Failure(
        'conflict',
        `Another job or program is writing to ${path}.`,
        'Try again when it has finished.',
      );
    default:
      return error;
  }
}
