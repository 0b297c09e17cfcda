import { join } from 'node:path';
import { describePosition } from '../../shared/domain/portfolios/describe.ts';
import { importBench } from './imports.ts';

/** A made-up file in a form that users bring. */
export const casePath = (name: string) => join(import.meta.dirname, 'cases', name);

/** `Short 2 lots CL Dec 25 future at 61`. */
export const told = ({ position }) =>
  describePosition(position) + (position.tradePrice === undefined ? '' : ` at ${position.tradePrice}`);

/** A workspace with crude at 60, corn, copper and gold, and short ways to read positions into it. */
export async function positionBench() {
  const bench = importBench();
  const sample = (name) => bench.file(casePath(name));
  await bench.call('imports.run', { files: [sample('prices/for-positions.csv')] });
  const fileOf = (content, name = 'book.csv') => ({ file: bench.file(bench.write(name, content)) });
  const read = (content, rest = {}) => bench.call('portfolios.preview', { from: fileOf(content), ...rest });
  return { ...bench, sample, fileOf, read };
}
