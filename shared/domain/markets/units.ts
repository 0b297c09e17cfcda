/** Each unit's kind, and its size in the first unit of that kind. Mass and volume convert only by a commodity's density. */
const UNITS = new Map<string, readonly [kind: string, size: number]>(
  Object.entries({
    gj: ['energy', 1],
    mwh: ['energy', 3.6],
    kwh: ['energy', 0.0036],
    gwh: ['energy', 3600],
    mmbtu: ['energy', 1.05505585262],
    dth: ['energy', 1.05505585262],
    therm: ['energy', 0.105505585262],
    gal: ['volume', 1],
    bbl: ['volume', 42],
    kg: ['mass', 1],
    t: ['mass', 1000],
    lb: ['mass', 0.45359237],
    'short ton': ['mass', 907.18474],
  } as const),
);

/** How many of `to` make one of `from`. Undefined where they do not measure the same thing. */
export function unitsPer(from: string, to: string): number | undefined {
  const [one, other] = [from, to].map((unit) => UNITS.get(unit.toLowerCase()));
  if (from.toLowerCase() === to.toLowerCase()) return 1;
  return one && one[0] === other?.[0] ? one[1] / other[1] : undefined;
}
