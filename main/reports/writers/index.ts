import type { ReportFormat } from '../../../shared/domain/reports/reports.ts';
import type { Report } from '../document.ts';
import { writeHtml } from './html.ts';
import type { Writer, Written } from './paper.ts';

/** Libraries and fonts are loaded when first needed, since they would slow every other command. */
const WRITERS: Readonly<Record<ReportFormat, () => Promise<Writer>>> = {
  pdf: async () => (await import('./pdf/index.ts')).writePdf,
  xlsx: async () => (await import('./workbook.ts')).writeWorkbook,
  html: () => Promise.resolve(writeHtml),
};

export async function writeReport(report: Report, format: ReportFormat): Promise<Written> {
  const write = await WRITERS[format]();
  return write(report);
}
