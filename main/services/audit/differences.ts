import type { Difference, FigurePair } from '../../../shared/domain/audit/findings.ts';
import { countOf } from '../../../shared/domain/format.ts';
import type { Figure } from '../../../shared/domain/runs.ts';
import { placeOf } from '../../../shared/domain/validation.ts';

export type Finding = Omit<Difference, 'area'>;

/** On one machine the figures are identical. This allows for the last digits of another's arithmetic. */
export const TOLERANCE = 1e-9;

const MOST_PER_AREA = 50;

const isContainer = (value: unknown): value is Record<string, unknown> => typeof value === 'object' && value !== null;
const isPlainList = (value: unknown): boolean =>
  Array.isArray(value) && value.every((item) => typeof item === 'string');

function shown(value: unknown): string | null {
  if (value === undefined || value === null) return null;
  if (!isContainer(value)) return typeof value === 'string' ? value : JSON.stringify(value);
  const parts = Object.entries(value).flatMap(([key, part]) => {
    const text = shown(part);
    return text === null ? [] : Array.isArray(value) ? text : `${placeOf([key])} ${text}`;
  });
  return parts.join(', ') || null;
}

/** Where two JSON values differ. Numbers count as equal within `tolerance`, relative to their size or to 1. */
export function* valueFindings(
  first: unknown,
  second: unknown,
  tolerance = 0,
  path: PropertyKey[] = [],
): Generator<Finding> {
  if (typeof first === 'number' && typeof second === 'number') {
    if (Math.abs(first - second) <= tolerance * Math.max(Math.abs(first), 1)) return;
  } else if (isContainer(first) && isContainer(second) && !(isPlainList(first) && isPlainList(second))) {
    for (const key of new Set([...Object.keys(first), ...Object.keys(second)])) {
      yield* valueFindings(first[key], second[key], tolerance, [...path, Array.isArray(first) ? Number(key) : key]);
    }
    return;
  }
  if (shown(first) !== shown(second)) yield { item: placeOf(path), first: shown(first), second: shown(second) };
}

/** The first findings of an area, and a count of the rest. */
export function inArea(area: Difference['area'], findings: Iterable<Finding>): Difference[] {
  const listed: Difference[] = [];
  let count = 0;
  for (const finding of findings) if (++count <= MOST_PER_AREA) listed.push({ area, ...finding });
  const rest = count - listed.length;
  return rest > 0
    ? [...listed, { area, item: `and ${countOf(rest, 'more difference')}`, first: '', second: '' }]
    : listed;
}

/** Figures are paired only when they measure the same thing in the same unit: 99% VaR is not 95% VaR. */
export function pairFigures(first: readonly Figure[], second: readonly Figure[]): FigurePair[] {
  const nameOf = ({ label, format }: Figure): string => `${label} ${format.currency ?? ''}`;
  const valueIn = (figures: readonly Figure[], name: string): number | null =>
    figures.find((figure) => nameOf(figure) === name)?.value ?? null;
  const all = new Map([...first, ...second].map((figure) => [nameOf(figure), figure]));
  return [...all].map(([name, { label, format }]) => ({
    label,
    format,
    first: valueIn(first, name),
    second: valueIn(second, name),
  }));
}
