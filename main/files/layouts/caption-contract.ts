import type { Day } from '../../../shared/domain/dates.ts';
import { builtInMarketCalled } from '../../../shared/domain/markets/built-in.ts';
import { contractLabel, monthContaining, toIsoMonth } from '../../../shared/domain/months.ts';
import { monthOn, parseContractName, readingOn, type ContractName, type NamedMonth } from '../contract-names.ts';
import { parsePeriodName } from '../period-names.ts';
import { Question } from '../question.ts';
import type { SheetReader } from '../sheet-reader.ts';
import { sheetLabel } from '../sheet.ts';

const FULL_DATES =
  /\d{4}[-_.]?\d\d[-_.]?(?!00)\d\d|\d\d?[-_./]\d\d?[-_./]\d{2,4}|(?<![a-z\d])\d\d?[ _-]?[a-z]{3,9}[ _-]?\d{4}|[a-z]{3,9}[ _-]\d\d?,?[ _-]\d{4}/gi;
/** A month this soon after the last price could be that of the download. */
const DOWNLOAD_MONTHS = 2;
const FURTHEST_MONTHS = 120;

/** Much that is in a caption looks like a contract, as `Sheet1` does, so it takes a known symbol or a full ticker. */
function plainName(caption: string, isRoot: (symbol: string) => boolean): ContractName | undefined {
  const whole = parseContractName(caption, isRoot);
  if (whole?.kind === 'month' && whole.yearDigits.length > 1 && (whole.root ?? '').length <= 3) return whole;
  const words = caption.split(/[\s_,.()-]+/).map((word) => parseContractName(word, isRoot));
  return [whole, ...words].find((name) => name?.root !== undefined && isRoot(name.root));
}

/** `Q1-2020` is a product of gas or power. For anything else, it is when the prices are from. */
function periodName(caption: string, { context }: SheetReader): ContractName | undefined {
  const name = parsePeriodName(caption.toUpperCase());
  return builtInMarketCalled(name?.root ?? context.options.market ?? '')?.delivery ? name : undefined;
}

/** Each run of up to three words that could be a contract month. */
function monthsIn(caption: string, isRoot: (symbol: string) => boolean): (ContractName & NamedMonth)[] {
  const words = caption
    .replace(FULL_DATES, ' ')
    .split(/[\s_,.()'-]+/)
    .filter(Boolean);
  const runs = [3, 2, 1].flatMap((length) => words.map((_, start) => words.slice(start, start + length)));
  return runs.flatMap((run) => {
    const text = run.join(' ').replace(/(?<=\b\d{4}) (?=\d\d$)/, '-');
    const name = parseContractName(text, isRoot);
    if (name?.kind !== 'month' || name.yearDigits.length < 2) return [];
    const isSymbol = name.root === undefined || isRoot(name.root) || (run.length === 1 && name.root.length <= 3);
    return isSymbol ? name : [];
  });
}

/**
 * The contract or nearby that a sheet's name, its titles or its file's name gives. A month among other words is a
 * contract if it is later than the prices, since it cannot then be the period that they cover.
 */
export function captionContract(reader: SheetReader, lastDay: () => Day): ContractName | undefined {
  const { isRoot } = reader.context;
  const captions = reader.captions();
  const named = captions
    .map((caption) => periodName(caption, reader) ?? plainName(caption, isRoot))
    .find((name) => name !== undefined);
  const candidates = named ? [] : captions.flatMap((caption) => monthsIn(caption, isRoot));
  if (candidates.length === 0) return named;
  const day = lastDay();
  const sheet = sheetLabel(reader.sheet);
  for (const candidate of candidates) {
    const name = readingOn(candidate, day);
    const month = name.kind === 'month' ? monthOn(name, day) : NaN;
    const ahead = month - monthContaining(day);
    if (!(ahead >= (name.root && !isRoot(name.root) ? 0 : 1) && ahead <= FURTHEST_MONTHS)) continue;
    if (name.root === undefined && ahead <= DOWNLOAD_MONTHS) {
      const message = `The name or title of ${sheet} speaks of ${contractLabel(month)}, which may be its contract.`;
      throw new Question('contract', message, `Say which it is, with --contract ${toIsoMonth(month)} or --contract 1.`);
    }
    reader.notes.warn('contract-from-title', { sheet, month: toIsoMonth(month) });
    return name;
  }
  return undefined;
}
