import entries from '../../../resources/markets.json' with { type: 'json' };
import { once } from '../cache.ts';
import { blankSpecification, specification, type Specification } from '../specifications.ts';

/** Each is checked when it is first asked for, since most commands read one or two. */
const BUILT_IN = entries.map((entry) => ({
  entry,
  market: once(() => specification.parse({ ...blankSpecification(entry.id), ...entry })),
}));

export const BUILT_IN_IDS: readonly string[] = entries.map(({ id }) => id);

/** Marked pure, so that a bundle with no use for the whole list leaves it out. */
export const BUILT_IN_MARKETS: readonly Specification[] = /* @__PURE__ */ BUILT_IN.map(({ market }) => market());

export function builtInMarket(id: string): Specification | undefined {
  return BUILT_IN.find(({ entry }) => entry.id === id)?.market();
}

const lettersOf = (name: string): string => name.toUpperCase().replace(/[\s_-]/g, '');

/** The built-in market that an id, a vendor's ticker or a word stands for: `ZC`, `C `, `corn`. */
export function builtInMarketCalled(name: string): Specification | undefined {
  const wanted = lettersOf(name);
  return BUILT_IN.find(({ entry }) =>
    [entry.id, entry.name, ...entry.aliases].some((known) => lettersOf(known) === wanted),
  )?.market();
}
