import { z } from 'zod';
import entries from '../../../resources/markets.json' with { type: 'json' };
import { blankSpecification, specification, type Specification } from '../specifications.ts';

const BUILT_IN = entries.map((entry) => ({
  market: specification.parse({ ...blankSpecification(entry.id), ...entry }),
  aliases: z.array(z.string()).parse(entry.aliases),
}));

export const BUILT_IN_MARKETS: readonly Specification[] = BUILT_IN.map(({ market }) => market);

export function builtInMarket(id: string): Specification | undefined {
  return BUILT_IN_MARKETS.find((market) => market.id === id);
}

const lettersOf = (name: string): string => name.toUpperCase().replace(/[\s_-]/g, '');

/** The built-in market that an id, a vendor's ticker or a word stands for: `ZC`, `C `, `corn`. */
export function builtInMarketCalled(name: string): Specification | undefined {
  const wanted = lettersOf(name);
  return BUILT_IN.find(({ market, aliases }) =>
    [market.id, market.name, ...aliases].some((known) => lettersOf(known) === wanted),
  )?.market;
}
