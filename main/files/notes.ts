import { countOf } from '../../shared/domain/format.ts';
import type { ImportOptions } from '../../shared/domain/imports/options.ts';
import type { Skipped } from '../../shared/domain/imports/report.ts';

/** A folder can give the same warning for each of a thousand files. */
const MOST_OF_A_KIND = 3;

/** What an import has to tell the user, gathered as it goes. */
export class Notes {
  private readonly counts = new Map<string, number>();
  private readonly kinds = new Map<string, Set<string>>();
  /** The choices that turned out to matter. */
  readonly relevant = new Set<keyof ImportOptions>();

  /** Warnings that differ only in their file share a `kind`. */
  warn(sentence: string, kind = sentence): void {
    this.kinds.set(kind, (this.kinds.get(kind) ?? new Set<string>()).add(sentence));
  }

  skip(reason: string, count = 1): void {
    if (count > 0) this.counts.set(reason, (this.counts.get(reason) ?? 0) + count);
  }

  add(other: Notes): void {
    for (const [kind, sentences] of other.kinds) for (const sentence of sentences) this.warn(sentence, kind);
    for (const choice of other.relevant) this.relevant.add(choice);
    for (const [reason, count] of other.counts) this.skip(reason, count);
  }

  get warnings(): string[] {
    return [...this.kinds.values()].flatMap(([first = '', ...others]) =>
      others.length < MOST_OF_A_KIND ? [first, ...others] : `${first} Likewise for ${countOf(others.length, 'other')}.`,
    );
  }

  get skipped(): Skipped[] {
    return [...this.counts].map(([reason, count]) => ({ count, reason }));
  }
}
