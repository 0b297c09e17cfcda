import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { Marked } from 'marked';
import type { Plugin } from 'vite';

const escaped = (text: string): string => text.replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`);

/** A heading's anchor, as git hosts spell it, so that one link works in both places. */
const anchorOf = (heading: string): string =>
  heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N} _-]/gu, '')
    .replaceAll(' ', '-');

/** A page as HTML. Its images are numbered in `src`, since only the bundler knows their addresses. */
export function renderPage(markdown: string): { html: string; images: string[] } {
  const images: string[] = [];
  const marked = new Marked({
    renderer: {
      html: ({ text }) => (text.startsWith('<!--') ? '' : escaped(text)),
      image: ({ href, text }) => `<img alt="${escaped(text)}" src="image:${images.push(href) - 1}">`,
      heading({ depth, text, tokens }) {
        return `<h${depth} data-anchor="${anchorOf(text)}">${this.parser.parseInline(tokens)}</h${depth}>`;
      },
      // The window goes nowhere else, so only links within the manual stay links.
      link({ href, tokens }) {
        const label = this.parser.parseInline(tokens);
        if (/^([\w-]+\.md)?(#.*)?$/.test(href)) return `<a href="${escaped(href)}">${label}</a>`;
        return /^https?:/.test(href) && label !== href ? `${label} (${escaped(href)})` : label;
      },
    },
  });
  return { html: marked.parse(markdown, { async: false }), images };
}

/** Lets the renderer import a page of docs/. Pages take the order in which the README last links to them. */
export function manual(root: string): Plugin {
  return {
    name: 'manual',
    transform: {
      filter: { id: /\.md$/ },
      handler(markdown, id) {
        const file = basename(id);
        const { html, images } = renderPage(markdown);
        const place = readFileSync(join(root, 'README.md'), 'utf8').lastIndexOf(`(docs/${file})`);
        const page = { file, title: /^# (.*)/m.exec(markdown)?.[1] ?? file, order: place < 0 ? 1e9 : place };
        const text = JSON.stringify(html).replace(/src=\\"image:(\d+)/g, 'src=\\"" + image$1 + "');
        const imports = images.map((path, i) => `import image${i} from ${JSON.stringify(`./${path}`)};`);
        return { code: `${imports.join('')} export default { ...${JSON.stringify(page)}, html: ${text} };`, map: null };
      },
    },
  };
}
