import { z } from 'zod';
import type { ChosenFile } from '../../../shared/domain/references.ts';
import { fileUse, type FileUse } from '../../../shared/domain/reports/evening.ts';
import type { Db } from '../../store/database.ts';
import { findPortfolio, listPortfolios } from '../../store/portfolios.ts';
import { setting } from '../../store/settings.ts';
import type { Context } from '../context.ts';
import { holdsPositions } from '../portfolios/reading.ts';

const MOST_REMEMBERED = 200;

const remembered = setting('evening-files', z.array(z.tuple([z.string(), fileUse])), []);

/** A day's file differs from the last by the date in its name. A lone digit may tell two desks apart. */
const patternOf = (name: string): string => name.toLowerCase().replace(/\d+([-_. ]\d+){2}|\d{4,}/g, '#');

const lettersOf = (text: string): string =>
  ` ${
    text
      .toLowerCase()
      .match(/[\p{L}\p{N}]+/gu)
      ?.join(' ') ?? ''
  } `;

export function rememberFiles(db: Db, uses: readonly (readonly [name: string, use: FileUse])[]): void {
  if (uses.length === 0) return;
  const known = new Map([
    ...remembered.read(db),
    ...uses.map(([name, use]): [string, FileUse] => [patternOf(name), use]),
  ]);
  remembered.write(db, [...known].slice(-MOST_REMEMBERED));
}

/** By what a file of that name was last time, or else by its headings and by the portfolio that its name mentions. */
async function useOf(context: Context, file: ChosenFile): Promise<FileUse> {
  const { db } = context;
  const known = new Map(remembered.read(db)).get(patternOf(file.name));
  if (known && (known.portfolio === undefined || findPortfolio(db, known.portfolio) !== undefined)) return known;
  // The import of prices says best what is wrong with a file that cannot be read at all.
  if (!(await holdsPositions(context, file).catch(() => false))) return { kind: 'prices' };
  const own = listPortfolios(db).filter(({ simulated }) => !simulated);
  const named = own
    .filter(({ name }) => lettersOf(file.name).includes(lettersOf(name)))
    .sort((a, b) => b.name.length - a.name.length);
  const portfolio = named[0] ?? (own.length === 1 ? own[0] : undefined);
  const isTrades = /trade|fill|blotter|deal/i.test(file.name);
  // A list of trades read as positions would close everything else, so a doubtful file is left for the user to place.
  const isDoubtful =
    portfolio?.ledger === 'trades' ? /position|holding/i.test(file.name) : isTrades && portfolio?.count !== 0;
  return {
    kind: isTrades || portfolio?.ledger === 'trades' ? 'trades' : 'positions',
    portfolio: isDoubtful ? undefined : portfolio?.name,
  };
}

export async function recogniseFiles(context: Context, files: readonly ChosenFile[]): Promise<FileUse[]> {
  const uses: FileUse[] = [];
  for (const file of files) uses.push(await useOf(context, file));
  return uses;
}
