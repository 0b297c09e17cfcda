import { required } from '../../domain/errors.ts';
import { countOf } from '../../domain/format.ts';
import { groupedBy } from '../../domain/grouped-by.ts';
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

/** Where on the Market data screen a notice's flags are dealt with. */
export function flagsOf(notice: Notice): { market: string; tab: string; pointer: string } | undefined {
  if (notice.code === 'open-flags' || notice.code === 'stressed-window-flags')
    return { market: notice.market, tab: 'quality', pointer: 'See Market data, Quality.' };
  if (notice.code === 'surface-drops' || notice.code === 'absurd-smiles')
    return { market: notice.market, tab: 'volatility', pointer: 'See Market data, Volatility.' };
  return undefined;
}

/**
 * The market, if the notice is of old flags or small gaps in its history. Real data always has some, and they read the
 * same day after day. A suspect price that the day depends on has a notice of its own, which blocks.
 */
export function blemishedMarket(notice: Notice): string | undefined {
  if (notice.code === 'volatility-stand-in') return notice.count < notice.of / 10 ? notice.market : undefined;
  if (notice.code === 'stale-surface') return notice.recurs && notice.market;
  return notice.code === 'absurd-smiles' ? undefined : flagsOf(notice)?.market;
}

/** A notice as it is shown, with the other markets that it stands for. */
export type Gathered = Notice & { readonly alsoIn?: readonly string[] };

/** One that blocks, or that offers an action on its market, keeps a line of its own. */
function likenessOf(notice: Notice): string | Notice {
  const isOwn = notice.severity === 'blocks' || notice.code === 'proxy-suggested' || flagsOf(notice) !== undefined;
  return 'market' in notice && !isOwn ? JSON.stringify({ ...notice, market: null }) : notice;
}

/** Notices that differ only in their market become one, so that a desk with many markets still sees the others. */
export function gathered(notices: readonly Notice[]): Gathered[] {
  return [...groupedBy(notices, likenessOf).values()].map(([first, ...others]) => ({
    ...required(first),
    alsoIn: others.flatMap((other) => ('market' in other ? other.market : [])),
  }));
}

/** Without the pointer to the flags, which a screen draws as a link. */
export function statementOf(notice: Gathered): string {
  const { about, recurs, likewise, alsoIn = [] } = notice;
  const later = recurs && recurs.count > 1 ? ` and ${countOf(recurs.count - 1, 'later date')}` : '';
  const others = likewise ? countOf(likewise, 'other') : alsoIn.join(', ');
  const words = wordAs(notice.code, notice) + (others && ` Likewise for ${others}.`);
  return [about, recurs && `As of ${recurs.from}${later}`, words].filter(Boolean).join(': ');
}

export function describeNotice(notice: Gathered): string {
  return [statementOf(notice), flagsOf(notice)?.pointer].filter(Boolean).join(' ');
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
