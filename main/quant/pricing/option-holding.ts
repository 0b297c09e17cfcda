import { once } from '../../../shared/domain/cache.ts';
import { toDay, toIso, yearsBetween, type Day } from '../../../shared/domain/dates.ts';
import { Failure } from '../../../shared/domain/errors.ts';
import { contractLabel } from '../../../shared/domain/months.ts';
import { notice } from '../../../shared/domain/notices/index.ts';
import { marketsOf, type OptionPosition, type Volatility } from '../../../shared/domain/positions.ts';
import type { Margining } from '../../../shared/domain/specifications.ts';
import { positiveRoot } from '../numerics/roots.ts';
import { mean } from '../numerics/statistics.ts';
import type { BlackOption } from './black-batch.ts';
import { intrinsic, signOf, type Distribution } from './formulas/european.ts';
import { combined, type Claim, type Holding, type Valuer } from './holding.ts';
import { directly, type Horizon } from './horizon.ts';
import type { Reading } from './market-volatilities.ts';
import { Pricing } from './pricing.ts';
import { calibratedVariance, flatVariance, surfaceVariance, type VarianceModel } from './variance-model.ts';

/** One right to exercise: a whole option, or one month of a strip. */
export interface Optionlet {
  readonly expiry: Day;
  /** What the underlying came to. Asked only from expiry on. */
  final(): number;
  /** Asked only before expiry. */
  open(): OpenOptionlet;
}

export interface OpenOptionlet {
  /** One for each price, and at least one. The volatility that is shown is that of the first. */
  readonly readings: readonly Reading[];
  readonly underlying: number;
  readonly rateSlots: Claim['rateSlots'];
  /** The price of which a normal volatility is a share, where that is not the underlying. */
  readonly level?: number;
  /** The discounted premium of one unit, in quoted units. `slots` has the volatility factor of each reading. */
  on(horizon: Horizon, varianceModel: VarianceModel, slots: readonly number[]): Valuer;
  blackOn?(horizon: Horizon, varianceModel: VarianceModel, slots: readonly number[]): BlackOption | undefined;
}

/** An option as it stands under any day's prices, since its volatility may be implied on an earlier one. */
type Optionlets = (pricing: Pricing) => readonly Optionlet[];

const POINT = 0.01;
const USUAL_VOLATILITY = 0.4;

const levelOf = (open: OpenOptionlet): number => Math.abs(open.level ?? open.underlying);

function requirePositive({ readings }: OpenOptionlet, asOf: Day): void {
  const low = readings.find(({ price }) => price.value <= 0)?.price;
  if (!low) return;
  throw new Failure(
    'insufficient-data',
    `${low.market} ${contractLabel(low.month)} is at ${low.value} on ${toIso(asOf)}, and a lognormal volatility needs a positive price.`,
    'Set the model to normal, with a volatility in price units.',
  );
}

/** The one volatility at which the optionlets still open are worth `premium` on average. With no time value it is zero. */
function implyVolatility(
  premium: number,
  distribution: Distribution,
  optionlets: Optionlets,
  pricing: Pricing,
): number {
  const { asOf } = pricing;
  const open = optionlets(pricing).flatMap((optionlet) => (optionlet.expiry > asOf ? [optionlet.open()] : []));
  if (distribution === 'lognormal') for (const one of open) requirePositive(one, asOf);
  const prices = pricing.values();
  const premiumAt = (volatility: number): number =>
    mean(
      open.map((one) =>
        one.on(
          directly(asOf),
          flatVariance(distribution, volatility),
          one.readings.map(() => -1),
        )(prices),
      ),
    );
  const guess = USUAL_VOLATILITY * (distribution === 'normal' ? Math.max(levelOf(open[0]!), 1) : 1);
  const floor = premiumAt(0);
  if (premium <= floor * (1 + 1e-9)) {
    pricing.notify(
      notice('no-time-value', {
        market: open[0]!.readings[0]!.price.market,
        premium,
        intrinsic: Number(floor.toFixed(4)),
        date: toIso(asOf),
      }),
    );
    return 0;
  }
  const volatility = positiveRoot((trial) => premiumAt(trial) - premium, guess);
  if (volatility !== undefined) return volatility;
  throw new Failure(
    'insufficient-data',
    `No volatility gives a premium of ${premium} on ${toIso(asOf)}: it is too high.`,
    'Check the premium and its units, or give a volatility.',
  );
}

function impliedVariance(
  position: OptionPosition,
  { model, premium }: Extract<Volatility, { kind: 'implied' }>,
  optionlets: Optionlets,
  pricing: Pricing,
): VarianceModel {
  const paid = premium ?? position.tradePrice;
  if (paid === undefined) throw new Failure('invalid-input', 'It has no volatility, and no premium to imply one from.');
  // A position is not held before its trade date, so that day is never after the as-of date.
  const day = premium === undefined && position.tradeDate !== undefined ? toDay(position.tradeDate) : undefined;
  if (day === undefined) pricing.notify(notice('undated-premium', {}));
  const then = new Pricing(pricing.data, day ?? pricing.asOf, pricing.currency);
  const volatility = implyVolatility(paid, model, optionlets, then);
  pricing.notify(...then.notices().filter((raised) => !('earlier' in raised) && raised.code !== 'no-rate-set'));
  return flatVariance(model, volatility);
}

