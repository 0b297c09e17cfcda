import { Argument, type Command } from '@commander-js/extra-typings';
import { Failure } from '../../../../../shared/errors.ts';
import {
  breachesOf,
  describeBreach,
  describeLimit,
  LIMIT_MEASURES,
  type LimitMeasure,
} from '../../../../../shared/risk/limits.ts';
import { limitColumns } from '../../../../../shared/risk/tables.ts';
import { numberArgument } from '../../arguments.ts';
import type { Commands } from '../../cli.ts';
import { paragraphs, textTable } from '../../text.ts';
import { dated, portfolioIdOf, withPortfolioFlags } from '../portfolio-flags.ts';
import { heading } from './request.ts';

export const limitCommands: Commands = (program, perform) => {
  const limits = program.command('limits').description('check, set and remove a portfolio’s limits');

  withPortfolioFlags(limits.command('check', { isDefault: true }))
    .description('show how much of each limit is used (the default); exit status 3 on a breach')
    .action(({ portfolio, asOf }) =>
      perform(async (cli) => {
        const run = await cli.call('risk.run', { portfolioId: await portfolioIdOf(cli, portfolio), asOf });
        const { currency, limits: checks, warnings } = run.result;
        const breaches = breachesOf(checks);
        const isUnknown = checks.some(({ status }) => status === 'unmeasured');
        return dated(cli, asOf, run, {
          json: { asOf: run.asOf, currency, breached: breaches.length > 0, limits: checks },
          text: paragraphs(
            heading(run.subject, run, run.title),
            checks.length > 0 ? textTable(limitColumns(currency), checks) : 'It has no limits. `limits set` adds one.',
          ),
          warnings: [...warnings, ...breaches.map((breach) => describeBreach(breach, currency))],
          status: breaches.length > 0 ? 'breach' : isUnknown ? 'failed' : 'done',
        });
      }),
    );

  const ofOneLimit = (name: string): Command<[LimitMeasure], { portfolio: string; book?: string; market?: string }> =>
    limits
      .command(name)
      .addArgument(new Argument('<measure>', 'what is limited').choices(LIMIT_MEASURES))
      .requiredOption('--portfolio <name>', 'the portfolio')
      .option('--book <name>', 'one of its books alone')
      .option('--market <id>', 'one market alone; a limit on lots needs it');

  ofOneLimit('set')
    .description('set a limit, or change its amount')
    .argument('<amount>', 'in the portfolio’s currency, or in lots', numberArgument)
    .action((measure, amount, { portfolio, ...scope }) =>
      perform(async (cli) => {
        const portfolioId = await portfolioIdOf(cli, portfolio);
        const saved = await cli.call('limits.set', { portfolioId, limit: { measure, amount, ...scope } });
        return {
          json: saved,
          text: `The limit on ${describeLimit(saved.limit)} is ${amount.toLocaleString('en-US')}.`,
        };
      }),
    );

  ofOneLimit('remove')
    .description('remove a limit')
    .action((measure, { portfolio, book, market }) =>
      perform(async (cli) => {
        const name = describeLimit({ measure, book, market: market?.toUpperCase() });
        const all = await cli.call('limits.list', { portfolioId: await portfolioIdOf(cli, portfolio) });
        const saved = all.find(({ limit }) => describeLimit(limit) === name);
        if (!saved)
          throw new Failure('not-found', `"${portfolio}" has no limit on ${name}.`, '`limits check` shows its limits.');
        await cli.call('limits.delete', saved);
        return { json: saved, text: `Removed the limit on ${name}.` };
      }),
    );
};
