import { toIso, type Day } from '../../../../shared/domain/dates.ts';
import { isTenor } from '../../../../shared/domain/maturities.ts';
import type { Rates } from '../../../../shared/domain/rates.ts';
import { smileKey, type SurfaceFlag, type SurfaceFlagKind } from '../../../../shared/domain/surfaces.ts';
import { black76 } from '../../pricing/formulas/european.ts';
import { butterflyGaps } from './smile.ts';
import { absurdAmong, dayEndsOf, isOutOfRange, slicesEndingAt, type Slice, type SurfaceHistory } from './surface.ts';

/** A flag with the keys of its smiles. */
export interface FoundFlag extends Omit<SurfaceFlag, 'status'> {
  readonly smiles: readonly string[];
}

/** One smile that looks wrong. `index` counts the history's days. */
interface Suspect extends Pick<SurfaceFlag, 'kind' | 'seen' | 'against'> {
  readonly index: number;
  readonly term: string;
}

/** Volatility leaps and then decays. It does not fall to this share overnight and leap back within a fortnight. */
const [DROP_SHARE, LONGEST_DROP] = [0.75, 10];
/** When one tenor has dropped, another that dips to this share on the same days has the same fault. */
const DIP_SHARE = 0.9;
/** An arbitrage under this share of the premium at the money lies within the bid and offer. */
const BUTTERFLY_SHARE = 0.05;
const CALENDAR_SHARE = 0.9;
/** In a squeeze bids and offers are wide, and the front futures part from the rest, so no arbitrage is flagged. */
const SQUEEZE_VOLATILITY = 0.8;

function* sameDaySuspects(index: number, all: readonly Slice[]): Generator<Suspect> {
  const absurd = absurdAmong(all);
  const tenors = all.filter((slice) => isTenor(slice.term) && !absurd.has(slice));
  const isSqueeze = tenors.some(({ atTheMoney }) => atTheMoney > SQUEEZE_VOLATILITY);
  for (const slice of all) {
    const { term, atTheMoney, volatilities, years } = slice;
    const suspect = (kind: SurfaceFlagKind, seen: number, against: number | null = null): Suspect => ({
      kind,
      index,
      term,
      seen,
      against,
    });
    if (absurd.has(slice)) {
      yield suspect('absurd', volatilities.find(isOutOfRange) ?? atTheMoney, absurd.get(slice)?.atTheMoney);
      continue;
    }
    if (volatilities.length > 2 && volatilities.every((one) => one === volatilities[0]))
      yield suspect('flat', atTheMoney);
    const gaps = isSqueeze ? [] : butterflyGaps(slice.logMoneyness, volatilities, years);
    const dear = gaps.findIndex((gap) => gap > BUTTERFLY_SHARE * black76(1, 1, 1, atTheMoney * Math.sqrt(years)));
    if (dear >= 0) yield suspect('butterfly', volatilities[dear]!);
    // Contracts are left alone: their options are on different futures, and a winter's variance can exceed the spring's.
    const before = isSqueeze ? undefined : tenors[tenors.indexOf(slice) - 1];
    if (before && atTheMoney ** 2 * years < CALENDAR_SHARE * before.atTheMoney ** 2 * before.years) {
      yield suspect('calendar', atTheMoney, before.atTheMoney);
    }
  }
}

/** The runs of days on which a term lies under `share` of both the day before and the day after. */
function dipsOf(term: string, levels: readonly (readonly [index: number, level: number])[], share: number): Suspect[] {
  const dips: Suspect[] = [];
  for (let first = 1; first < levels.length; first++) {
    const before = levels[first - 1]![1];
    let highest = levels[first]![1];
    for (let end = first + 1; end <= first + LONGEST_DROP && end < levels.length && highest < share * before; end++) {
      if (highest < share * levels[end]![1] && levels[end]![1] > DROP_SHARE * before) {
        for (const [index, seen] of levels.slice(first, end))
          dips.push({ kind: 'drop', index, term, seen, against: before });
        first = end;
        break;
      }
      highest = Math.max(highest, levels[end]![1]);
    }
  }
  return dips;
}

function falseDrops(days: readonly (readonly Slice[])[]): Suspect[] {
  const byTerm = new Map<string, [number, number][]>();
  days.forEach((slices, index) => {
    const absurd = absurdAmong(slices);
    for (const { term, atTheMoney } of slices.filter((slice) => !absurd.has(slice))) {
      if (!byTerm.has(term)) byTerm.set(term, []);
      byTerm.get(term)!.push([index, atTheMoney]);
    }
  });
  const dips = (share: number): Suspect[] => [...byTerm].flatMap(([term, levels]) => dipsOf(term, levels, share));
  const drops = dips(DROP_SHARE);
  // The front tenor alone is too noisy to speak for the others.
  const isShared = (dip: Suspect): boolean => drops.filter(({ index }) => index === dip.index).length > 1;
  const isNew = (dip: Suspect): boolean => !drops.some(({ index, term }) => index === dip.index && term === dip.term);
  return [...drops, ...dips(DIP_SHARE).filter((dip) => isShared(dip) && isNew(dip))].sort((a, b) => a.index - b.index);
}

/** Each term's suspects on consecutive days make a run, and runs of one kind on the same days make a flag. */
function gathered(suspects: readonly Suspect[], days: readonly Day[]): FoundFlag[] {
  const runs: Suspect[][] = [];
  const latest = new Map<string, Suspect[]>();
  for (const suspect of suspects) {
    const run = latest.get(suspect.kind + suspect.term);
    if (run?.at(-1)!.index === suspect.index - 1) run.push(suspect);
    else latest.set(suspect.kind + suspect.term, runs[runs.push([suspect]) - 1]!);
  }
  const flags = new Map<string, FoundFlag>();
  for (const run of runs) {
    const { kind, term, seen, against, index } = run[0]!;
    const [from, to] = [toIso(days[index]!), toIso(days[run.at(-1)!.index]!)];
    const id = `surface-${kind}:${from}${from === to ? '' : `:${to}`}`;
    const flag = flags.get(id) ?? { id, kind, from, to, seen, against, terms: [], smiles: [] };
    const smiles = run.map((suspect) => smileKey({ day: days[suspect.index]!, term }));
    flags.set(id, { ...flag, terms: [...flag.terms, term], smiles: [...flag.smiles, ...smiles] });
  }
  return [...flags.values()].sort((a, b) => b.from.localeCompare(a.from));
}

function quotedDays(history: SurfaceHistory, rates: Rates): [Day[], Slice[][]] {
  const ends = dayEndsOf(history);
  return [ends.map((last) => history.smiles[last]!.day), ends.map((last) => slicesEndingAt(history, last, rates))];
}

/** The latest first. */
export function surfaceFlags(history: SurfaceHistory, rates: Rates): FoundFlag[] {
  const [days, slices] = quotedDays(history, rates);
  return gathered([...slices.flatMap((all, index) => [...sameDaySuspects(index, all)]), ...falseDrops(slices)], days);
}

/** Only the false drops, which are the flags that distort scenarios. */
export function dropFlags(history: SurfaceHistory, rates: Rates): FoundFlag[] {
  const [days, slices] = quotedDays(history, rates);
  return gathered(falseDrops(slices), days);
}
