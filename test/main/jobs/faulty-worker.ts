import { parentPort, threadId, workerData } from 'node:worker_threads';
import Database from 'better-sqlite3';

// Speaks the worker's protocol, and misbehaves in the way that each task names.
const TASKS = {
  answer: () => 42,
  threadId: () => threadId,
  crash: () => process.exit(1),
  throw() {
    throw new Error('A fault outside any handler');
  },
  hoard() {
    const kept = [];
    for (;;) kept.push(new Array(100_000).fill(kept.length));
  },
  ignoreCancel() {
    const db = new Database(workerData.workspace);
    db.exec('BEGIN IMMEDIATE');
    const write = db.prepare("INSERT OR REPLACE INTO settings VALUES ('half', 'done')");
    parentPort.postMessage({ type: 'progress', fraction: 0.5 });
    for (;;) write.run();
  },
};

parentPort.on('message', (task) => {
  if (task === 'close') parentPort.close();
  else parentPort.postMessage({ type: 'done', json: JSON.stringify(TASKS[task.name]()) });
});
