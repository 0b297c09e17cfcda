import { calendarOf } from '../../main/quant/market/calendar.ts';
import { buildHistory } from '../../main/quant/market/history.ts';
import { dayOf, toDay } from '../../shared/domain/dates.ts';
import { MONTH_NAMES, monthContaining, monthOf } from '../../shared/domain/months.ts';
import { testMarket } from './markets.ts';
import { dataRows, referenceHistory } from './reference-data.ts';

/** For contracts that are delivered through a month, and stop trading just before it. */
const eveOf = (month) => dayOf(Math.floor(month / 12), (month % 12) + 1, 0);

function byRank(file, market, contractsOn) {
  const quotes = dataRows(file).flatMap(([date, ...settles]) => {
    const day = toDay(date);
    const contracts = contractsOn(day, settles.length);
    return settles.flatMap((settle, rank) => (settle ? [{ day, ...contracts[rank], settle: +settle }] : []));
  });
  return buildHistory(market, quotes);
}

function brent() {
  const market = testMarket({ id: 'BRN' });
  const { nearbys, expiryOf } = calendarOf(market);
  return byRank('brent-daily-2007-2025-nearby.csv', market, (day, count) =>
    nearbys(day, count).map((month) => ({ month, expiry: expiryOf(month) })),
  );
}

function power() {
  const quotes = dataRows('power/german-baseload-2010-2020.csv').flatMap(([date, contract, settle]) => {
    const [name, year] = contract.split('-');
    const month = monthOf(+year, MONTH_NAMES.indexOf(name) + 1);
    const [day, expiry] = [toDay(date), eveOf(month)];
    return MONTH_NAMES.includes(name) && day <= expiry ? [{ day, month, expiry, settle: +settle }] : [];
  });
  return buildHistory(testMarket({ id: 'DEB' }), quotes);
}

const ttf = () =>
  byRank('power/ttf-nearby-2018-2026.csv', testMarket({ id: 'TTF' }), (day, count) =>
    Array.from({ length: count }, (_, rank) => monthContaining(day) + rank + 1).map((month) => ({
      month,
      expiry: eveOf(month),
    })),
  );

/** Every daily history of outright prices in the reference data. The default estimator was chosen on the first three. */
export const DAILY_MARKETS = {
  'WTI 2007–25': () => referenceHistory('wti'),
  Gas: () => referenceHistory('gas'),
  Corn: () => referenceHistory('corn'),
  'WTI 1990–2000': () => referenceHistory('wti1990s'),
  Brent: brent,
  'Heating oil': () => referenceHistory('heatingOil'),
  Copper: () => referenceHistory('copper'),
  'German power': power,
  TTF: ttf,
};