/** Undefined for an option that is marked to the surface. */
function ownVarianceOf(position: OptionPosition, optionlets: Optionlets, pricing: Pricing): VarianceModel | undefined {
  const { volatility } = position;
  const lacking = marketsOf([position]).find((market) => !pricing.volatilities(market).surface);
  if (volatility.kind === 'surface') {
    if (lacking === undefined) return undefined;
    if (volatility.fallback !== undefined) return flatVariance('lognormal', volatility.fallback);
    throw new Failure(
      'insufficient-data',
      `It has no volatility of its own, and ${lacking} has no volatility surface on ${toIso(pricing.asOf)} or in the month before.`,
      'Import one under Market data, or give the option a volatility or a premium.',
    );
  }
  if (lacking === undefined) {
    if (volatility.kind === 'implied' && volatility.untilSurface) return undefined;
    const isStale =
      volatility.kind === 'lognormal' || (volatility.kind === 'implied' && volatility.premium === undefined);
    if (isStale && position.type !== 'spread-option')
      pricing.notify(notice('own-volatility', { market: position.market }));
  }
  if (volatility.kind === 'implied') return impliedVariance(position, volatility, optionlets, pricing);
  if (volatility.kind === 'calibration') return calibratedVariance(volatility.id, marketsOf([position]), pricing);
  return flatVariance(volatility.kind, volatility.value);
}

function openHolding(optionlet: Optionlet, size: number, own: VarianceModel | undefined, pricing: Pricing): Holding {
  const { asOf } = pricing;
  const { expiry } = optionlet;
  const open = optionlet.open();
  const distribution = own?.distribution ?? 'lognormal';
  if (distribution === 'lognormal') requirePositive(open, asOf);
  const prices = open.readings.map(({ price }) => price);
  // A normal volatility does not lie on the lognormal smile, so it moves as the one at the money does.
  const factors = open.readings.map((reading) =>
    pricing
      .volatilities(reading.price.market)
      .factorFor(distribution === 'normal' ? { ...reading, strike: undefined } : reading, !own),
  );
  const varianceModel =
    own ??
    surfaceVariance(({ market, delivery, value }) => {
      const { smile, struck } =
        factors[prices.findIndex((price) => price.market === market && price.delivery === delivery)]!;
      return smile!(struck ? Math.log(struck.strike / value) : 0);
    });
  const slots = factors.map(({ slot }) => slot);
  const until = Math.min(expiry, prices[0]!.delivery);
  const value = Math.sqrt(varianceModel.variance(asOf, until, prices[0]!) / yearsBetween(asOf, until));
  const point = distribution === 'normal' ? POINT * levelOf(open) : POINT;
  // The value, the premium and every Greek ask for this one.
  const today = once(() => open.on(directly(asOf), varianceModel, slots));
  const claim: Claim = {
    prices,
    volatilitySlots: [...new Set(slots)],
    rateSlots: open.rateSlots,
    size,
    volatility: { value, distribution },
    volatilityPoint: value > 0 ? point / value : 0,
    on: (horizon) => (horizon.day === asOf ? today() : open.on(horizon, varianceModel, slots)),
    blackOn: (horizon) => open.blackOn?.(horizon, varianceModel, slots),
  };
  return { expiry, underlying: open.underlying, claims: [claim] };
}

/** `size` is the gain on each optionlet when its premium rises by 1. An option is paid in cash on its expiry day. */
export function optionHolding(
  position: OptionPosition,
  size: number,
  optionlets: Optionlets,
  pricing: Pricing,
): Holding {
  const { asOf } = pricing;
  const payoff = (optionlet: Optionlet): number =>
    size * intrinsic(signOf(position.right), optionlet.final(), position.strike);
  const varianceModel = once(() => ownVarianceOf(position, optionlets, pricing));

  const parts = optionlets(pricing).map((optionlet): Holding => {
    const { expiry } = optionlet;
    const cost = size * (position.tradePrice ?? 0);
    if (expiry < asOf) return { expiry, realised: () => payoff(optionlet) - cost };
    const held =
      expiry === asOf
        ? { expiry, underlying: optionlet.final(), flows: [{ cash: payoff(optionlet), terms: [] }] }
        : openHolding(optionlet, size, varianceModel(), pricing);
    return Object.assign(held, { realised: () => -cost });
  });
  return combined(parts);
}

/** The stated expiry if there is one, which cannot be after the last day of the underlying. */
export function optionExpiry(stated: string | undefined, lastDay: Day, usual: () => Day): Day {
  if (stated === undefined) return Math.min(usual(), lastDay);
  if (toDay(stated) <= lastDay) return toDay(stated);
  throw new Failure(
    'invalid-input',
    `It expires on ${stated}, after its contract's last trading day, ${toIso(lastDay)}.`,
    'Correct the expiry, or leave it empty.',
  );
}

/** The day that a premium is discounted from. One that is margined like a future has none. */
export const paymentOf = (margining: Margining | undefined, expiry: Day): Day | undefined =>
  margining === 'futures-style' ? undefined : expiry;
