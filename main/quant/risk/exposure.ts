import { toIso, type Day } from '../../../shared/domain/dates.ts';
import type { Position } from '../../../shared/domain/positions.ts';
import type { Progress } from '../../../shared/domain/progress.ts';
import type { RiskMeasures } from '../../../shared/domain/risk/run.ts';
import { BASEL_ES_LEVEL, type RiskSettings } from '../../../shared/domain/risk/settings.ts';
import type { Book } from '../pricing/book.ts';
import { bookOn } from '../pricing/open-book.ts';
import { measuresOfSorted } from './measures.ts';
import { forecast, type Forecast } from './schemes/index.ts';
import type { Past } from './schemes/past.ts';
import { isOpen } from './schemes/scheme.ts';

/** Some positions, opened as a book on one day, with the prices that they are measured against. */
export interface Exposure {
  readonly past: Past;
  readonly positions: readonly Position[];
  readonly book: Book;
}

export function exposureOf(past: Past, positions: readonly Position[], asOf: Day): Exposure {
  return { past, positions, book: bookOn(positions, past.data)(asOf) };
}

/** Other positions in the same currency and, unless another is given, on the same day. */
export function withPositions({ past, book }: Exposure, positions: readonly Position[], asOf = book.asOf): Exposure {
  return { past, positions, book: bookOn(positions, past.data, book.currency)(asOf) };
}

/** The one thing that can befall a book with nothing open. */
function standstill({ asOf, warnings }: Book): Forecast {
  const span = { from: asOf, to: asOf };
  const sources = [{ ...span, scale: 1 }];
  return {
    scenarios: { count: 1, day: asOf, sources, span, warnings: [], at: (target) => () => target.prices.slice() },
    pnl: Float64Array.of(0),
    warnings: [`No position is open on ${toIso(asOf)}, so there is no risk to measure.`, ...warnings],
  };
}

export function forecastOf({ past, book }: Exposure, settings: RiskSettings, progress: Progress): Forecast {
  return isOpen(book) ? forecast(past, book, settings.scheme, settings, progress) : standstill(book);
}

export function riskMeasuresOf(pnl: Float64Array, level: number): RiskMeasures {
  const sorted = pnl.slice().sort();
  return { ...measuresOfSorted(sorted, level), es975: measuresOfSorted(sorted, BASEL_ES_LEVEL).es };
}

export function measure(exposure: Exposure, settings: RiskSettings, progress: Progress): RiskMeasures {
  return riskMeasuresOf(forecastOf(exposure, settings, progress).pnl, settings.level);
}
