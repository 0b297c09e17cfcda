import { countOf } from '../../domain/format.ts';
import type { Notice, NoticeCode, SubjectsOf } from '../../domain/notices/index.ts';
import { CONTRACT_WORDING } from './contracts.ts';
import { DATA_WORDING } from './data.ts';
import { IMPORT_WORDING } from './imports.ts';
import { MODEL_WORDING } from './models.ts';
import { PRICING_WORDING } from './pricing.ts';
import { RECORD_WORDING } from './record.ts';
import { RISK_WORDING } from './risk.ts';
import { SURFACE_WORDING } from './surfaces.ts';
import type { Wording } from './wording.ts';

const WORDING: Wording<Record<NoticeCode, unknown>> = {
  ...CONTRACT_WORDING,
  ...DATA_WORDING,
  ...IMPORT_WORDING,
  ...MODEL_WORDING,
  ...PRICING_WORDING,
  ...RECORD_WORDING,
  ...RISK_WORDING,
  ...SURFACE_WORDING,
};

const wordAs = <Code extends NoticeCode>(code: Code, subjects: SubjectsOf<Code>): string => WORDING[code](subjects);

export const SEE_QUALITY = 'See Market data, Quality.';

/** The market under whose quality flags a notice is dealt with. */
export const flaggedMarket = (notice: Notice): string | undefined =>
  notice.code === 'open-flags' || notice.code === 'stressed-window-flags' ? notice.market : undefined;

/** Without the pointer to the flags, which a screen draws as a link. */
export function statementOf(notice: Notice): string {
  const { about, recurs, likewise } = notice;
  const later = recurs && recurs.count > 1 ? ` and ${countOf(recurs.count - 1, 'later date')}` : '';
  const words = wordAs(notice.code, notice) + (likewise ? ` Likewise for ${countOf(likewise, 'other')}.` : '');
  return [about, recurs && `As of ${recurs.from}${later}`, words].filter(Boolean).join(': ');
}

export function describeNotice(notice: Notice): string {
  return flaggedMarket(notice) === undefined ? statementOf(notice) : `${statementOf(notice)} ${SEE_QUALITY}`;
}

/**
 * Programs read sentences too. Throughout a result, this puts `warnings` beside each list of `notices`, in the same
 * order, and likewise `dataWarnings` and `warning`.
 */
export function addWarnings<Result>(result: Result): Result {
  if (typeof result !== 'object' || result === null || ArrayBuffer.isView(result)) return result;
  if (Array.isArray(result)) {
    if (typeof result[0] === 'object') result.forEach(addWarnings);
    return result;
  }
  Object.values(result).forEach(addWarnings);
  const { notices, dataNotices, notice } = result as {
    notices?: Notice[];
    dataNotices?: Notice[];
    notice?: Notice | null;
  };
  if (notices) Object.assign(result, { warnings: notices.map(describeNotice) });
  if (dataNotices) Object.assign(result, { dataWarnings: dataNotices.map(describeNotice) });
  if (notice !== undefined) Object.assign(result, { warning: notice && describeNotice(notice) });
  return result;
}
