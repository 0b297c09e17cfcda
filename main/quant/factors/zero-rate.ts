import { toDay, yearsBetween } from '../../../shared/domain/dates.ts';
import { notice } from '../../../shared/domain/notices/index.ts';
import type { ZeroCurve } from '../../../shared/domain/rates.ts';
import { wholeReplaysOf } from '../../../shared/domain/risk/stress.ts';
import type { MarketData } from '../market/market-data.ts';
import { ratesIn, yieldCurveOn, zeroCurveBy } from '../market/rates.ts';
import { interpolate } from '../numerics/search.ts';
import { replayOnce, type FactorKind, type Replay, type Section, type ZeroRateFactor } from './factor.ts';
import { isWorthNotice, LONGEST_HOLIDAY_DAYS, pastMoves, type Period } from './past-moves.ts';

type Changes = Pick<ZeroCurve, 'years' | 'rates'>;

const BASIS_POINT = 1e-4;

const moves = pastMoves<Changes | undefined>();

/** At the maturities that both days have, so that a new one is no move. Undefined where the curves miss either day. */
function changesOver(data: MarketData, currency: string): (period: Period) => Changes | undefined {
  const rates = ratesIn(data.rates, currency);
  return moves(data, currency, ({ from, to }) => {
    const [before, after] = [from, to].map((day) => {
      const curve = zeroCurveBy(rates, day);
      return curve && toDay(curve.date) >= day - LONGEST_HOLIDAY_DAYS ? curve : undefined;
    });
    if (!before || !after) return undefined;
    const shared = after.years.filter((years) => before.years.includes(years));
    const years = shared.length > 0 ? shared : after.years;
    return {
      years,
      rates: years.map((at) => interpolate(after.years, after.rates, at) - interpolate(before.years, before.rates, at)),
    };
  });
}

function replayOf(
  { market, first, factors }: Section<ZeroRateFactor>,
  data: MarketData,
  periods: readonly Period[],
): Replay {
  const over = changesOver(data, market);
  const payments = Int32Array.from(factors, ({ payment }) => payment);
  return (values, picks, scales, day) =>
    picks.forEach((pick, path) => {
      const changes = over(periods[pick]!);
      if (!changes) return;
      for (let i = 0; i < payments.length; i++) {
        const change = interpolate(changes.years, changes.rates, yearsBetween(day, payments[i]!));
        values[(first + i) * picks.length + path]! += scales[path]! * change;
      }
    });
}

/** Zero rates move by differences. */
export const zeroRate: FactorKind<ZeroRateFactor> = {
  observed({ market, asOf, factors }, data, day) {
    const [before, after] = [asOf, day].map((on) => yieldCurveOn(ratesIn(data.rates, market), on));
    return factors.map(({ payment }) => after!(yearsBetween(day, payment)) - before!(yearsBetween(day, payment)));
  },
  replay: (section, { data, moves: past }) => replayOf(section, data, past),
  shock(section, data, test, values) {
    for (const { from, to } of wholeReplaysOf(test))
      replayOnce(replayOf(section, data, [{ from: toDay(from), to: toDay(to) }]), values, section.asOf);
    for (const { currency = section.market, basisPoints } of test.rates ?? []) {
      if (currency === section.market)
        for (let i = section.first; i < section.end; i++) values[i]! += basisPoints * BASIS_POINT;
    }
  },
  gaps({ market }, data, past) {
    const over = changesOver(data, market);
    const count = past.filter((move) => !over(move)).length;
    return isWorthNotice(count, past.length)
      ? [notice('rates-held-still', { currency: market, count, of: past.length })]
      : [];
  },
};
