import type { ReportFormat } from '../../../shared/domain/reports/reports.ts';
import type { Report } from '../document.ts';
import type { Writer, Written } from './paper.ts';

/** Each is loaded when it is first needed, since their libraries and fonts would slow every other command. */
const WRITERS: Readonly<Record<ReportFormat, () => Promise<Writer>>> = {
  pdf: async () => (await import('./pdf/index.ts')).writePdf,
  xlsx: async () => (await import('./workbook.ts')).writeWorkbook,
  html: async () => (await import('./html.ts')).writeHtml,
};

export async function writeReport(report: Report, format: ReportFormat): Promise<Written> {
  const write = await WRITERS[format]();
  return write(report);
}
