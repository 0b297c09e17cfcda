import { randomUUID } from 'node:crypto';
import { accessSync, constants, existsSync, lstatSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import type { ChosenFile } from '../../../shared/contract/method.ts';
import { Failure, required } from '../../../shared/errors.ts';

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: 'no such file or folder exists',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EBUSY: 'another program has it open',
  EISDIR: 'it is a folder',
  ENOSPC: 'the disk is full',
};

function failure(action: string, path: string, error: unknown): Failure {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return new Failure('storage', `Cannot ${action} ${path}: ${REASONS[code] ?? message}.`);
}

/** The files named on the command line, under the ids by which the services know them. */
export class NamedFiles {
  readonly #paths = new Map<string, string>();

  readonly add = (path: string): ChosenFile => {
    try {
      accessSync(path, constants.R_OK);
    } catch (error) {
      throw failure('read', path, error);
    }
    const id = randomUUID();
    this.#paths.set(id, path);
    return { id, name: basename(path) };
  };

  readonly pathOf = (file: ChosenFile): string => required(this.#paths.get(file.id), file.name);
}

export function writeWhole(path: string, content: string | Buffer): void {
  // A link, a device or a pipe must be written to rather than replaced.
  const inPlace = existsSync(path) && !lstatSync(path).isFile();
  const partial = `${path}.${process.pid}.partial`;
  try {
    writeFileSync(inPlace ? path : partial, content);
    if (!inPlace) renameSync(partial, path);
  } catch (error) {
    if (existsSync(partial)) rmSync(partial);
    throw failure('write', path, error);
  }
}
