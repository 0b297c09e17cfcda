import type { IsoDate } from '../../../shared/domain/dates.ts';
import { Failure } from '../../../shared/domain/errors.ts';
import type { RatesView } from '../../../shared/domain/markets/summaries.ts';
import { transaction, type Db } from '../../store/database.ts';
import { exchangeRates, readRates } from '../../store/rates.ts';

export function ratesView(db: Db, date: IsoDate | undefined): RatesView {
  const { flat, exchange, zeroCurves } = readRates(db);
  const [first, last] = [zeroCurves[0], zeroCurves.at(-1)];
  if (!first || !last) return { flat, exchange, zeroCurves: null };
  const shown = zeroCurves.filter((curve) => curve.date <= (date ?? last.date)).at(-1) ?? first;
  return {
    flat,
    exchange,
    zeroCurves: { count: zeroCurves.length, firstDate: first.date, lastDate: last.date, shown },
  };
}

/** It replaces the pair whichever way round that was given, so that two rates can never disagree. */
export function setExchangeRate(db: Db, from: string, to: string, rate: number | null): void {
  if (from === to) throw new Failure('invalid-input', `An exchange rate needs two currencies, not ${from} twice.`);
  transaction(db, () => {
    const others = exchangeRates
      .read(db)
      .filter((pair) => ![pair.from, pair.to].every((currency) => currency === from || currency === to));
    exchangeRates.write(db, rate === null ? others : [...others, { from, to, rate }]);
  });
}
