import type { ImportOptions } from '../../shared/domain/imports/options.ts';
import type { Skipped } from '../../shared/domain/imports/report.ts';
import { notice, type Notice, type NoticeCode, type SubjectsOf } from '../../shared/domain/notices/index.ts';

/** A folder can give the same notice for each of a thousand files. */
const MOST_OF_A_KIND = 3;

/** What an import has to tell the user, gathered as it goes. */
export class Notes {
  private readonly counts = new Map<string, number>();
  private readonly kinds = new Map<string, Map<string, Notice>>();
  /** The choices that turned out to matter. */
  readonly relevant = new Set<keyof ImportOptions>();

  warn<Code extends NoticeCode>(code: Code, subjects: SubjectsOf<Code>): void {
    this.keep(notice(code, subjects));
  }

  /** Notices about files are of one kind, unless they are about different markets. */
  private keep(one: Notice): void {
    const kind = one.code + ('market' in one ? one.market : '');
    this.kinds.set(kind, (this.kinds.get(kind) ?? new Map<string, Notice>()).set(JSON.stringify(one), one));
  }

  skip(reason: string, count = 1): void {
    if (count > 0) this.counts.set(reason, (this.counts.get(reason) ?? 0) + count);
  }

  add(other: Notes): void {
    for (const kind of other.kinds.values()) for (const one of kind.values()) this.keep(one);
    for (const choice of other.relevant) this.relevant.add(choice);
    for (const [reason, count] of other.counts) this.skip(reason, count);
  }

  get notices(): Notice[] {
    return [...this.kinds.values()].flatMap((kind) => {
      const all = [...kind.values()];
      return all.length <= MOST_OF_A_KIND ? all : all.slice(0, 1).map((one) => ({ ...one, likewise: all.length - 1 }));
    });
  }

  get skipped(): Skipped[] {
    return [...this.counts].map(([reason, count]) => ({ count, reason }));
  }
}
