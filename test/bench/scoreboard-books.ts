import { seededRandom } from '../../main/quant/numerics/random.ts';
import { tenorForwards } from '../../shared/domain/portfolios/portfolio.ts';
import { onMonths, onRanks } from '../support/desk-books.ts';

/** By the name of the reference history. FHS's defaults were chosen on those marked `tuned` alone. */
export const MARKETS = {
  wti: { name: 'WTI', id: 'CL', ranks: 12, tuned: true, forwards: true },
  gas: { name: 'Natural gas', id: 'NG', ranks: 12, tuned: true, forwards: true },
  corn: { name: 'Corn', id: 'ZC', ranks: 5, tuned: true, forwards: true },
  wti1990s: { name: 'WTI, 1990s', id: 'CL', ranks: 6, forwards: true },
  heatingOil: { name: 'Heating oil', id: 'HO', ranks: 8, forwards: true },
  copper: { name: 'Copper', id: 'HG', ranks: 6, forwards: true },
  brent: { name: 'Brent', id: 'BRN', ranks: 12 },
  ttf: { name: 'TTF gas', id: 'TTF', ranks: 3 },
  power: { name: 'German power', id: 'POWER', ranks: 5 },
  houston: { name: 'WTI Houston basis', id: 'HTT', ranks: 5 },
};

function ladder(id: string, ranks: number) {
  const random = seededRandom(1, ranks);
  return onRanks(
    id,
    Array.from({ length: ranks }, () => random.below(21) - 10),
  );
}

const listed = Object.entries(MARKETS).flatMap(([key, { id, ranks }]) =>
  Object.entries({
    'Front contract': onRanks(id, [1]),
    'Front spread': onRanks(id, [1, -1]),
    Butterfly: onRanks(id, [1, -2, 1]),
    'Wide spread': onRanks(id, [1, ...Array(ranks - 2).fill(0), -1]),
    'Random ladder': ladder(id, ranks),
  }).map(([kind, positions]) => ({ kind, histories: [key], positions })),
);

const pair = (key: string, label: string, near: string, far: string, rolledFrom: string) => ({
  kind: 'Seasonal pair',
  label,
  histories: [key],
  positions: onMonths(MARKETS[key].id, { [near]: 1, [far]: -1 }),
  settings: { rolled: true, asOf: rolledFrom },
});

const across = (kind: string, label: string, lots: Record<string, number[]>) => ({
  kind,
  label,
  histories: Object.keys(lots),
  positions: Object.entries(lots).flatMap(([key, ranks]) => onRanks(MARKETS[key].id, ranks)),
});

export const DESK_BOOKS = [
  ...listed,
  pair('gas', 'March/April', '2025-03', '2025-04', '2024-06-28'),
  pair('gas', 'October/January', '2024-10', '2025-01', '2024-06-28'),
  pair('corn', 'July/December', '2008-07', '2008-12', '2008-03-03'),
  pair('heatingOil', 'February/April', '2001-02', '2001-04', '2000-10-02'),
  across('Across markets', 'Front months', { wti: [1], brent: [-1] }),
  across('Across markets', 'Second months', { wti: [0, 1], brent: [0, -1] }),
  across('Across markets', 'Crack', { heatingOil: [0, 1], wti1990s: [0, -1] }),
  across('Mixed book', 'Spread and outright', { wti: [10, -10], gas: [0, 1] }),
  across('Mixed book', 'Two outrights', { wti: [0, 0, 1], gas: [0, 0, 1] }),
  across('Mixed book', 'Spread and two outrights', { heatingOil: [5, -5], corn: [0, 3], copper: [0, 0, -1] }),
  across('Mixed book', 'Spread and outright', { brent: [0, 8, 0, -8], gas: [1] }),
];

export const FORWARD_BOOKS = Object.entries(MARKETS)
  .filter(([, { forwards }]) => forwards)
  .flatMap(([key, { id }]) => {
    const [outright, near, far] = [90, 40, 120].map((days) => ({ days, units: days === 120 ? -1000 : 1000 }));
    return [
      { kind: 'Outright', histories: [key], positions: tenorForwards(id, [outright]) },
      { kind: 'Spread', histories: [key], positions: tenorForwards(id, [near, far]) },
    ];
  });

/** The third nearby, which cannot expire within ten days. */
export const TEN_DAY_BOOKS = Object.entries(MARKETS).map(([key, { id }]) => ({
  kind: 'Outright',
  histories: [key],
  positions: onRanks(id, [0, 0, 1]),
}));
