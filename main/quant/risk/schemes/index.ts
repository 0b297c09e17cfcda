import { toIso } from '../../../../shared/domain/dates.ts';
import { Failure } from '../../../../shared/domain/errors.ts';
import { noProgress, partOf, type Progress } from '../../../../shared/domain/progress.ts';
import { SCHEMES, type SchemeId, type SchemeSettings } from '../../../../shared/domain/schemes.ts';
import type { Book } from '../../pricing/book.ts';
import { calibratedScheme } from './calibrated.ts';
import { filteredSimulation } from './filtered.ts';
import { historicalSimulation } from './historical.ts';
import { meanRevertingScheme } from './mean-reverting.ts';
import { normalShocks } from './normal-shocks.ts';
import type { Past } from './past.ts';
import { quadraticScheme } from './quadratic.ts';
import { isOpen, type Scenarios, type Scheme } from './scheme.ts';
import { pastShocks } from './shocks.ts';

const REGISTRY: Readonly<Record<SchemeId, Scheme>> = {
  FHS: filteredSimulation,
  EP250: quadraticScheme(pastShocks),
  ND250: quadraticScheme(normalShocks),
  MRGN: meanRevertingScheme(normalShocks),
  MRGEP: meanRevertingScheme(pastShocks),
  HS250: historicalSimulation,
  MODEL: calibratedScheme,
};

export interface Forecast {
  readonly scenarios: Scenarios;
  /** The book's P&L in each scenario. */
  readonly pnl: Float64Array;
  /** Those of the book, of its revaluation over the horizon, and of the scenarios. */
  readonly warnings: readonly string[];
}

/** The P&L of any book in the scenarios' markets, in each of them, by full revaluation. */
export function revalue(book: Book, scenarios: Scenarios, progress: Progress = noProgress): Float64Array {
  const pricesIn = scenarios.at(book);
  return book.pnlInEach(scenarios, scenarios.count, (scenario) => {
    if (scenario % 32 === 0) progress(scenario / scenarios.count);
    return pricesIn(scenario);
  });
}

/** A scheme's scenarios for a book, from the prices known on its as-of date, and the book's P&L in each. */
export function forecast(
  past: Past,
  book: Book,
  scheme: SchemeId,
  settings: SchemeSettings,
  progress: Progress = noProgress,
): Forecast {
  if (!isOpen(book)) {
    throw new Failure(
      'insufficient-data',
      `The portfolio has no open position on ${toIso(book.asOf)}, so it has no risk to measure.`,
      'Add a position, or choose a date on which one is open.',
    );
  }
  const scenarios = REGISTRY[scheme]({
    past,
    book,
    settings: { ...settings, window: settings.window ?? SCHEMES[scheme].window },
    progress: partOf(progress, 0, 0.5),
  });
  const warnings = [...book.warnings, book.caveatFor(scenarios.day) ?? [], ...scenarios.warnings].flat();
  return { scenarios, pnl: revalue(book, scenarios, partOf(progress, 0.5, 1)), warnings };
}
