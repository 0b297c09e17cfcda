import { sum } from '../../main/quant/numerics/statistics.ts';
import { pricePortfolio } from '../../main/quant/pricing/price-portfolio.ts';
import { positionList } from '../../shared/domain/positions.ts';

/** Option books that are struck afresh each day on a market's ranks, and marked to its surface, with a typical hedge. */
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

/** One of those books, with each future resized to cancel that day's delta of the options on its rank. */
export function deltaHedged(book, data, day) {
  const deltaOf = (positions) => sum(pricePortfolio(positions, data, day).deltas);
  const options = book.filter(({ type }) => type !== 'future');
  return book.map((position) => {
    if (position.type !== 'future') return position;
    const hedged = options.filter(({ contract }) => contract.rank === position.contract.rank);
    return { ...position, quantity: -deltaOf(hedged) / deltaOf([{ ...position, quantity: 1 }]) };
  });
}
