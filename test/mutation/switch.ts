import { writeFileSync } from 'node:fs';
import { Worker } from 'node:worker_threads';
import { afterAll, afterEach, beforeAll, beforeEach, inject } from 'vitest';

// Runs before each test file. It turns on some faults, and notes which faults' code each test reaches.
const { count, active, cpuSeconds, backwards, reportPath } = inject('trial');
const isOn = Uint8Array.from({ length: count }, (_, index) => active.includes(index));
const reached = new Uint8Array(count);
globalThis.isFaulty = (index: number) => {
  reached[index] = 1;
  return isOn[index];
};

// Only another thread can end an endless loop. It counts processor time, so a busy machine catches no fault.
const WATCHDOG = `setInterval(() => process.cpuUsage().user > ${cpuSeconds}e6 && process.kill(process.pid, 'SIGKILL'), 250)`;
if (active.length > 0) new Worker(WATCHDOG, { eval: true, execArgv: [] }).unref();

/** Each test, and with no id each stretch outside the tests. */
const parts = [];
let before = 0;
function endPart(id?: string) {
  const now = process.cpuUsage().user / 1e6;
  parts.push({ id, seconds: now - before, reached: [...reached.keys()].filter((index) => reached[index]) });
  reached.fill(0);
  before = now;
}
const reverse = ({ tasks = [] }) => tasks.reverse().forEach(reverse);

// eslint-disable-next-line no-empty-pattern -- Vitest wants a pattern here.
beforeAll(({}, file) => void (backwards && reverse(file)));
beforeEach(() => endPart());
afterEach(({ task }) => endPart(task.id));
afterAll(() => writeFileSync(reportPath, JSON.stringify(parts)));
