import { Command, CommanderError } from '@commander-js/extra-typings';
import { describeProblem, problemOf, type Problem } from '../../../shared/domain/errors.ts';
import { PROGRAM_VERSION } from '../../../shared/domain/version.ts';
import { log, logPath } from '../log.ts';
import { EXIT, type Commands, type Program } from './cli.ts';
import { auditCommands } from './commands/audit.ts';
import { backtestsCommands } from './commands/backtests.ts';
import { importsCommands } from './commands/imports.ts';
import { ledgerCommands } from './commands/ledger.ts';
import { marketsCommands } from './commands/markets.ts';
import { modelsCommands } from './commands/models.ts';
import { officialCommands } from './commands/official.ts';
import { portfoliosCommands } from './commands/portfolios.ts';
import { pricerCommands } from './commands/pricer.ts';
import { reportsCommands } from './commands/reports.ts';
import { riskCommands } from './commands/risk.ts';
import { surfacesCommands } from './commands/surfaces.ts';
import { workspaceCommands } from './commands/workspace.ts';
import { performer, print } from './perform.ts';
import { workstationCommands } from './workstation.ts';

const COMMANDS: readonly Commands[] = [
  workstationCommands,
  importsCommands,
  marketsCommands,
  surfacesCommands,
  portfoliosCommands,
  ledgerCommands,
  officialCommands,
  riskCommands,
  backtestsCommands,
  modelsCommands,
  pricerCommands,
  reportsCommands,
  auditCommands,
  workspaceCommands,
];

function buildProgram(): Program {
  const program = new Command('cantilever')
    .description('An offline risk workstation for commodity desks.')
    .version(PROGRAM_VERSION)
    .option('--workspace <file>', 'the workspace to use')
    .option('--json', 'print one JSON value')
    .configureHelp({ showGlobalOptions: true })
    .showHelpAfterError('Add --help to see the usage.')
    .exitOverride();
  for (const add of COMMANDS) add(program, performer(program));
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
    await buildProgram().parseAsync(withDefaultCommand(args), { from: 'user' });
  } catch (error) {
    if (error instanceof CommanderError && error.exitCode === 0) return;
    const problem = explain(error);
    const status = problem.code === 'invalid-request' ? 'usage' : 'failed';
    print({ json: { error: problem }, text: '', status }, args.includes('--json'));
  }
}
