import { standardBook } from '../../shared/portfolios/portfolio.ts';
import { useAction, useApi } from '../api/hooks.ts';
import { useDesk } from '../components/desk.ts';

/** `name`, or else the first of `name 2`, `name 3` and so on that no portfolio has. */
export function useFreeName(): (name: string) => string {
  const taken = new Set(useDesk().portfolios.map(({ name }) => name.toLowerCase()));
  return (name) => {
    let free = name;
    for (let count = 2; taken.has(free.toLowerCase()); count++) free = `${name} ${count}`;
    return free;
  };
}

export interface StandardBook {
  readonly label: string;
  readonly make: () => Promise<void>;
}

/** The 90/120/250 book in each market that has prices, real ones first. It fills `emptyId` if that is given. */
export function useStandardBooks(emptyId?: number): StandardBook[] {
  const { choosePortfolio } = useDesk();
  const freeName = useFreeName();
  const create = useAction('portfolios.create');
  const append = useAction('portfolios.append');
  const quoted = (useApi('markets.list', {}).data ?? []).flatMap(({ market, prices }) => (prices ? [market] : []));
  return quoted
    .sort((a, b) => Number(a.simulated) - Number(b.simulated))
    .map(({ id }) => ({
      label: `90/120/250 book on ${id}`,
      async make() {
        const positions = standardBook(id);
        if (emptyId === undefined) {
          const made = await create.run({ name: freeName(`${id} 90/120/250`), positions });
          if (made) choosePortfolio(made.id);
        } else await append.run({ id: emptyId, positions });
      },
    }));
}
