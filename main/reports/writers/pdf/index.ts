import { notice, type Notice } from '../../../../shared/domain/notices/index.ts';
import { describeNotice } from '../../../../shared/views/notices/index.ts';
import { SIMULATED_NOTICE, type Report } from '../../document.ts';
import { pageSections, PAPER, type Writer } from '../paper.ts';
import { drawAlert, drawBlock, startHeight } from './blocks.ts';
import { PAGE, Pages, STAND_IN } from './pages.ts';

const HEADING_HEIGHT = 26;
const PAGE_NUMBER_WIDTH = 60;
const CHARACTERS_NAMED = 20;

function drawTitle(pages: Pages, report: Report): void {
  pages.paragraph(report.title, { size: 19, bold: true }, 0);
  pages.paragraph(report.subject, { size: 12, bold: true }, 1);
  pages.paragraph(`As of ${report.asOf} · ${report.method}`, { size: 8.5, colour: PAPER.muted }, 6);
  pages.fill(PAGE.left, pages.y, PAGE.width, 1.2, PAPER.accent);
  pages.y += 8;
  if (report.simulated) drawAlert(pages, SIMULATED_NOTICE);
}

function drawFooters(pages: Pages, { title, subject, asOf, simulated }: Report): void {
  const style = { size: 7, colour: PAPER.muted };
  const { count } = pages.pdf.bufferedPageRange();
  const width = PAGE.width - PAGE_NUMBER_WIDTH;
  const name = [title, subject, asOf, ...(simulated ? ['Simulated data'] : [])].join(' · ');
  for (let page = 0; page < count; page++) {
    pages.pdf.switchToPage(page);
    pages.write(name, PAGE.left, PAGE.footer, width, style);
    pages.write(`Page ${page + 1} of ${count}`, PAGE.left + width, PAGE.footer, PAGE_NUMBER_WIDTH, {
      ...style,
      align: 'right',
    });
  }
}

const missingNotice = (characters: string): Notice => notice('missing-characters', { characters, standIn: STAND_IN });

export const writePdf: Writer = async (report) => {
  const pages = new Pages({
    Title: `${report.title}: ${report.subject}, ${report.asOf}`,
    Creator: 'Cantilever',
    CreationDate: new Date(report.createdAt),
  });
  drawTitle(pages, report);
  for (const { heading, blocks } of pageSections(report)) {
    pages.y += 5;
    pages.reserve(HEADING_HEIGHT + startHeight(blocks[0]));
    pages.paragraph(heading, { size: 11.5, bold: true, colour: PAPER.accent }, 4);
    for (const block of blocks) drawBlock(pages, block);
  }
  const missing = [...pages.missing].slice(0, CHARACTERS_NAMED).join(' ');
  if (missing) drawAlert(pages, describeNotice(missingNotice('some characters of this report')));
  drawFooters(pages, report);
  return { content: await pages.finish(), notices: missing ? [missingNotice(missing)] : [] };
};
