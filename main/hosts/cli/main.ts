import { Command, CommanderError } from '@commander-js/extra-typings';
import { describeProblem, problemOf, type Problem } from '../../../shared/domain/errors.ts';
import { PROGRAM_VERSION } from '../../../shared/domain/version.ts';
import { log, logPath } from '../log.ts';
import { EXIT, type Commands, type Program } from './cli.ts';
import { performer, print } from './perform.ts';

/** In the order of the help. Only the group that holds the command in hand is loaded, so that it starts soon. */
export const GROUPS: readonly [names: string, load: () => Promise<Commands>][] = [
  ['open serve', async () => (await import('./workstation.ts')).workstationCommands],
  ['import imports history mappings', async () => (await import('./commands/imports.ts')).importsCommands],
  ['markets rates quality', async () => (await import('./commands/markets.ts')).marketsCommands],
  ['volatility', async () => (await import('./commands/surfaces.ts')).surfacesCommands],
  ['portfolio value greeks', async () => (await import('./commands/portfolios.ts')).portfoliosCommands],
  ['trades pnl', async () => (await import('./commands/ledger.ts')).ledgerCommands],
  ['days breaches', async () => (await import('./commands/official.ts')).officialCommands],
  ['var explain what-if hedge stress limits', async () => (await import('./commands/risk.ts')).riskCommands],
  ['backtest', async () => (await import('./commands/backtests.ts')).backtestsCommands],
  ['calibrate models', async () => (await import('./commands/models.ts')).modelsCommands],
  ['price project', async () => (await import('./commands/pricer.ts')).pricerCommands],
  ['report evening', async () => (await import('./commands/reports.ts')).reportsCommands],
  ['runs', async () => (await import('./commands/audit.ts')).auditCommands],
  ['workspace', async () => (await import('./commands/workspace.ts')).workspaceCommands],
];

async function buildProgram([command = '']: readonly string[]): Promise<Program> {
  const program = new Command('cantilever')
    .description('An offline risk workstation for commodity desks.')
    .version(PROGRAM_VERSION)
    .option('--workspace <file>', 'the workspace to use')
    .option('--json', 'print one JSON value')
    .configureHelp({ showGlobalOptions: true })
    .showHelpAfterError('Add --help to see the usage.')
    .exitOverride();
  const own = GROUPS.filter(([names]) => names.split(' ').includes(command));
  for (const [, load] of own.length > 0 ? own : GROUPS) (await load())(program, performer(program));
  return program;
}

/** Commander's own default command would also swallow a mistyped one. */
function withDefaultCommand(args: readonly string[]): readonly string[] {
  const isBare = args.every((arg, i) => /^--(json|workspace(=.*)?)$/.test(arg) || args[i - 1] === '--workspace');
  return isBare ? ['open', ...args] : args;
}

/** Explains an error on standard error, where Commander has already explained its own. */
function explain(error: unknown): Problem {
  if (error instanceof CommanderError)
    return { code: 'invalid-request', message: error.message.replace(/^error: /, '') };
  const problem = problemOf(error);
  console.error(`Error: ${describeProblem(problem)}`);
  if (problem.code === 'internal') {
    log(error instanceof Error ? (error.stack ?? error.message) : problem.message);
    console.error(`The log file is ${logPath()}`);
  }
  return problem;
}

export async function main(args: readonly string[]): Promise<void> {
  // A reader that has seen enough, such as `head`, closes the pipe.
  process.stdout.on('error', (error: NodeJS.ErrnoException) =>
    process.exit(error.code === 'EPIPE' ? undefined : EXIT.failed),
  );
  try {
    const given = withDefaultCommand(args);
    await (await buildProgram(given)).parseAsync(given, { from: 'user' });
  } catch (error) {
    if (error instanceof CommanderError && error.exitCode === 0) return;
    const problem = explain(error);
    const status = problem.code === 'invalid-request' ? 'usage' : 'failed';
    print({ json: { error: problem }, text: '', status }, args.includes('--json'));
  }
}
