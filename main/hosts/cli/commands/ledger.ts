import { Option } from '@commander-js/extra-typings';
import type { LedgerChanges } from '../../../../shared/domain/ledger/entries.ts';
import { PNL_BREAKDOWNS } from '../../../../shared/domain/ledger/pnl.ts';
import { describeTrades, type TradesImported } from '../../../../shared/domain/ledger/trades.ts';
import type { BadRow } from '../../../../shared/domain/portfolios/import.ts';
import {
  CHANGE_COLUMNS,
  EVENT_COLUMNS,
  filled,
  partColumns,
  partsTotal,
  pnlDayColumns,
} from '../../../../shared/views/ledger/tables.ts';
import { dateArgument } from '../arguments.ts';
import type { Commands, Output } from '../cli.ts';
import { paragraphs, textTable } from '../text.ts';
import { readsPositions, withPositionFile } from './mappings.ts';
import { currencyOption, portfolioIdOf } from './portfolio-flags.ts';

/** A long import is listed in full under `--json` and on the Record screen. */
const MOST_CHANGES_PRINTED = 50;

export function changesText({ changes }: LedgerChanges): string | false {
  const shown = changes.slice(0, MOST_CHANGES_PRINTED);
  return (
    shown.length > 0 && textTable(filled(CHANGE_COLUMNS, shown), shown) + (changes.length > shown.length ? '\n…' : '')
  );
}

function bookedOutput(booked: Omit<TradesImported, 'skipped'>, skipped: readonly BadRow[] = []): Output {
  return {
    json: booked,
    text: paragraphs(describeTrades({ ...booked, skipped }), changesText(booked)),
    notices: booked.notices,
    warnings: skipped.map(({ problem }) => `Skipped ${problem.message}`),
  };
}

const tradesCommands: Commands = (program, perform) => {
  const trades = program.command('trades').description('import, list and cancel a portfolio’s trades');

  readsPositions(trades.command('import'))
    .description('book a file of trades: a new id opens one, a known id amends it, and repeating changes nothing')
    .argument('<file>', 'the columns of positions, with trade id, trade date and trade price')
    .requiredOption('--portfolio <name>', 'the portfolio, which is made if need be')
    .option('--skip-bad-rows', 'import the other rows when some cannot be read')
    .option('--again', 'apply a file that was imported before, undoing later amendments to its trades')
    .action((path, { portfolio: name, skipBadRows, again, ...flags }) =>
      perform(
        async (cli) => {
          const result = await withPositionFile(cli, path, flags, (source) =>
            cli.call('trades.import', { ...source, name, skipBadRows, again }),
          );
          return bookedOutput(result, result.skipped);
        },
        { creates: true },
      ),
    );

  trades
    .command('list')
    .description('list the trades as they stand, the latest first')
    .requiredOption('--portfolio <name>', 'the portfolio')
    .option('--from <date>', 'the first trade date', dateArgument)
    .option('--to <date>', 'the last trade date', dateArgument)
    .addOption(new Option('--trade <id>', 'every version of one trade').conflicts(['from', 'to']))
    .action(({ portfolio, trade, ...period }) =>
      perform(async (cli) => {
        const portfolioId = await portfolioIdOf(cli, portfolio);
        const events = await (trade === undefined
          ? cli.call('trades.list', { portfolioId, ...period })
          : cli.call('trades.history', { portfolioId, trade }));
        return {
          json: events,
          text: events.length > 0 ? textTable(filled(EVENT_COLUMNS, events), events) : 'There are no such trades.',
        };
      }),
    );

  trades
    .command('cancel')
    .description('cancel a trade, as if it had never been dealt')
    .argument('<id>')
    .requiredOption('--portfolio <name>', 'the portfolio')
    .action((trade, { portfolio }) =>
      perform(async (cli) =>
        bookedOutput(await cli.call('trades.cancel', { portfolioId: await portfolioIdOf(cli, portfolio), trade })),
      ),
    );
};

const pnlCommand: Commands = (program, perform) => {
  program
    .command('pnl')
    .description('show the P&L of a period, realised and unrealised, by day')
    .requiredOption('--portfolio <name>', 'the portfolio')
    .option('--from <date>', 'the first day (default: the first of the month)', dateArgument)
    .option('--to <date>', 'the last day (default: that of the latest prices)', dateArgument)
    .addOption(currencyOption)
    .addOption(new Option('--by <part>', 'the breakdown').choices(PNL_BREAKDOWNS).default('book' as const))
    .action(({ portfolio, ...request }) =>
      perform(async (cli) => {
        const pnl = await cli.call('pnl.period', { portfolioId: await portfolioIdOf(cli, portfolio), ...request });
        const text = paragraphs(
          `${pnl.portfolio} from ${pnl.from} to ${pnl.to}`,
          textTable(partColumns(pnl), [...pnl.parts, partsTotal(pnl)]),
          textTable(pnlDayColumns(pnl), pnl.days),
        );
        return { json: pnl, text, notices: pnl.notices };
      }),
    );
};

export const ledgerCommands: Commands = (program, perform) => {
  tradesCommands(program, perform);
  pnlCommand(program, perform);
};
