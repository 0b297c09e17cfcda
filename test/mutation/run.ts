import { globSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { createVitest } from 'vitest/node';
import { digest, faultsIn, withSwitches } from './faults.ts';

// `npm run mutate -- [--seed 1] [--count 200] [--only ID,PATH] [TEST...]` puts faults in, one at a time and in memory,
// and lists those that no test notices. `--only` takes the faults of those ids or paths.
const SOURCES = 'main/{quant/risk,quant/factors,services}/**/*.ts';
const TESTS = 'test/main/{quant/risk,quant/factors,quant/pricing,services}/**/*.test.ts';
const TARGET = 0.9;
const SLOW_SECONDS = 1;

const { values: flags, positionals: wanted } = parseArgs({
  allowPositionals: true,
  options: {
    seed: { type: 'string', default: '1' },
    count: { type: 'string', default: '200' },
    only: { type: 'string' },
  },
});

const sources = new Map(globSync(SOURCES).map((file) => [file.replaceAll('\\', '/'), readFileSync(file, 'utf8')]));
const possible = [...sources].flatMap(([file, source]) => faultsIn(file, source));
const drawn = possible
  .filter(({ id, file }) => flags.only?.split(',').some((word) => id === word || file.includes(word)) ?? true)
  .map(({ id }) => [digest(flags.seed, id), id])
  .sort()
  .slice(0, Number(flags.count))
  .map(([, id]) => id);
const faults = possible.filter(({ id }) => drawn.includes(id)).map((fault, index) => ({ ...fault, index }));

const scratch = mkdtempSync(join(tmpdir(), 'cantilever-mutate-'));
process.on('exit', () => rmSync(scratch, { recursive: true }));
const reportPath = join(scratch, 'report.json');
// Only what any checkout can run counts, so the tests that need the reference data are skipped.
Object.assign(process.env, { CANTILEVER_DATA: join(scratch, 'none'), CI: '', NODE_COMPILE_CACHE: scratch });

const switches = {
  name: 'faults',
  enforce: 'pre',
  transform(_, path: string) {
    const own = faults.filter(({ file }) => resolve(file) === resolve(path));
    return own.length > 0 ? { code: withSwitches(sources.get(own[0].file), own), map: null } : undefined;
  },
};
const vitest = await createVitest(
  {
    config: false,
    watch: false,
    reporters: [{}],
    include: [TESTS],
    setupFiles: ['test/mutation/switch.ts', 'test/support/setup.ts'],
    // The usual cache would hand this sample the switches of the last.
    fsModuleCachePath: join(scratch, 'modules'),
    pool: 'forks',
    maxWorkers: 1,
    bail: 1,
    testTimeout: 0,
    hookTimeout: 0,
  },
  { plugins: [switches] },
);
await vitest.standalone();

/** Why a test file fails, or undefined if it passes. */
async function failureOf(path: string, { testIds = undefined, ...trial } = {}) {
  vitest.provide('trial', { count: faults.length, reportPath, active: [], ...trial });
  vitest.state.clearErrors();
  const specification = vitest.getRootProject().createSpecification(path, { testIds });
  const { testModules, unhandledErrors } = await vitest.runTestSpecifications([specification]);
  if (unhandledErrors.length > 0) return 'it crashed or never ended';
  const module = testModules.find(({ moduleId }) => moduleId === path);
  const [failed] = module.children.allTests('failed');
  return module.ok() ? undefined : (failed?.fullName ?? module.errors()[0]?.message ?? 'its set-up failed');
}

const suites = [];
for (const { moduleId: path } of await vitest.globTestSpecifications(wanted)) {
  // The built command line holds no fault. Code that only it reaches counts as missed.
  if (/\b(commandLine|BIN)\b/.test(readFileSync(path, 'utf8'))) continue;
  // Tests that also pass backwards do not lean on earlier ones, so they can be run apart.
  const isOrdered = (await failureOf(path, { backwards: true })) !== undefined;
  const failure = isOrdered && (await failureOf(path));
  if (failure) throw new Error(`${path} fails with no fault in it: ${failure}`);
  const all = JSON.parse(readFileSync(reportPath, 'utf8'));
  // A file's slow tests stand apart, so that the quick ones are tried first.
  for (const isSlow of [false, true]) {
    const parts = all.filter(({ id, seconds }) => !id || isSlow === (!isOrdered && seconds > SLOW_SECONDS));
    if (parts.some(({ id }) => id)) suites.push({ path, isOrdered, parts, passed: new Set() });
  }
}

/** The tests that some faults could affect, and the time that they take. */
function testsFor({ parts, isOrdered }, group) {
  const reaching = parts.filter(({ reached }) => group.some(({ index }) => reached.includes(index)));
  const needsAll = isOrdered || reaching.some(({ id }) => !id);
  const running = parts.filter((part) => needsAll || !part.id || reaching.includes(part));
  return {
    testIds: running.flatMap(({ id }) => id ?? []),
    seconds: running.reduce((sum, { seconds }) => sum + seconds, 0),
  };
}

const caught = new Map();
const reaches = ({ parts }, { index }) => parts.some(({ reached }) => reached.includes(index));
const isUntried = (suite, fault) => reaches(suite, fault) && !suite.passed.has(fault) && !caught.has(fault);
const brief = (code: string) => code.replace(/\s+/g, ' ').replace(/^(.{60}).{4,}(.{60})$/, '$1 … $2');
const report = (verdict: string, { id, file, line, right, wrong }, more = '') =>
  console.log(`${verdict} ${id} ${file}:${line}  ${brief(right)}  →  ${brief(wrong)}  ${more}`);

/** One run clears a whole group of faults that a file misses. A fault counts as caught only when it fails alone. */
async function sift(suite, group) {
  if (group.length === 0) return;
  const { testIds, seconds } = testsFor(suite, group);
  const active = group.map(({ index }) => index);
  const failure = await failureOf(suite.path, { testIds, active, cpuSeconds: Math.ceil(3 * seconds + 8) });
  if (failure === undefined) {
    for (const fault of group) suite.passed.add(fault);
  } else if (group.length === 1) {
    caught.set(group[0], suite);
    report('caught', group[0], `(${basename(suite.path)}: ${failure})`);
  } else {
    await sift(suite, group.slice(0, group.length / 2));
    await sift(suite, group.slice(group.length / 2));
  }
}

/** How likely a file is to catch a fault for the time that it takes: more if it is named for it, or caught its like. */
function promiseOf(suite, fault) {
  const namesakes = fault.file
    .split(/[/.]/)
    .slice(2, -1)
    .filter((word) => suite.path.includes(word));
  const neighbours = [...caught].filter(([{ file }, by]) => file === fault.file && by === suite);
  return (1 + 4 * namesakes.length + 2 * neighbours.length) / testsFor(suite, [fault]).seconds;
}

console.log(`${faults.length} of ${possible.length} possible faults, seed ${flags.seed}`);
for (const fault of faults) {
  const [best] = suites
    .filter((suite) => reaches(suite, fault))
    .sort((a, b) => promiseOf(b, fault) - promiseOf(a, fault));
  if (best) await sift(best, [fault]);
  if (!caught.has(fault)) report('open', fault);
}
for (const suite of suites.sort((a, b) => testsFor(a, faults).seconds - testsFor(b, faults).seconds)) {
  await sift(
    suite,
    faults.filter((fault) => isUntried(suite, fault)),
  );
}
for (const fault of faults.filter((one) => !caught.has(one))) {
  report(suites.some((suite) => reaches(suite, fault)) ? 'MISSED' : 'UNREACHED', fault);
}
console.log(`Caught ${caught.size} of ${faults.length}: ${((100 * caught.size) / faults.length).toFixed(1)}%`);
await vitest.close();
process.exit(caught.size >= TARGET * faults.length ? 0 : 1);
