import { COUNT, formatNumber } from '../../domain/format.ts';
import type { Dates } from '../../domain/notices/definition.ts';
import type { NoticeCode, SubjectsOf } from '../../domain/notices/index.ts';

/** A sentence for each notice of a catalogue. */
export type Wording<Catalogue> = {
  readonly [Code in keyof Catalogue & NoticeCode]: (subjects: SubjectsOf<Code>) => string;
};

export const andMore = (count: number): string => (count > 0 ? ` and ${formatNumber(count, COUNT)} more` : '');

/** `2020-04-20, 2020-04-21, 2020-04-22 and 4 more`. */
export const listDates = ({ first, count }: Dates): string => first.join(', ') + andMore(count - first.length);
