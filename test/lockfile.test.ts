import { expect, it } from 'vitest';
import lockfile from '../package-lock.json' with { type: 'json' };

// From a lockfile, npm 10 and 11.6 miss the driver's own `gypfile: false` and run node-gyp, which needs Python. They
// do read it from the lockfile's entry, but drop it whenever they rewrite that file.
it('tells npm not to compile SQLite’s driver', () => {
  const remedy = 'Put "gypfile": false back in the entry for node_modules/better-sqlite3 in package-lock.json';
  expect(lockfile.packages['node_modules/better-sqlite3'].gypfile, remedy).toBe(false);
});
