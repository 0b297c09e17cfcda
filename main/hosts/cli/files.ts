import { randomUUID } from 'node:crypto';
import { accessSync, constants, existsSync, lstatSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { required } from '../../../shared/domain/errors.ts';
import type { ChosenFile } from '../../../shared/domain/references.ts';
import { reading, writing } from '../../files/access.ts';

/** The files named on the command line, under the ids by which the services know them. */
export class NamedFiles {
  readonly #paths = new Map<string, string>();

  readonly add = (path: string): ChosenFile => {
    reading(path, () => accessSync(path, constants.R_OK));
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
  writing(path, () => {
    try {
      writeFileSync(inPlace ? path : partial, content);
      if (!inPlace) renameSync(partial, path);
    } finally {
      if (existsSync(partial)) rmSync(partial);
    }
  });
}
