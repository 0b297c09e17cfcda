import { Argument, InvalidArgumentError, type Command } from '@commander-js/extra-typings';
import { bookPath } from '../../../../../shared/domain/books.ts';
import type { IsoDate } from '../../../../../shared/domain/dates.ts';
import { Failure } from '../../../../../shared/domain/errors.ts';
import { builtInMarketCalled } from '../../../../../shared/domain/markets/built-in.ts';
import { breachesOf, describeLimit, LIMIT_MEASURES } from '../../../../../shared/domain/risk/limits.ts';
import type { LimitMeasure, SavedLimit } from '../../../../../shared/domain/risk/limits.ts';
import type { RiskView } from '../../../../../shared/domain/risk/run.ts';
import { parseTypedAmount } from '../../../../../shared/domain/typed-number.ts';
import { filled } from '../../../../../shared/views/ledger/tables.ts';
import { LIMIT_TERMS } from '../../../../../shared/views/risk/books.ts';
import { limitColumns } from '../../../../../shared/views/risk/tables.ts';
import { dateArgument } from '../../arguments.ts';
import type { Commands, Output } from '../../cli.ts';
import { paragraphs, textTable } from '../../text.ts';
import { dated, portfolioIdOf, withPortfolioFlags } from '../portfolio-flags.ts';
import { heading, withBreaches } from './request.ts';

function amountArgument(text: string): number {
  const amount = parseTypedAmount(text);
  if (amount === undefined) throw new InvalidArgumentError('It must be a number, such as 250000, 250k or 1.2m.');
  return amount;
}

function limitsOutput(run: RiskView): Output {
  const { currency, limits, notices } = run.result;
  const output: Output = {
    json: { asOf: run.asOf, currency, breached: breachesOf(limits).length > 0, limits },
    text: paragraphs(
      heading(run.subject, run, run.title),
      limits.length > 0 ? textTable(limitColumns(currency), limits) : 'It has no limits. `limits set` adds one.',
    ),
    notices,
    status: limits.some(({ status }) => status === 'unmeasured') ? 'failed' : 'done',
  };
  return withBreaches(output, limits, currency);
}

export const limitCommands: Commands = (program, perform) => {
  const limits = program.command('limits').description('check, set and remove a portfolio’s limits');

  withPortfolioFlags(limits.command('check', { isDefault: true }))
    .description('show how much of each limit is used (the default); exit status 3 on a breach')
    .action(({ portfolio, asOf }) =>
      perform(async (cli) => {
        const run = await cli.call('risk.run', { portfolioId: await portfolioIdOf(cli, portfolio), asOf });
        return dated(cli, asOf, run, limitsOutput(run));
      }),
    );

  limits
    .command('list')
    .description('list the limits with their owners and dates, in force or not')
    .requiredOption('--portfolio <name>', 'the portfolio')
    .action(({ portfolio }) =>
      perform(async (cli) => {
        const all = await cli.call('limits.list', { portfolioId: await portfolioIdOf(cli, portfolio) });
        const rows = all.map(({ limit }) => limit);
        return { json: all, text: rows.length > 0 ? textTable(filled(LIMIT_TERMS, rows), rows) : 'It has no limits.' };
      }),
    );

  const ofOneLimit = (
    name: string,
  ): Command<[LimitMeasure], { portfolio: string; book?: string; market?: string; from?: IsoDate; to?: IsoDate }> =>
    limits
      .command(name)
      .addArgument(new Argument('<measure>', 'what is limited').choices(LIMIT_MEASURES))
      .requiredOption('--portfolio <name>', 'the portfolio')
      .option('--book <name>', 'one book, with the books in it')
      .option('--market <id>', 'one market alone; a limit on lots needs it')
      .option('--from <date>', 'its first day in force', dateArgument)
      .option('--to <date>', 'its last day in force', dateArgument);

  ofOneLimit('set')
    .description('set a limit, or change its amount')
    .argument('<amount>', 'in the portfolio’s currency, or in lots: 250000, 250k or 1.2m', amountArgument)
    .option('--owner <name>', 'who answers for it')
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
    .action((measure, { portfolio, book: named, market, from, to }) =>
      perform(async (cli) => {
        const book = named && bookPath(named);
        const name = describeLimit({ measure, book, market: market?.toUpperCase() });
        const all = await cli.call('limits.list', { portfolioId: await portfolioIdOf(cli, portfolio) });
        const byAlias = describeLimit({ measure, book, market: market && (builtInMarketCalled(market)?.id ?? market) });
        const limitOn = (wanted: string): SavedLimit | undefined =>
          all.find(
            ({ limit }) =>
              describeLimit({ ...limit, book: limit.book && bookPath(limit.book) }) === wanted &&
              limit.from === from &&
              limit.to === to,
          );
        const saved = limitOn(name) ?? limitOn(byAlias);
        if (!saved)
          throw new Failure(
            'not-found',
            `"${portfolio}" has no limit on ${name}.`,
            '`limits list` shows its limits, with the dates to give.',
          );
        await cli.call('limits.delete', saved);
        return { json: saved, text: `Removed the limit on ${describeLimit(saved.limit)}.` };
      }),
    );
};
