import type { ChartSpec } from '../../../../shared/contract/chart-spec.ts';
import type { Block, Headline } from '../../document.ts';
import { chartSvg } from '../chart-svg.ts';
import { headlineText, PAPER } from '../paper.ts';
import { PAGE, type Pages, type TextStyle } from './pages.ts';
import { drawTable, tableStartHeight } from './table.ts';

const BODY: TextStyle = { size: 8.5 };
const SMALL: TextStyle = { size: 7.5, colour: PAPER.muted };
const CHART_TITLE: TextStyle = { size: 9, bold: true };
const GAP = 8;
const FIGURE_SIZE = 15;
const FACT_LABEL_WIDTH = 130;
/** A line, and a share of the few that wrap. */
const FACT_HEIGHT = 15;
const CHART_HEIGHT = 170;
/** Charts are laid out in screen pixels, and shrunk by this to suit the size of the text. */
const CHART_SCALE = 0.6;

export function drawAlert(pages: Pages, text: string): void {
  const style = { ...BODY, colour: PAPER.loss };
  const width = PAGE.width - 2 * GAP;
  const height = pages.heightOf(text, width, style) + GAP;
  pages.reserve(height);
  pages.fill(PAGE.left, pages.y, PAGE.width, height, PAPER.alertTint);
  pages.fill(PAGE.left, pages.y, 2, height, PAPER.loss);
  pages.write(text, PAGE.left + GAP, pages.y + GAP / 2 + 0.5, width, style);
  pages.y += height + 6;
}

/** Texts that hang from a label or a bullet. */
function drawLabelled(pages: Pages, lines: readonly (readonly [string, string])[], indent: number): void {
  for (const [label, text] of lines) {
    const height = Math.max(pages.heightOf(label, indent, BODY), pages.heightOf(text, PAGE.width - indent, BODY));
    pages.reserve(height);
    pages.write(label, PAGE.left, pages.y, indent, { ...BODY, colour: PAPER.muted });
    pages.write(text, PAGE.left + indent, pages.y, PAGE.width - indent, BODY);
    pages.y += height + 2;
  }
  pages.y += 6;
}

const shareOfWidth = (count: number): number => (PAGE.width - GAP * (count - 1)) / count;

function drawFigures(pages: Pages, figures: readonly Headline[]): void {
  const width = shareOfWidth(figures.length);
  const inner = width - 2 * GAP;
  const tallest = (texts: readonly string[], style: TextStyle): number =>
    Math.max(...texts.map((text) => pages.heightOf(text, inner, style)));
  const widest = Math.max(
    ...figures.map((each) => pages.widthOf(headlineText(each), { size: FIGURE_SIZE, bold: true })),
  );
  const value = { size: FIGURE_SIZE * Math.min((inner - 2) / widest, 1), bold: true };
  const [labels, notes] = [figures.map(({ label }) => label), figures.map(({ note = '' }) => note)];
  const valueTop = GAP + tallest(labels, SMALL);
  const noteTop = valueTop + tallest(figures.map(headlineText), value);
  const height = noteTop + tallest(notes, SMALL) + GAP - 2;
  pages.reserve(height);
  figures.forEach((figure, i) => {
    const x = PAGE.left + i * (width + GAP);
    pages.fill(x, pages.y, width, height, PAPER.page);
    pages.write(figure.label, x + GAP, pages.y + GAP, inner, SMALL);
    pages.write(headlineText(figure), x + GAP, pages.y + valueTop, inner, value);
    pages.write(figure.note ?? '', x + GAP, pages.y + noteTop, inner, SMALL);
  });
  pages.y += height + GAP;
}

function drawCharts(pages: Pages, charts: readonly ChartSpec[]): void {
  const width = shareOfWidth(charts.length);
  const titleHeight = Math.max(...charts.map(({ title }) => pages.heightOf(title, width, CHART_TITLE)));
  pages.reserve(titleHeight + CHART_HEIGHT);
  charts.forEach((chart, i) => {
    const x = PAGE.left + i * (width + GAP);
    const svg = chartSvg(chart, { width: width / CHART_SCALE, height: CHART_HEIGHT / CHART_SCALE }, 'chart');
    pages.write(chart.title, x, pages.y, width, CHART_TITLE);
    pages.vectors(svg, x, pages.y + titleHeight, CHART_SCALE);
  });
  pages.y += titleHeight + CHART_HEIGHT + GAP;
}

/** About how much of a block must fit under its heading. */
export function startHeight(block: Block | undefined): number {
  if (block?.kind === 'charts') return CHART_HEIGHT + 28;
  if (block?.kind === 'facts') return FACT_HEIGHT * block.facts.length;
  return block?.kind === 'table' ? tableStartHeight(block) : 60;
}

export function drawBlock(pages: Pages, block: Block): void {
  switch (block.kind) {
    case 'text':
      return pages.paragraph(block.text, BODY, 6);
    case 'alert':
      return drawAlert(pages, block.text);
    case 'list':
      return drawLabelled(
        pages,
        block.items.map((item) => ['•', item]),
        10,
      );
    case 'facts':
      return drawLabelled(pages, block.facts, FACT_LABEL_WIDTH);
    case 'figures':
      return drawFigures(pages, block.figures);
    case 'charts':
      return drawCharts(pages, block.charts);
    case 'table':
      return drawTable(pages, block);
  }
}
