import { toDay } from '../../../shared/domain/dates.ts';
import { notice } from '../../../shared/domain/notices/index.ts';
import { wholeReplaysOf } from '../../../shared/domain/risk/stress.ts';
import { conversionOn, exchangeRate } from '../market/exchange-rates.ts';
import type { MarketData } from '../market/market-data.ts';
import type { ExchangeRateFactor, FactorKind, Section } from './factor.ts';
import { isWorthNotice, LONGEST_HOLIDAY_DAYS, pastMoves, type Period } from './past-moves.ts';

const moves = pastMoves<number | undefined>();

/** The change in the rate's logarithm. Undefined where its history misses either day. */
function changeOver(
  { factors }: Section<ExchangeRateFactor>,
  data: MarketData,
): (period: Period) => number | undefined {
  const { currency, reporting } = factors[0]!;
  return moves(data, currency + reporting, ({ from, to }) => {
    const [before, after] = [from, to].map((day) => {
      const { rate, quoted = -Infinity } = conversionOn(data.rates, currency, reporting, day) ?? {};
      return quoted >= day - LONGEST_HOLIDAY_DAYS ? rate : undefined;
    });
    return before && after && Math.log(after / before);
  });
}

/** Exchange rates move in proportion. A section is one currency, and so one factor. */
export const exchangeRates: FactorKind<ExchangeRateFactor> = {
  observed: ({ asOf, factors }, { rates }, day) =>
    factors.map(
      ({ currency, reporting }) =>
        exchangeRate(rates, currency, reporting, day) / exchangeRate(rates, currency, reporting, asOf),
    ),
  replay(section, { data, moves: past }) {
    const over = changeOver(section, data);
    return (values, picks, scales) =>
      picks.forEach((pick, path) => {
        values[section.first * picks.length + path]! *= Math.exp(scales[path]! * (over(past[pick]!) ?? 0));
      });
  },
  shock(section, data, test, values) {
    const { first, factors } = section;
    for (const { from, to } of wholeReplaysOf(test)) {
      values[first]! *= Math.exp(changeOver(section, data)({ from: toDay(from), to: toDay(to) }) ?? 0);
    }
    for (const { currency, change } of test.currencies ?? []) {
      if (currency === factors[0]!.currency) values[first]! *= 1 + change / 100;
      if (currency === factors[0]!.reporting) values[first]! /= 1 + change / 100;
    }
  },
  gaps(section, data, past) {
    const { currency, reporting } = section.factors[0]!;
    const over = changeOver(section, data);
    const count = past.filter((move) => over(move) === undefined).length;
    const subjects = { pair: `${currency}/${reporting}`, count, of: past.length };
    return isWorthNotice(count, past.length) ? [notice('exchange-rate-held-still', subjects)] : [];
  },
};
