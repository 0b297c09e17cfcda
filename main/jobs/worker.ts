import { join } from 'node:path';
import { parentPort, workerData } from 'node:worker_threads';
import { Failure, problemOf, required } from '../../shared/domain/errors.ts';
import type { Progress } from '../../shared/domain/progress.ts';
import { parseRequest } from '../../shared/domain/validation.ts';
import { openServices, type Services } from '../services/index.ts';
import { assistants } from './assistants.ts';
import type { FromWorker, Task, ToWorker, WorkerSettings } from './messages.ts';

const PROGRESS_INTERVAL_MS = 250;

const port = required(parentPort, 'The parent thread');
const { workspace, uploadFolder, cancelled } = workerData as WorkerSettings;
const send = (message: FromWorker): void => port.postMessage(message);
let services: Services | undefined;
let lastReport = 0;

const progress: Progress = (fraction, step, headline) => {
  if (Atomics.load(cancelled, 0) !== 0) throw new Failure('cancelled', 'The job was cancelled.');
  if (!headline && performance.now() - lastReport < PROGRESS_INTERVAL_MS) return;
  lastReport = performance.now();
  send({ type: 'progress', fraction, step, headline });
};

async function run({ name, json }: Task): Promise<void> {
  try {
    services ??= openServices(workspace);
    const result = await services.call(name, parseRequest(json), {
      progress,
      assistants: assistants(workspace),
      pathOf: (file) => join(uploadFolder, file.id),
    });
    send({ type: 'done', json: JSON.stringify(result) });
  } catch (error) {
    send({ type: 'failed', problem: problemOf(error), stack: error instanceof Error ? error.stack : undefined });
  }
}

port.on('message', (message: ToWorker) => {
  if (message !== 'close') return void run(message);
  services?.close();
  port.close();
});
