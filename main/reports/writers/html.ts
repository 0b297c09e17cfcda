import { escapeHtml } from '../../../shared/views/html.ts';
import { SIMULATED_NOTICE, type Block, type Headline, type Report, type Table, type TableCell } from '../document.ts';
import type { chartSvg } from './chart-svg.ts';
import { groupSpans, headlineText, omissionNote, pageSections, PAPER, type Writer } from './paper.ts';

const WIDTH = 880;
const CHART_HEIGHT = 300;

const STYLE = `
body { margin: 0 auto; padding: 32px 24px; max-width: ${WIDTH}px; color: ${PAPER.ink}; background: #fff;
  font: 14px/1.45 Inter, 'Segoe UI', system-ui, sans-serif; overflow-wrap: break-word; }
header { border-bottom: 2px solid ${PAPER.accent}; padding-bottom: 12px; margin-bottom: 16px; }
h1 { margin: 0; font-size: 26px; }
h2 { margin: 28px 0 10px; font-size: 17px; color: ${PAPER.accent}; break-after: avoid; }
header p { margin: 2px 0 0; }
.subject { font-size: 17px; font-weight: 600; }
.muted, dt { color: ${PAPER.muted}; }
.alert { padding: 8px 12px; border-left: 3px solid; color: ${PAPER.loss}; background: ${PAPER.alertTint}; }
.figures, .charts { display: flex; gap: 10px; margin: 12px 0; break-inside: avoid; }
.figures div { flex: 1; padding: 10px 12px; background: ${PAPER.page}; font-size: 12px; }
.figures strong, .figures span { display: block; }
.figures strong { font-size: 22px; }
figure { flex: 1; min-width: 0; margin: 0; }
svg { width: 100%; height: auto; }
caption, figcaption { padding-bottom: 4px; font-size: 13px; font-weight: 600; text-align: left; }
.table { margin: 14px 0; overflow-x: auto; }
table { width: 100%; border-collapse: collapse; font-size: 12px; font-variant-numeric: tabular-nums; }
th, td { padding: 4px 8px; border-bottom: 1px solid ${PAPER.line}; text-align: left; vertical-align: top; }
th { background: ${PAPER.page}; font-weight: 600; vertical-align: bottom; }
th[colspan] { text-align: center; }
.number { text-align: right; }
.flagged { color: ${PAPER.loss}; font-weight: 600; }
td.number, td.date, td.nested { white-space: nowrap; }
dl { display: grid; grid-template-columns: 200px minmax(0, 1fr); gap: 3px 12px; font-size: 13px; }
dd { margin: 0; }
@media screen { .charts, .table { content-visibility: auto; contain-intrinsic-height: auto ${CHART_HEIGHT}px; } }
`;

/** An element that holds text. All text of a report passes through here. */
const element = (tag: string, text: string, attributes = ''): string =>
  `<${tag}${attributes && ` ${attributes}`}>${escapeHtml(text)}</${tag}>`;

function tableHtml(table: Table): string {
  const { title, columns, rows, shownRows } = table;
  const classOf = (index: number, cell?: TableCell): string => {
    const names = [
      columns[index]?.isNumeric && 'number',
      cell?.format === 'date' && 'date',
      cell?.isFlagged && 'flagged',
      // A second line would lose the indent that places a book in its tree.
      cell?.text().startsWith('\u00a0') && 'nested',
    ];
    return names.some(Boolean) ? `class="${names.filter(Boolean).join(' ')}"` : '';
  };
  const row = (cells: readonly string[]): string => (cells.length > 0 ? `<tr>${cells.join('')}</tr>\n` : '');
  const groups = groupSpans(columns).map(({ group = '', span }) => element('th', group, `colspan="${span}"`));
  const headers = columns.map(({ header }, i) => element('th', header, classOf(i)));
  const body = rows
    .slice(0, shownRows)
    .map((cells) => row(cells.map((cell, i) => element('td', cell.text(), classOf(i, cell)))));
  const note = omissionNote(table);
  return (
    `<div class="table"><table>${element('caption', title)}<thead>${row(groups)}${row(headers)}</thead>` +
    `<tbody>${body.join('')}</tbody></table>${note ? element('small', note, 'class="muted"') : ''}</div>`
  );
}

function figureHtml(figure: Headline): string {
  const [label, note] = [figure.label, figure.note ?? ''].map((text) => element('span', text, 'class="muted"'));
  return `<div>${label}${element('strong', headlineText(figure))}${note}</div>`;
}

function blockHtml(block: Block, id: string, draw: typeof chartSvg): string {
  switch (block.kind) {
    case 'text':
      return element('p', block.text);
    case 'alert':
      return element('p', block.text, 'class="alert"');
    case 'list':
      return `<ul>${block.items.map((item) => element('li', item)).join('')}</ul>`;
    case 'facts':
      return `<dl>${block.facts.map(([label, text]) => element('dt', label) + element('dd', text)).join('')}</dl>`;
    case 'figures':
      return `<div class="figures">${block.figures.map(figureHtml).join('')}</div>`;
    case 'charts': {
      const size = { width: WIDTH / block.charts.length, height: CHART_HEIGHT };
      const figures = block.charts.map(
        (chart, i) => `<figure>${element('figcaption', chart.title)}${draw(chart, size, `${id}-${i}`)}</figure>`,
      );
      return `<div class="charts">${figures.join('')}</div>`;
    }
    case 'table':
      return tableHtml(block);
  }
}

/** One file with no script and nothing to fetch, so that it can be sent by e-mail. */
function reportHtml(report: Report, draw: typeof chartSvg): string {
  const sections = pageSections(report).map(({ heading, blocks }, section) =>
    [element('h2', heading), ...blocks.map((block, i) => blockHtml(block, `chart-${section}-${i}`, draw))].join('\n'),
  );
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
${element('title', `${report.title}: ${report.subject}, ${report.asOf}`)}
<style>${STYLE}</style>
</head>
<body>
<header>
${element('h1', report.title)}
${element('p', report.subject, 'class="subject"')}
${element('p', `As of ${report.asOf} · ${report.method}`, 'class="muted"')}
</header>
<main>
${report.simulated ? element('p', SIMULATED_NOTICE, 'class="alert"') : ''}
${sections.join('\n')}
</main>
</body>
</html>
`;
}

export const writeHtml: Writer = async (report) => {
  const { chartSvg: draw } = await import('./chart-svg.ts');
  return { content: Buffer.from(reportHtml(report, draw)), notices: [] };
};

/** With a blank in the place of each chart, since the charts take most of a report's time. */
export const outlineHtml = (report: Report): string =>
  reportHtml(
    report,
    (_, { width, height }) => `<svg viewBox="0 0 ${width} ${height}" width="${width}" height="${height}"></svg>`,
  );
