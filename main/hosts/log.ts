import { appendFileSync, existsSync, readFileSync, renameSync, statSync } from 'node:fs';
import { dataPath } from './locations.ts';

const MOST_BYTES = 2 ** 20;

export const logPath = (): string => dataPath('cantilever.log');

export function log(message: string): void {
  try {
    const path = logPath();
    if (existsSync(path) && statSync(path).size > MOST_BYTES) renameSync(path, `${path}.old`);
    appendFileSync(path, `${new Date().toISOString()} ${message}\n`);
  } catch {
    // A full disk must not turn the logging of one error into another.
  }
}

export function readLog(): string {
  return existsSync(logPath()) ? readFileSync(logPath(), 'utf8') : '';
}
