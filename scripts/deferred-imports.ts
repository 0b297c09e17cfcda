import type { Plugin } from 'vite';

/** How Rolldown opens a chunk: one line for each other chunk, or module of Node's, that it imports. */
const IMPORT = /^(?:const|let) (\w[\w$]*) = require\("(\.\/[^"]+\.cjs|node:[^"]+)"\);$/gm;
/** Commander loads this for commands that are other programs, and there are none. */
const CHILD_PROCESS = /const (childProcess) = require\("(node:child_process)"\);/g;

/** A module that is passed on whole, as for a default import, must be the real one. */
const isOnlyReadByName = (binding: string, code: string): boolean =>
  code.match(new RegExp(`\\b${binding.replaceAll('$', '\\$')}(?![\\w$.])`, 'g'))?.length === 1;

/** A chunk's exports are getters, which a hot loop calls eight times slower than a copy. So `export let` is barred. */
const exportsOf = (path: string): string =>
  path.startsWith('node:') ? `require("${path}")` : `{ ...require("${path}") }`;

const deferred = (imports: RegExp, code: string): string =>
  code.replace(imports, (line, binding: string, path: string) =>
    isOnlyReadByName(binding, code)
      ? `let ${binding} = new Proxy({}, { get: (_, name) => (${binding} = ${exportsOf(path)})[name] });`
      : line,
  );

/**
 * Has each chunk load another when it first reads a name from it, as `import defer` will. The services import one
 * another freely, so a command or a thread would otherwise run most of the engine's code before it answered anything.
 * That first read replaces the proxy with the exports.
 */
export const deferredImports = (): Plugin => ({
  name: 'deferred-imports',
  renderChunk: (code) => deferred(CHILD_PROCESS, deferred(IMPORT, code)),
});
