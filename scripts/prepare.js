// npm's `prepare` step, which builds the package. It is plain JavaScript, since it may run on Node 20 with nothing installed.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, realpathSync, renameSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';
import { cwd, env, execPath, platform } from 'node:process';

const isGlobal = env.npm_config_global === 'true' || env.npm_config_location === 'global';
/** To install from git, npm first runs `npm install` in a temporary clone, with this set. It then runs `prepare` again. */
const isInGitInstall = env._PACOTE_NO_PREPARE_ !== undefined;

function npm(...args) {
  const local = { ...env, npm_config_global: 'false', npm_config_location: 'project' };
  execFileSync(execPath, [env.npm_execpath, ...args], { env: local, stdio: 'inherit' });
}

/**
 * That inner install inherits `--global`. So it installs no dependency, sets aside the folder that the outer one is
 * filling, and puts there a link to the clone, which is about to be deleted. This puts the folder back.
 */
function undoGlobalLink() {
  const modules = join(env.npm_config_global_prefix, platform === 'win32' ? '' : 'lib', 'node_modules');
  const installed = join(modules, env.npm_package_name);
  if (!existsSync(installed) || realpathSync(installed) !== realpathSync(cwd())) return;
  unlinkSync(installed);
  const setAside = readdirSync(modules).find((name) => name.startsWith(`.${env.npm_package_name}-`));
  if (setAside) renameSync(join(modules, setAside), installed);
  else mkdirSync(installed);
}

if (isInGitInstall) {
  if (isGlobal) undoGlobalLink();
} else if (existsSync('node_modules/vite')) {
  npm('run', 'build');
} else if (isGlobal) {
  // This ends by running `prepare` itself.
  npm('ci', '--include=dev', '--include=optional', '--no-audit', '--no-fund');
} else {
  throw new Error('Cantilever is built with its development dependencies. Run `npm install --include=dev`.');
}
