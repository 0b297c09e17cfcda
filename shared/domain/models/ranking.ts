import type { SavedCalibration } from './calibration.ts';

/** Where a calibration stands among those that explain the same observations. */
interface Standing {
  /** `A`, `B`…, or empty when all the likelihoods compare. */
  readonly set: string;
  readonly rank: number;
  readonly of: number;
  /** Above the least in the set. */
  readonly excessAic: number;
  readonly excessBic: number;
}

export interface Ranked {
  readonly run: SavedCalibration;
  /** Null for a model with no likelihood. */
  readonly standing: Standing | null;
}

/** Equivalent models reach one likelihood only to within the search's tolerance, and share a rank. */
const TIE = 0.05;
const LETTERS = 26;

function setName(index: number): string {
  return (
    (index >= LETTERS ? setName(Math.floor(index / LETTERS) - 1) : '') + String.fromCharCode(65 + (index % LETTERS))
  );
}

/**
 * By BIC within each set of like observations, then the rest by pricing error. The set with the most to compare comes
 * first, and of equal sets the newest, so that a set has the same letter wherever the same runs are listed.
 */
export function ranking(runs: readonly SavedCalibration[]): Ranked[] {
  const scored = [...runs]
    .sort((a, b) => b.id - a.id)
    .flatMap((run) => (run.result.likelihood ? [{ run, ...run.result.likelihood }] : []));
  const sets = [...new Set(scored.map(({ observations }) => observations))]
    .map((set) => scored.filter(({ observations }) => observations === set).sort((a, b) => a.bic - b.bic))
    .sort((a, b) => b.length - a.length);
  const ranked = sets.flatMap((members, index) => {
    return members.map(({ run, aic, bic }) => ({
      run,
      standing: {
        set: sets.length > 1 ? setName(index) : '',
        rank: 1 + members.filter((other) => other.bic < bic - TIE).length,
        of: members.length,
        excessAic: aic - Math.min(...members.map((other) => other.aic)),
        excessBic: bic - Math.min(...members.map((other) => other.bic)),
      },
    }));
  });
  const others = runs
    .filter(({ result }) => !result.likelihood)
    .sort((a, b) => a.result.inSample.relative - b.result.inSample.relative);
  return [...ranked, ...others.map((run) => ({ run, standing: null }))];
}

export function standingText({ set, rank, of }: Standing): string {
  return `${rank} of ${of}${set && ` in set ${set}`}`;
}
