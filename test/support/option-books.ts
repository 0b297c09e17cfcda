import { positionList } from '../../shared/domain/positions.ts';

/** Option books that are struck afresh each day on a market's ranks, marked to its surface and about delta-neutral. */
export function optionBooks(market: string) {
  const trade = (rank: number, quantity: number) => ({ market, quantity, contract: { kind: 'nearby', rank } });
  const option = (rank: number, right: string, moneyness: number, quantity: number) => ({
    ...trade(rank, quantity),
    type: 'rolling-option',
    exercise: 'european',
    volatility: { kind: 'surface' },
    right,
    moneyness,
  });
  const straddle = (rank: number, quantity: number) => [
    option(rank, 'call', 1, quantity),
    option(rank, 'put', 1, quantity),
  ];
  const future = (rank: number, quantity: number) => ({ ...trade(rank, quantity), type: 'future' });
  const books = {
    Straddle: [...straddle(4, 100), future(4, -7)],
    Strangle: [option(4, 'call', 1.1, 100), option(4, 'put', 0.9, 100), future(4, -7)],
    'Risk reversal': [option(4, 'call', 1.1, 100), option(4, 'put', 0.9, -100), future(4, -55)],
    Calendar: [...straddle(6, 100), future(6, -9), ...straddle(3, -100), future(3, 6)],
  };
  return Object.fromEntries(Object.entries(books).map(([name, positions]) => [name, positionList.parse(positions)]));
}
