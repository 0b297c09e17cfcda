import { readFileSync } from 'node:fs';
import { readTypedPosition } from '../../main/files/positions/read.ts';
import { pricePortfolio } from '../../main/quant/pricing/price-portfolio.ts';
import { valuePositions } from '../../main/quant/pricing/valuation.ts';
import { loadMarketData } from '../../main/services/market-data.ts';
import { marketDataFor } from '../../main/services/portfolios/market-data.ts';
import { catalogueOf } from '../../main/services/portfolios/reading.ts';
import { toDay } from '../../shared/domain/dates.ts';
import { marketsOf } from '../../shared/domain/positions.ts';
import { importBench, lines } from './imports.ts';
import { dataFile } from './reference-data.ts';

/** A workspace for one test, where prices and positions are given as a user would write them. */
export function deskBench() {
  const bench = importBench();
  const catalogue = () => catalogueOf(bench.context);
  function typed(market, type, contract, quantity = 1, more = {}) {
    const text = Object.entries({ market, type, contract, quantity, ...more }).map(([field, cell]) => [
      field,
      String(cell),
    ]);
    const read = readTypedPosition(Object.fromEntries(text), catalogue());
    if (!read.ok) throw new Error(read.problem.message);
    return read.value;
  }
  function value(positions, asOf?, rate = 0) {
    const market = marketDataFor(bench.context, positions, asOf, rate);
    return valuePositions(positions, market.data, market.asOf);
  }
  return {
    ...bench,
    typed,
    value,
    one: (position, asOf?, rate?) => value([position], asOf, rate).positions[0],
    /** With the whole history, as risk has it. */
    priced: (positions, asOf) =>
      pricePortfolio(positions, loadMarketData(bench.db, { markets: marketsOf(positions) }), toDay(asOf)),
    importData: (name, options = {}) => bench.run({ [name.split('/').at(-1)]: readFileSync(dataFile(name)) }, options),
    /** `{ 'Q1-2020': 45.79 }`, as the quotes of one day. */
    quote: (market, date, quotes) =>
      bench.run(lines('date,contract,settle', ...Object.entries(quotes).map((quote) => [date, ...quote].join())), {
        market,
      }),
  };
}

export const codesOf = ({ notices }) => notices.map(({ code }) => code);
export const lotsBy = ({ ladder }) =>
  Object.fromEntries(ladder.map(({ market, month, lots }) => [`${market} ${month}`, Number(lots.toFixed(6)) + 0]));
