import { onTestFinished } from 'vitest';
import { testWorkspace } from './workspace.ts';

/** A workspace for one test, with short ways to import text and to read prices back. */
export function importBench() {
  const workspace = testWorkspace();
  onTestFinished(workspace.remove);
  const choose = (files) =>
    Object.entries(files).map(([name, content]) => workspace.file(workspace.write(name, content)));
  const filesOf = (content) =>
    choose(typeof content === 'string' || Buffer.isBuffer(content) ? { 'prices.csv': content } : content);

  return {
    ...workspace,
    /** `content` is one file's, or several by name. */
    run: (content, options = {}, rest = {}) =>
      workspace.call('imports.run', { files: filesOf(content), options, ...rest }),
    preview: (content, options = {}) => workspace.call('imports.preview', { files: filesOf(content), options }),
    /** Lines such as `2024-01-02 CLG24 70.38`. */
    async prices(market = 'CL') {
      const rows = await workspace.call('imports.history', { market });
      return rows.map(({ date, contract, settle }) => `${date} ${contract} ${settle}`);
    },
  };
}

export const lines = (...rows: string[]) => `${rows.join('\n')}\n`;
