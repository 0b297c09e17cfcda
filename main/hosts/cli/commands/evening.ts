import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { InvalidArgumentError } from '@commander-js/extra-typings';
import { describeProblem, Failure, problemOf } from '../../../../shared/domain/errors.ts';
import { EVENING_FORMATS, figuresOf, isBreached, isProvisional } from '../../../../shared/domain/reports/evening.ts';
import type { Evening, EveningPortfolio, EveningRequest } from '../../../../shared/domain/reports/evening.ts';
import { REPORT_FORMATS, type ReportFormat } from '../../../../shared/domain/reports/reports.ts';
import { FIGURE_COLUMNS, STATUS_COLUMN } from '../../../../shared/views/reports/tables.ts';
import { dateArgument, listArgument } from '../arguments.ts';
import type { Cli, Commands, Output } from '../cli.ts';
import { paragraphs, textTable } from '../text.ts';

function formatsArgument(text: string): ReportFormat[] {
  const named = listArgument(text.toLowerCase());
  const formats = REPORT_FORMATS.filter((format) => named.includes(format));
  if (formats.length < new Set(named).size)
    throw new InvalidArgumentError(`The formats are ${REPORT_FORMATS.join(', ')}.`);
  return formats;
}

function pricesOf(text: string): { market?: string; path: string } {
  const [, market, path = text] = /^([\w-]+)=(.+)$/.exec(text) ?? [];
  return { market, path };
}

/** Split at the last sign, since a portfolio's name may hold one. */
function positionsOf(flag: string, text: string): { portfolio: string; path: string } {
  const [, portfolio, path] = /^(.+)=(.+)$/.exec(text) ?? [];
  if (portfolio && path) return { portfolio, path };
  throw new Failure('invalid-request', `${flag} ${text} names no portfolio.`, `Write it as ${flag} NAME=FILE.`);
}

function makeFolder(folder: string): void {
  try {
    mkdirSync(folder, { recursive: true });
  } catch (error) {
    throw new Failure('storage', `Cannot make the folder ${folder} (${(error as NodeJS.ErrnoException).code}).`);
  }
}

/** A file that cannot be written, as when yesterday's copy is open in Excel, must not hold up the others. */
function saveReports(
  { write }: Cli,
  folder: string,
  portfolio: EveningPortfolio,
): { files: string[]; unwritten: string[] } {
  const [files, unwritten]: [string[], string[]] = [[], []];
  for (const { name, base64 } of figuresOf(portfolio)?.files ?? []) {
    try {
      write(join(folder, name), Buffer.from(base64, 'base64'));
      files.push(join(folder, name));
    } catch (error) {
      unwritten.push(problemOf(error).message);
    }
  }
  return { files, unwritten };
}

/** What to do about each provisional day. The notices have said what is wrong. */
function remedies({ portfolios, notices }: Evening): string[] {
  const flags = notices.flatMap((one) =>
    one.code === 'suspect-price' ? `\`quality --market ${one.market} --exclude ${one.flag}\`` : [],
  );
  const mend = flags[0] ? `Import the right price or leave it out with ${flags[0]}` : 'Mend the price or trade';
  return portfolios.filter(isProvisional).map((portfolio) => {
    const day = figuresOf(portfolio)?.run.asOf ?? '';
    return `${portfolio.name}: ${day} is provisional. ${mend}, and run this again; or accept the day with \`days accept --portfolio "${portfolio.name}" --as-of ${day} --comment WHY\`.`;
  });
}

function finish(cli: Cli, folder: string, evening: Evening, strict = false): Output {
  const { imports, portfolios, notices } = evening;
  const saved = portfolios.map((portfolio) => {
    const { name, outcome } = portfolio;
    const { files, unwritten } = saveReports(cli, folder, portfolio);
    const errors = outcome.ok ? unwritten : [describeProblem(outcome.problem)];
    return {
      name,
      ...figuresOf(portfolio),
      breached: isBreached(portfolio),
      provisional: isProvisional(portfolio),
      files,
      errors,
    };
  });
  const errors = saved.flatMap(({ name, errors: own }) => own.map((error) => `${name} failed: ${error}`));
  return {
    json: { imports, portfolios: saved, notices },
    text: paragraphs(
      imports.join('\n'),
      textTable([...FIGURE_COLUMNS, STATUS_COLUMN], portfolios),
      saved.flatMap(({ files }) => files.map((path) => `Wrote ${path}`)).join('\n'),
    ),
    notices,
    warnings: [...remedies(evening), ...errors],
    // A failure outranks a breach: some limits have then gone unchecked.
    status:
      errors.length > 0 || (strict && portfolios.some(isProvisional))
        ? 'failed'
        : portfolios.some(isBreached)
          ? 'breach'
          : 'done',
  };
}

export const eveningCommands: Commands = (program, perform) => {
  program
    .command('evening')
    .description('import the day’s files, make the day official and write the reports; safe to repeat')
    .option('--prices <file...>', 'price files, each as FILE or MARKET=FILE')
    .option('--positions <name=file...>', 'position files, each what a portfolio held from the day on')
    .option('--trades <name=file...>', 'files of trades, each for a portfolio')
    .option('--reason <text>', 'why a day that is official already is run again')
    .option('--strict', 'fail if a day is provisional')
    .option('--portfolio <name...>', 'the portfolios to report on (default: all)')
    .option('--as-of <date>', 'the day that the prices must reach (default: the latest)', dateArgument)
    .option('--out <folder>', 'where the reports go', '.')
    .option(
      '--format <list>',
      `some of ${REPORT_FORMATS.join(',')} (default: ${EVENING_FORMATS.join(',')})`,
      formatsArgument,
    )
    .action(({ prices = [], positions = [], trades = [], portfolio, asOf, out, format, reason, strict }) =>
      perform(async (cli) => {
        const filesOf = (flag: string, given: readonly string[]): EveningRequest['positions'] =>
          given
            .map((text) => positionsOf(flag, text))
            .map(({ path, ...named }) => ({ ...named, file: cli.file(path) }));
        const request = {
          prices: prices.map(pricesOf).map(({ market, path }) => ({ market, file: cli.file(path) })),
          positions: filesOf('--positions', positions),
          trades: filesOf('--trades', trades),
          reason,
          portfolios: portfolio,
          asOf,
          formats: format,
        };
        makeFolder(out);
        return finish(cli, out, await cli.call('evening.run', request), strict);
      }),
    );
};
