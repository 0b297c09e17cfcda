import { execFileSync } from 'node:child_process';
import { resolve } from 'node:path';
import { DATA_FOLDER } from '../support/reference-data.ts';

export const median = (values: readonly number[]) => [...values].sort((a, b) => a - b)[values.length >> 1];

/** The median wall-clock seconds of `work`, over several runs. */
export async function seconds(work: () => unknown, runs = 1) {
  const times = [];
  for (let run = 0; run < runs; run++) {
    const start = performance.now();
    await work();
    times.push((performance.now() - start) / 1000);
  }
  return median(times);
}

/** The most memory this process has held. Each benchmark file runs in a process of its own. */
export const peakMegabytes = () => process.resourceUsage().maxRSS / 1024;

/** Runs a peer's script from the `peers` folder beside the reference data, and returns the JSON it prints. */
export function runPeer(interpreter: string, script: string) {
  return JSON.parse(execFileSync(interpreter, [resolve(DATA_FOLDER, '../peers', script)], { encoding: 'utf8' }));
}

/** Prints one measured figure, and how it stands against its target if it has one. */
export function report(what: string, value: number, unit: string, target: { atLeast?: number; atMost?: number } = {}) {
  const { atLeast = -Infinity, atMost = Infinity } = target;
  const goal = [atLeast > -Infinity && `at least ${atLeast}`, atMost < Infinity && `at most ${atMost}`]
    .filter(Boolean)
    .join(' and ');
  const verdict = goal && `${value >= atLeast && value <= atMost ? 'meets' : 'MISSES'} ${goal}`;
  const figure = value.toLocaleString('en-US', { maximumSignificantDigits: 3 });
  console.log(`${what.padEnd(72)}${figure.padStart(10)} ${unit.padEnd(6)}${verdict}`);
}
