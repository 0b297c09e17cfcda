import { toDay, toIso, type IsoDate } from '../../../shared/domain/dates.ts';
import { Failure } from '../../../shared/domain/errors.ts';
import type { ExchangeSummary, RatesView } from '../../../shared/domain/markets/summaries.ts';
import { NO_RATES } from '../../../shared/domain/rates.ts';
import { conversionOn, routesBetween } from '../../quant/market/exchange-rates.ts';
import { countUpTo } from '../../quant/numerics/search.ts';
import { transaction, type Db } from '../../store/database.ts';
import { exchangeRates, quotedPairs, readExchangeHistory, readRates } from '../../store/rates.ts';

function exchangeSummaries(db: Db, date: IsoDate | undefined): ExchangeSummary[] {
  return quotedPairs(db).flatMap((pair) => {
    const { quotes } = readExchangeHistory(db, pair);
    const [first, last] = [quotes[0], quotes.at(-1)];
    const rate = quotes[countUpTo(quotes, ([day]) => day, date ? toDay(date) : Infinity) - 1]?.[1] ?? null;
    return first && last ? { ...pair, firstDate: toIso(first[0]), lastDate: toIso(last[0]), rate } : [];
  });
}

export function ratesView(db: Db, date: IsoDate | undefined, currency: string | undefined): RatesView {
  const { flat, exchange, zeroCurves: all } = readRates(db);
  const currencies = [...new Set(all.map((curve) => curve.currency ?? ''))].sort();
  const wanted = currencies.find((one) => one === currency) ?? currencies[0];
  const curves = all.filter((curve) => (curve.currency ?? '') === wanted);
  const [first, last] = [curves[0], curves.at(-1)];
  const view = { flat, exchange, exchangeHistories: exchangeSummaries(db, date), currencies };
  if (!first || !last) return { ...view, zeroCurves: null };
  const shown = curves.filter((curve) => curve.date <= (date ?? last.date)).at(-1) ?? first;
  return { ...view, zeroCurves: { count: curves.length, firstDate: first.date, lastDate: last.date, shown } };
}

/** A pair's rate on each day that the first leg of its shortest route has one. */
export function exchangeSeries(db: Db, from: string, to: string): [IsoDate, number][] {
  const [route = []] = routesBetween(quotedPairs(db), from, to);
  const exchangeHistories = route.map((pair) => readExchangeHistory(db, pair));
  const rates = { ...NO_RATES, exchangeHistories };
  return (exchangeHistories[0]?.quotes ?? []).flatMap(([day]): [IsoDate, number][] => {
    const found = conversionOn(rates, from, to, day);
    return found?.quoted === day ? [[toIso(day), found.rate]] : [];
  });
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
