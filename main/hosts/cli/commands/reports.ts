import { extname } from 'node:path';
import { InvalidArgumentError, Option } from '@commander-js/extra-typings';
import { Failure } from '../../../../shared/domain/errors.ts';
import { REPORT_FORMATS, type ReportFormat } from '../../../../shared/domain/reports/reports.ts';
import type { RunHeader } from '../../../../shared/domain/runs.ts';
import { dateArgument, numberArgument } from '../arguments.ts';
import type { Cli, Commands, Output } from '../cli.ts';
import { eveningCommands } from './evening.ts';
import { dated, portfolioIdOf } from './portfolio-flags.ts';

const KINDS = ['risk', 'validation', 'calibration'] as const;

interface Destination {
  readonly path: string;
  readonly format: ReportFormat;
}

function destinationArgument(path: string): Destination {
  const format = REPORT_FORMATS.find((known) => extname(path).toLowerCase() === `.${known}`);
  if (!format) throw new InvalidArgumentError('It must end in .pdf, .xlsx or .html.');
  return { path, format };
}

interface Subject {
  readonly kind?: (typeof KINDS)[number];
  readonly portfolio?: string;
  readonly market?: string;
  readonly asOf?: string;
  readonly recompute?: boolean;
}

async function preparedRun(cli: Cli, { kind, portfolio, market, asOf, recompute }: Subject): Promise<RunHeader> {
  if (market !== undefined && (kind ?? 'calibration') === 'calibration') {
    return cli.call('reports.prepare', { kind: 'calibration', market });
  }
  if (portfolio === undefined || kind === 'calibration') {
    throw new Failure(
      'invalid-request',
      'Give --portfolio for a risk or validation report, --market for a calibration, or --run.',
    );
  }
  const portfolioId = await portfolioIdOf(cli, portfolio);
  return cli.call('reports.prepare', {
    kind: kind === 'validation' ? 'backtest' : 'risk',
    portfolioId,
    asOf,
    recompute,
  });
}

async function written(cli: Cli, runId: number, { path, format }: Destination): Promise<Output> {
  const { base64, notices } = await cli.call('reports.write', { runId, format });
  cli.write(path, Buffer.from(base64, 'base64'));
  return { json: { file: path, format, runId, notices }, text: `Wrote ${path}`, notices };
}

export const reportsCommands: Commands = (program, perform) => {
  program
    .command('report')
    .description('write a report, running what it needs')
    .requiredOption('--out <file>', 'a .pdf, .xlsx or .html file', destinationArgument)
    .option('--portfolio <name>', 'the portfolio of a risk or validation report')
    .addOption(new Option('--kind <kind>', 'default: risk, or calibration with --market').choices(KINDS))
    .option(
      '--as-of <date>',
      'default: the latest prices; a past official day is given as it was reported',
      dateArgument,
    )
    .option('--recompute', 'measure a past official day afresh')
    .addOption(
      new Option('--market <id>', 'report on this market’s latest calibration').conflicts(['portfolio', 'asOf']),
    )
    .addOption(
      new Option('--run <id>', 'report on a saved run')
        .argParser(numberArgument)
        .conflicts(['portfolio', 'market', 'kind', 'asOf']),
    )
    .action(({ out, run, ...subject }) =>
      perform(async (cli) => {
        if (run !== undefined) return written(cli, run, out);
        const prepared = await preparedRun(cli, subject);
        const output = await written(cli, prepared.id, out);
        return prepared.kind === 'risk' ? dated(cli, subject.asOf, prepared, output) : output;
      }),
    );

  eveningCommands(program, perform);
};
