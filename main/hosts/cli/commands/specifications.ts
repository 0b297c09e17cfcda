import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { Option, type Command } from '@commander-js/extra-typings';
import { specificationFile } from '../../../../shared/domain/markets/specification-file.ts';
import { HOLIDAY_CALENDARS, MARGININGS, SETTLEMENTS } from '../../../../shared/domain/specifications.ts';
import type { Specification } from '../../../../shared/domain/specifications.ts';
import { specificationFacts } from '../../../../shared/views/markets/specification.ts';
import { reading } from '../../../files/access.ts';
import { numberArgument } from '../arguments.ts';
import type { Perform } from '../cli.ts';
import { paragraphs, textFacts } from '../text.ts';

const specificationText = (market: Specification): string =>
  paragraphs(`${market.id}, ${market.name}`, textFacts(specificationFacts(market)));

/** `none` clears a link to another market. */
const linkIn = (id: string | undefined): string | null | undefined => (id === 'none' ? null : id);

function addSetCommand(markets: Command, perform: Perform): void {
  markets
    .command('set <id>')
    .description('add a market, or change parts of its specification')
    .option('--like <id>', 'start a new market from this one')
    .option('--name <text>', 'what to call it')
    .option('--unit <unit>', 'what prices are for: bbl, MWh')
    .option('--lot-size <units>', 'the units in one lot', numberArgument)
    .option('--currency <code>', 'such as EUR', (code) => code.toUpperCase())
    .addOption(new Option('--quoted-in <units>', 'what the stored prices mean').choices(['major', 'cents']))
    .addOption(new Option('--holidays <calendar>', "the exchange's holidays").choices(HOLIDAY_CALENDARS))
    .addOption(new Option('--swap-settlement <kind>', 'what new swaps settle on').choices(SETTLEMENTS))
    .addOption(new Option('--option-margining <kind>', 'how premiums are paid').choices(MARGININGS))
    .option('--parent <id>', 'the market that its prices are a differential to, or none')
    .option('--prices-from <id>', 'the market whose prices stand in while it has none, or none')
    .option('--proxy <id>', 'the market whose moves fill in a short or gappy history, or none')
    .action((market, { like, parent, pricesFrom, proxy, ...flags }) =>
      perform(
        async ({ call }) => {
          const links = { parent: linkIn(parent), pricesFrom: linkIn(pricesFrom), proxy: linkIn(proxy) };
          const given = Object.entries<unknown>({ ...flags, ...links });
          const fields = Object.fromEntries(given.filter(([, value]) => value !== undefined));
          const saved = await call('markets.change', { market, fields, like });
          return { json: saved, text: specificationText(saved) };
        },
        { creates: true },
      ),
    );
}

export function addSpecificationCommands(markets: Command, perform: Perform): void {
  markets
    .command('show <id>')
    .description("show a market's specification")
    .action((market) =>
      perform(
        async ({ call }) => {
          const json = await call('markets.specification', { market });
          return { json, text: specificationText(json) };
        },
        { creates: true },
      ),
    );
  addSetCommand(markets, perform);
  markets
    .command('export <id>')
    .description("write a market's specification as JSON")
    .option('--out <file>', 'where to write it, in place of standard output')
    .action((market, { out }) =>
      perform(
        async ({ call, write }) => {
          const json = await call('markets.specification', { market });
          if (out !== undefined) write(out, specificationFile(json));
          return { json, text: out === undefined ? specificationFile(json) : `Wrote ${out}.` };
        },
        { creates: true },
      ),
    );
  markets
    .command('import <file>')
    .description('add or change markets from a file of specifications')
    .action((file) =>
      perform(
        async ({ call }) => {
          const text = reading(file, () => readFileSync(file, 'utf8'));
          const json = await call('markets.import', { name: basename(file), text });
          return { json, text: paragraphs(...json.map(specificationText)) };
        },
        { creates: true },
      ),
    );
}
