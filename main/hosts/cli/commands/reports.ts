import { extname } from 'node:path';
import { InvalidArgumentError, Option } from '@commander-js/extra-typings';
import { Failure } from '../../../../shared/errors.ts';
import { REPORT_FORMATS, type ReportFormat } from '../../../../shared/reports/reports.ts';
import { dateArgument, numberArgument } from '../arguments.ts';
import type { Cli, Commands } from '../cli.ts';
import { eveningCommands } from './evening.ts';

const KINDS = ['risk', 'validation', 'calibration'] as const;

function destinationArgument(path: string): { path: string; format: ReportFormat } {
  const format = REPORT_FORMATS.find((known) => extname(path).toLowerCase() === `.${known}`);
  if (!format) throw new InvalidArgumentError('It must end in .pdf, .xlsx or .html.');
  return { path, format };
}

interface Subject {
  readonly run?: number;
  readonly kind?: (typeof KINDS)[number];
  readonly portfolio?: string;
  readonly market?: string;
  readonly asOf?: string;
}

async function runIdOf({ call }: Cli, { run, kind, portfolio, market, asOf }: Subject): Promise<number> {
  if (run !== undefined) return run;
  if (market !== undefined && (kind ?? 'calibration') === 'calibration') {
    return (await call('reports.prepare', { kind: 'calibration', market })).id;
  }
  if (portfolio === undefined || kind === 'calibration') {
    throw new Failure(
      'invalid-request',
      'Give --portfolio for a risk or validation report, --market for a calibration, or --run.',
    );
  }
  const { id } = await call('portfolios.named', { name: portfolio });
  return (await call('reports.prepare', { kind: kind === 'validation' ? 'backtest' : 'risk', portfolioId: id, asOf }))
    .id;
}

export const reportsCommands: Commands = (program, perform) => {
  program
    .command('report')
    .description('write a report, running what it needs')
    .requiredOption('--out <file>', 'a .pdf, .xlsx or .html file', destinationArgument)
    .option('--portfolio <name>', 'the portfolio of a risk or validation report')
    .addOption(new Option('--kind <kind>', 'default: risk, or calibration with --market').choices(KINDS))
    .option('--as-of <date>', 'default: the latest prices', dateArgument)
    .addOption(
      new Option('--market <id>', 'report on this market’s latest calibration').conflicts(['portfolio', 'asOf']),
    )
    .addOption(
      new Option('--run <id>', 'report on a saved run')
        .argParser(numberArgument)
        .conflicts(['portfolio', 'market', 'kind', 'asOf']),
    )
    .action(({ out, ...subject }) =>
      perform(async (cli) => {
        const runId = await runIdOf(cli, subject);
        const { base64, warnings } = await cli.call('reports.write', { runId, format: out.format });
        cli.write(out.path, Buffer.from(base64, 'base64'));
        return { json: { file: out.path, format: out.format, runId, warnings }, text: `Wrote ${out.path}`, warnings };
      }),
    );

  eveningCommands(program, perform);
};
