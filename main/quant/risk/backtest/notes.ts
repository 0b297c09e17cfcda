import { toIso, type Day } from '../../../../shared/domain/dates.ts';
import { countOf } from '../../../../shared/domain/format.ts';

/** Warnings of one kind differ only in their dates and counts, and in what follows a colon. */
const kindOf = (warning: string): string => warning.replace(/:.*|[\d,-]+( days?)?/g, '');

/** The warnings of thousands of forecasts, boiled down to one sentence for each kind. */
export class Notes {
  private readonly kinds = new Map<string, { example: string; days: Set<Day> }>();

  add(day: Day, warnings: readonly string[]): void {
    for (const example of warnings) {
      const kind = kindOf(example);
      const note = this.kinds.get(kind) ?? { example, days: new Set<Day>() };
      this.kinds.set(kind, note);
      note.days.add(day);
    }
  }

  sentences(): string[] {
    return [...this.kinds.values()].map(({ example, days }) => {
      const [first] = days;
      const others = days.size > 1 ? ` and ${countOf(days.size - 1, 'later date')}` : '';
      return `As of ${toIso(first!)}${others}: ${example}`;
    });
  }
}
