import { existsSync } from 'node:fs';
import module from 'node:module';
import { dirname, join } from 'node:path';

// The package's `bin`. SQLite's driver crashes a Node older than this, so nothing is loaded before the check.
const OLDEST_NODE = 22;

/** The current Node that the optional dependency `node` installs. */
function bundledNode(): string | undefined {
  try {
    const folder = dirname(module.createRequire(__filename).resolve('node/package.json'));
    const path = join(folder, 'bin', process.platform === 'win32' ? 'node.exe' : 'node');
    return existsSync(path) ? path : undefined;
  } catch {
    return undefined;
  }
}

async function handOver(): Promise<void> {
  const node = bundledNode();
  if (node === undefined) {
    console.error(
      `Cantilever needs Node ${OLDEST_NODE} or later, and the one it brings was not installed. ` +
        'Update Node, or install Cantilever again with install scripts allowed.',
    );
    process.exit(1);
  }
  const { spawn } = await import('node:child_process');
  const child = spawn(node, [__filename, ...process.argv.slice(2)], { stdio: 'inherit' });
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) process.on(signal, () => child.kill(signal));
  child.on('exit', (status) => process.exit(status ?? 1));
}

if (parseInt(process.versions.node) < OLDEST_NODE) {
  void handOver();
} else {
  // Later commands reuse what this one compiles. Node 22 has this from 22.8.
  if ('enableCompileCache' in module) module.enableCompileCache();
  void import('./main.ts').then(({ main }) => main(process.argv.slice(2)));
}
