import { Option } from '@commander-js/extra-typings';
import { countOf } from '../../../../shared/domain/format.ts';
import { RUN_KINDS } from '../../../../shared/domain/runs.ts';
import {
  differenceColumns,
  figureFacts,
  figurePairColumns,
  recordOf,
  RUN_COLUMNS,
  verdictOf,
} from '../../../../shared/views/audit/tables.ts';
import { numberArgument } from '../arguments.ts';
import type { Commands } from '../cli.ts';
import { paragraphs, textFacts, textTable } from '../text.ts';
import { portfolioIdOf } from './portfolio-flags.ts';

export const auditCommands: Commands = (program, perform) => {
  const runs = program.command('runs').description('list, show, recompute and compare saved runs');

  runs
    .command('list', { isDefault: true })
    .description('list the saved runs, the newest first')
    .addOption(new Option('--kind <kind>', 'only runs of this kind').choices(RUN_KINDS))
    .action(({ kind }) =>
      perform(async ({ call }) => {
        const list = await call('audit.runs', { kind });
        return { json: list, text: list.length > 0 ? textTable(RUN_COLUMNS, list) : 'There are no saved runs.' };
      }),
    );

  runs
    .command('show')
    .description('show a run; with --json, all its inputs and its whole result')
    .argument('<run>', 'its number', numberArgument)
    .action((id) =>
      perform(async ({ call }) => {
        const run = await call('audit.record', { id });
        return { json: run, text: textFacts([...recordOf(run), ...figureFacts(run)]) };
      }),
    );

  runs
    .command('recompute')
    .description('do a run again from what it recorded; the exit status is 1 if its own version gives other figures')
    .argument('<run>', 'its number', numberArgument)
    .action((id) =>
      perform(async ({ call }) => {
        const found = await call('audit.recompute', { id });
        const text = paragraphs(
          verdictOf(found),
          textTable(figurePairColumns('Saved', 'Recomputed'), found.figures),
          !found.matches && textTable(differenceColumns('Saved', 'Recomputed'), found.differences),
        );
        return { json: found, text, status: found.failed ? 'failed' : 'done' };
      }),
    );

  runs
    .command('clear')
    .description('delete the risk runs and backtests that were never official and had no report written')
    .option('--portfolio <name>', 'only those of this portfolio')
    .action(({ portfolio }) =>
      perform(async (cli) => {
        const portfolioId = portfolio === undefined ? undefined : await portfolioIdOf(cli, portfolio);
        const result = await cli.call('audit.clear', { portfolioId });
        return { json: result, text: `Cleared ${countOf(result.cleared, 'run')}.` };
      }),
    );

  runs
    .command('compare')
    .description('show which inputs differ between two runs')
    .argument('<first>', 'the number of a run', numberArgument)
    .argument('<second>', 'the number of another', numberArgument)
    .action((first, second) =>
      perform(async ({ call }) => {
        const comparison = await call('audit.compare', { first, second });
        const headers = [`Run ${first}`, `Run ${second}`] as const;
        const { figures, differences } = comparison;
        const text = paragraphs(
          textTable(figurePairColumns(...headers), figures),
          differences.length > 0 ? textTable(differenceColumns(...headers), differences) : 'The inputs are the same.',
        );
        return { json: comparison, text };
      }),
    );
};
