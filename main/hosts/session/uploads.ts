import { mkdtempSync, rmSync } from 'node:fs';
import { appendFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { MAX_UPLOAD_BYTES } from '../../../shared/contract/session.ts';
import { Failure } from '../../../shared/domain/errors.ts';

/** Copies of the files that the user chose. They are all that a request from the renderer can refer to. */
export class Uploads {
  readonly folder = mkdtempSync(join(tmpdir(), 'cantilever-'));
  readonly #sizes = new Map<string, number>();

  pathOf(id: string): string {
    return join(this.folder, id);
  }

  async append(id: string, bytes: Buffer): Promise<void> {
    const size = (this.#sizes.get(id) ?? 0) + bytes.length;
    if (size > MAX_UPLOAD_BYTES) throw new Failure('too-large', `The file is over ${MAX_UPLOAD_BYTES / 2 ** 30} GB.`);
    this.#sizes.set(id, size);
    await appendFile(this.pathOf(id), bytes);
  }

  remove(): void {
    rmSync(this.folder, { recursive: true, force: true });
  }
}
