import { InvalidArgumentError } from '@commander-js/extra-typings';
import { countOf, formatNumber, percent } from '../../../../shared/domain/format.ts';
import { FLAG_ACTIONS, type FlagView } from '../../../../shared/domain/markets/flags.ts';
import type { RatesView } from '../../../../shared/domain/markets/summaries.ts';
import type { Rates } from '../../../../shared/domain/rates.ts';
import {
  EXCHANGE_HISTORY_COLUMNS,
  EXCHANGE_RATE_COLUMNS,
  FLAG_COLUMNS,
  MARKET_COLUMNS,
} from '../../../../shared/views/markets/tables.ts';
import { currencyArgument, dateArgument, fractionArgument, numberArgument } from '../arguments.ts';
import type { Commands } from '../cli.ts';
import { paragraphs, textFacts, textTable } from '../text.ts';
import { addSpecificationCommands } from './specifications.ts';

function exchangeArgument(text: string, earlier: Rates['exchange'] = []): Rates['exchange'] {
  const [, from, to, rate] = /^([A-Z]{3})\/?([A-Z]{3})=(.+)$/.exec(text.toUpperCase()) ?? [];
  if (!from || !to || !rate) throw new InvalidArgumentError('It must be a pair and a rate, such as EUR/USD=1.08.');
  return [...earlier, { from, to, rate: numberArgument(rate) }];
}

function ratesText({ flat, zeroCurves: curves, currencies, exchange, exchangeHistories }: RatesView): string {
  const others = currencies.filter((currency) => currency !== (curves?.shown.currency ?? ''));
  const facts = textFacts([
    ['Flat rate', formatNumber(flat, percent(3)) + (curves ? ' (not used for a currency that has zero curves)' : '')],
    [
      curves?.shown.currency ? `${curves.shown.currency} zero curves` : 'Zero curves',
      curves ? `${curves.count}, from ${curves.firstDate} to ${curves.lastDate}` : 'none',
    ],
    ...(others.length > 0
      ? [['Other curves', others.map((currency) => currency || 'any currency').join(', ')] as const]
      : []),
  ]);
  return paragraphs(
    facts,
    exchangeHistories.length > 0 && textTable(EXCHANGE_HISTORY_COLUMNS, exchangeHistories),
    exchange.length > 0 && textTable(EXCHANGE_RATE_COLUMNS, exchange),
  );
}

function flagsText(flags: readonly FlagView[]): string {
  const open = countOf(flags.filter((flag) => !flag.accepted).length, 'open flag');
  const columns = [{ header: 'Id', value: (flag: FlagView) => flag.id }, ...FLAG_COLUMNS];
  return paragraphs(`${open}.`, flags.length > 0 && textTable(columns, flags));
}

const listCommand: Commands = (program, perform) => {
  const command = program
    .command('markets')
    .description('list the markets, and how far their prices reach')
    .action(() =>
      perform(
        async ({ call }) => {
          const markets = await call('markets.list', {});
          const json = markets.map(({ market, ...rest }) => ({ ...market, ...rest }));
          return { json, text: textTable(MARKET_COLUMNS, markets) };
        },
        { creates: true },
      ),
    );
  addSpecificationCommands(command, perform);
};

const ratesCommand: Commands = (program, perform) => {
  program
    .command('rates')
    .description('show or set the interest and exchange rates')
    .option('--flat <rate>', 'the continuously compounded rate a year: 0.045 or 4.5%', fractionArgument)
    .option('--exchange <pair=rate>', 'a fixed exchange rate, such as EUR/USD=1.08; may be repeated', exchangeArgument)
    .option('--currency <code>', 'the currency whose zero curves to show', currencyArgument)
    .option('--as-of <date>', 'the day to show; the latest when left out', dateArgument)
    .action(({ flat, exchange = [], currency, asOf }) =>
      perform(
        async ({ call }) => {
          if (flat !== undefined) await call('rates.setFlat', { rate: flat });
          for (const pair of exchange) await call('rates.setExchange', pair);
          const rates = await call('rates.read', { currency, date: asOf });
          return { json: rates, text: ratesText(rates) };
        },
        { creates: true },
      ),
    );
};

const qualityCommand: Commands = (program, perform) => {
  program
    .command('quality')
    .description("list the flags on a market's prices, or act on some")
    .requiredOption('--market <id>', 'the market to check')
    .option('--all', 'list accepted flags too')
    .option('--accept <ids...>', 'mark these flags as real prices')
    .option('--reopen <ids...>', 'take back their acceptance')
    .option('--exclude <ids...>', 'leave their prices out of every calculation')
    .option('--rescale <ids...>', 'mend these hundredfold changes of units')
    .action(({ market, all, ...chosen }) =>
      perform(async ({ call }) => {
        for (const action of FLAG_ACTIONS) {
          const flags = chosen[action];
          if (flags) await call('quality.resolve', { market, flags, action });
        }
        const flags = (await call('quality.flags', { market })).filter((flag) => all ?? !flag.accepted);
        return { json: flags, text: flagsText(flags) };
      }),
    );
};

export const marketsCommands: Commands = (program, perform) => {
  for (const add of [listCommand, ratesCommand, qualityCommand]) add(program, perform);
};
