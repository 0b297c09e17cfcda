import { expect } from 'vitest';
import { dateCell } from './files.ts';
import { importBench, lines } from './imports.ts';

// Made-up prices over a roll: the February contract last trades on 2024-01-22.
export const CURVES = [
  '2024-01-22 CLG24 70.5',
  '2024-01-22 CLH24 71.25',
  '2024-01-23 CLH24 72',
  '2024-01-23 CLJ24 72.75',
];
export const [JAN_22, JAN_23] = [dateCell(45313), dateCell(45314)];

export const long = (header, ...names) =>
  lines(
    header,
    `2024-01-22,${names[0]},70.5`,
    `2024-01-22,${names[1]},71.25`,
    `2024-01-23,${names[1]},72`,
    `2024-01-23,${names[2]},72.75`,
  );
export const wide = (...header) => lines(...header, '2024-01-22,70.5,71.25,', '2024-01-23,,72,72.75');
export const nearbys = (header) => lines(header, '2024-01-22,70.5,71.25', '2024-01-23,72,72.75');

/** The body of a test whose rows are a title, the files, and the market if they do not name it. */
export async function givesTheCurves(_, content, market) {
  const bench = importBench();
  await bench.run(content, { market });
  expect(await bench.prices()).toEqual(CURVES);
}
