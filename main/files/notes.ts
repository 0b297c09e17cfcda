import type { ImportOptions } from '../../shared/imports/options.ts';
import type { Skipped } from '../../shared/imports/report.ts';

/** What an import has to tell the user, gathered as it goes. */
export class Notes {
  private readonly counts = new Map<string, number>();
  readonly warnings = new Set<string>();
  /** The choices that turned out to matter. */
  readonly relevant = new Set<keyof ImportOptions>();

  warn(sentence: string): void {
    this.warnings.add(sentence);
  }

  skip(reason: string, count = 1): void {
    if (count > 0) this.counts.set(reason, (this.counts.get(reason) ?? 0) + count);
  }

  add(other: Notes): void {
    for (const warning of other.warnings) this.warn(warning);
    for (const choice of other.relevant) this.relevant.add(choice);
    for (const [reason, count] of other.counts) this.skip(reason, count);
  }

  get skipped(): Skipped[] {
    return [...this.counts].map(([reason, count]) => ({ count, reason }));
  }
}
