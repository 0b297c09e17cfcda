import { readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Plugin } from 'vite';

interface Manifest {
  readonly name: string;
  readonly version: string;
  readonly license?: string;
  readonly author?: string | { readonly name: string };
}

const PACKAGE_FOLDER = /^.*node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/;
const RULE = `\n\n${'-'.repeat(80)}\n\n`;

/** A package's name, and the text of its licence and notice files. */
function noticeOf(folder: string): { title: string; text: string } {
  const read = (file: string): string => readFileSync(join(folder, file), 'utf8').trim();
  const { name, version, license, author } = JSON.parse(read('package.json')) as Manifest;
  const files = readdirSync(folder, { withFileTypes: true }).filter(
    (entry) => entry.isFile() && /^(licen[cs]e|copying|notice)/i.test(entry.name),
  );
  if (files.length === 0 && license === undefined) throw new Error(`${name} is bundled, but states no licence.`);
  const by = typeof author === 'object' ? author.name : author;
  const stated = `Published under the ${String(license)} licence${by ? ` by ${by}` : ''}, with no licence file.`;
  return { title: `${name} ${version}`, text: files.map((file) => read(file.name)).join('\n\n') || stated };
}

/** Notes every package whose code or files reach a bundle, beside those `copied` into the build whole. */
export function licences(copied: readonly string[]): { plugin: Plugin; text: () => string } {
  const folders = new Set(copied);
  return {
    plugin: {
      name: 'licences',
      sharedDuringBuild: true,
      generateBundle(_options, bundle) {
        for (const output of Object.values(bundle)) {
          for (const source of output.type === 'chunk' ? output.moduleIds : output.originalFileNames) {
            const folder = PACKAGE_FOLDER.exec(source.replace('\0', ''))?.[0];
            if (folder) folders.add(resolve(this.environment.config.root, folder));
          }
        }
      },
    },
    text() {
      const titlesByText = new Map<string, Set<string>>();
      const notices = [...folders].map(noticeOf).sort((a, b) => a.title.localeCompare(b.title, 'en'));
      for (const { title, text } of notices)
        titlesByText.set(text, (titlesByText.get(text) ?? new Set<string>()).add(title));
      return `${[...titlesByText].map(([text, titles]) => `${[...titles].join('\n')}\n\n${text}`).join(RULE)}\n`;
    },
  };
}
