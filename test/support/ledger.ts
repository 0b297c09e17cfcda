import { unwrap } from '../../shared/domain/errors.ts';
import { importBench } from './imports.ts';
import { simulatedPrices } from './simulated-files.ts';

export const [FRIDAY_BEFORE, MON, TUE, WED, THU, FRI] = ['20', '23', '24', '25', '26', '27'].map(
  (day) => `2025-06-${day}`,
);

/** December's settlements, chosen so that P&L can be worked by hand. */
export const DECEMBER = { [FRIDAY_BEFORE]: 61, [MON]: 61.5, [TUE]: 62, [WED]: 61.85, [THU]: 60.9, [FRI]: 61.4 };

/** Simulated CL prices as CSV. Each day of the last week is shifted whole, to put December at its chosen price. */
export function weekPrices(
  keep: (date: string) => boolean = () => true,
  revise = (_date, _contract, settle) => settle,
) {
  const [header, ...lines] = simulatedPrices(300).split('\n');
  const rows = lines.map((line) => line.split(',')).filter(([date]) => date <= FRI);
  const december = new Map(
    rows.filter(([, contract]) => contract === 'CLZ25').map(([date, , , settle]) => [date, Number(settle)]),
  );
  const shifted = rows
    .filter(([date]) => keep(date))
    .map(([date, contract, expiry, settle]) => {
      const anchor = date in DECEMBER ? date : FRIDAY_BEFORE;
      const price = Number((Number(settle) + DECEMBER[anchor] - december.get(anchor)).toFixed(2));
      return [date, contract, expiry, revise(date, contract, price)].join();
    });
  return [header, ...shifted].join('\n');
}

export const tradesFile = (...rows: string[]) =>
  [
    'trade id,trade date,book,type,contract,quantity,trade price,strike,expiry,volatility,status',
    ...rows.map((row) => row + ','.repeat(11 - row.split(',').length)),
  ].join('\n');

/** A workspace with the week's prices and an empty portfolio named Desk, measured by plain historical simulation. */
export async function ledgerBench(prices = weekPrices()) {
  const bench = importBench();
  await bench.run(prices);
  const { id: portfolioId } = await bench.call('portfolios.create', { name: 'Desk' });
  await bench.call('risk.saveSettings', { portfolioId, settings: { scheme: 'HS250' } });
  const ask = (name, request = {}) => bench.call(name, { portfolioId, ...request });
  const fileOf = (text: string, name = 'file.csv') => bench.file(bench.write(name, text));
  return {
    ...bench,
    portfolioId,
    ask,
    fileOf,
    trade: (...rows: string[]) =>
      bench.call('trades.import', { name: 'Desk', from: { file: fileOf(tradesFile(...rows)) } }),
    /** Rows of `book,type,contract,quantity,trade price,closing price,strike,expiry,volatility`. */
    state(asOf: string | undefined, ...rows: string[]) {
      const header = 'book,type,contract,quantity,trade price,closing price,strike,expiry,volatility';
      const text = [header, ...rows.map((row) => row + ','.repeat(9 - row.split(',').length))].join('\n');
      return bench.call('portfolios.import', { name: 'Desk', asOf, from: { file: fileOf(text) } });
    },
    pnl: (from = MON, to = FRI, by = 'book') => ask('pnl.period', { from, to, by }),
    held: async (asOf?: string) => (await bench.call('portfolios.named', { name: 'Desk', asOf })).positions,
    async evening(asOf: string, more = {}) {
      const { portfolios, notices } = await bench.call('evening.run', {
        asOf,
        portfolios: ['Desk'],
        formats: ['html'],
        ...more,
      });
      return { ...unwrap(portfolios[0].outcome), notices };
    },
  };
}
