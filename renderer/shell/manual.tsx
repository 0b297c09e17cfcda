import { useEffect, useRef, useState, type MouseEvent, type ReactElement } from 'react';
import { TextField } from '../components/fields.tsx';
import './manual.css';

/** As scripts/manual.ts makes it from a file of docs/. */
interface Page {
  readonly file: string;
  readonly title: string;
  readonly order: number;
  readonly html: string;
}

const PAGES = Object.values(import.meta.glob<Page>('../../docs/*.md', { eager: true, import: 'default' }))
  .sort((a, b) => a.order - b.order)
  .map((page) => ({
    ...page,
    words: new DOMParser().parseFromString(page.html, 'text/html').body.textContent.toLowerCase(),
  }));

export default function Manual(): ReactElement {
  const [place, setPlace] = useState({ file: PAGES[0]?.file, anchor: '' });
  const [sought, setSought] = useState('');
  const article = useRef<HTMLElement>(null);
  const page = PAGES.find(({ file }) => file === place.file);
  const listed = PAGES.filter(({ words }) => words.includes(sought.trim().toLowerCase()));

  useEffect(() => {
    const heading = article.current?.querySelector(`[data-anchor="${CSS.escape(place.anchor)}"]`);
    if (heading) heading.scrollIntoView();
    else article.current?.scrollTo(0, 0);
  }, [place]);

  function follow(event: MouseEvent): void {
    const href = (event.target as Element).closest('a')?.getAttribute('href');
    if (!href) return;
    event.preventDefault();
    const [file = '', anchor = ''] = href.split('#');
    setPlace({ file: file || place.file, anchor });
  }

  return (
    <div className="manual" onClick={follow} onAuxClick={follow}>
      <nav aria-label="Pages of the manual">
        <TextField label="Find pages that mention" value={sought} onChange={setSought} />
        {listed.map(({ file, title }) => (
          <a key={file} href={file} aria-current={file === place.file ? 'page' : undefined}>
            {title}
          </a>
        ))}
        {listed.length === 0 && <p className="muted">No page mentions that.</p>}
      </nav>
      <article ref={article} tabIndex={0} dangerouslySetInnerHTML={{ __html: page?.html ?? '' }} />
    </div>
  );
}
