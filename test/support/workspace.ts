import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { NamedFiles } from '../../main/hosts/cli/files.ts';
import { openServices, type CallTask } from '../../main/services/index.ts';
import { openDatabase } from '../../main/store/open.ts';
import { noProgress } from '../../shared/domain/progress.ts';

export function temporaryFolder() {
  const path = mkdtempSync(join(tmpdir(), 'cantilever-test-'));
  return { path, [Symbol.dispose]: () => rmSync(path, { recursive: true, force: true }) };
}

/** A real, empty workspace with the services on it. Declare it with `using`, or call `remove`. */
export function testWorkspace() {
  const folder = temporaryFolder();
  const path = join(folder.path, 'test.cantilever');
  const services = openServices(path);
  const db = openDatabase(path);
  const files = new NamedFiles();
  const surroundings = { progress: noProgress, pathOf: files.pathOf };
  // Through JSON, as a host's requests and results go.
  const viaJson = (value) => JSON.parse(JSON.stringify(value));
  const call: CallTask = async (name, request) => viaJson(await services.call(name, viaJson(request), surroundings));

  /** Writes a file beside the workspace, and returns its path. */
  function write(name: string, content: string | Uint8Array) {
    writeFileSync(join(folder.path, name), content);
    return join(folder.path, name);
  }

  function remove() {
    db.close();
    services.close();
    folder[Symbol.dispose]();
  }

  const context = { ...surroundings, db, now: () => '2024-06-28T18:00:00.000Z' };
  return { path, folder: folder.path, db, context, call, write, file: files.add, remove, [Symbol.dispose]: remove };
}
