import { standardPortfolio } from '../../shared/domain/portfolios/portfolio.ts';
import type { Position } from '../../shared/domain/positions.ts';
import { useAction, useApi } from '../api/hooks.ts';
import { useDesk } from '../components/desk.ts';
import { hasCurve } from '../components/markets.tsx';

/** `name`, or else the first of `name 2`, `name 3` and so on that no portfolio has. */
export function useFreeName(): (name: string) => string {
  const taken = new Set(useDesk().portfolios.map(({ name }) => name.toLowerCase()));
  return (name) => {
    let free = name;
    for (let count = 2; taken.has(free.toLowerCase()); count++) free = `${name} ${count}`;
    return free;
  };
}

export interface StandardPortfolio {
  readonly label: string;
  readonly make: () => Promise<void>;
}

interface Recipe {
  readonly label: string;
  readonly name: string;
  readonly positions: Position[];
}

function forwardPortfolio(market: string): Recipe {
  return { label: `90/120/250 book on ${market}`, name: `${market} 90/120/250`, positions: standardPortfolio(market) };
}

/** All that a market with one nearby can price. */
function frontPortfolio(market: string): Recipe {
  return {
    label: `Front future on ${market}`,
    name: `${market} front future`,
    positions: [
      { type: 'future', market, contract: { kind: 'nearby', rank: 1 }, quantity: 1, quantityIn: 'lots', tags: [] },
    ],
  };
}

/** A one-click book in each market that has prices, real ones first. It fills `emptyId` if that is given. */
export function useStandardPortfolios(emptyId?: number): StandardPortfolio[] {
  const { choosePortfolio } = useDesk();
  const freeName = useFreeName();
  const create = useAction('portfolios.create');
  const append = useAction('portfolios.append');
  const quoted = (useApi('markets.list', {}).data ?? []).flatMap(({ market, prices }) =>
    prices ? [{ market, prices }] : [],
  );
  return quoted
    .sort((a, b) => Number(a.market.simulated) - Number(b.market.simulated))
    .map(({ market: { id }, prices }) => {
      const { label, name, positions } = hasCurve(prices) ? forwardPortfolio(id) : frontPortfolio(id);
      async function make(): Promise<void> {
        if (emptyId === undefined) {
          const made = await create.run({ name: freeName(name), positions });
          if (made) choosePortfolio(made.id);
        } else await append.run({ id: emptyId, positions });
      }
      return { label, make };
    });
}
