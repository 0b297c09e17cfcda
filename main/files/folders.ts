import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { checkFileCount } from '../../shared/domain/imports/limits.ts';
import { reading } from './access.ts';
import type { FileOnDisk } from './open.ts';

/** Hidden files, and the lock files that Office leaves beside an open workbook. */
export const isClutter = (name: string): boolean => /^(?:\.|~\$)/.test(name);

/** Links to folders are not followed within a folder, since they can loop. */
function* filesUnder(folder: FileOnDisk): Generator<FileOnDisk> {
  const entries = reading(folder.name, () => readdirSync(folder.path, { withFileTypes: true }));
  for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
    const file = { path: join(folder.path, entry.name), name: entry.name };
    if (isClutter(entry.name)) continue;
    if (entry.isDirectory()) yield* filesUnder(file);
    else if (statSync(file.path, { throwIfNoEntry: false })?.isFile()) yield file;
  }
}

/** The files themselves, and all that are in the folders among them. */
export function expandFolders(chosen: readonly FileOnDisk[]): FileOnDisk[] {
  const files: FileOnDisk[] = [];
  for (const one of chosen) {
    const isFolder = reading(one.name, () => statSync(one.path)).isDirectory();
    for (const file of isFolder ? filesUnder(one) : [one]) {
      checkFileCount(files.push(file));
    }
  }
  return files;
}
