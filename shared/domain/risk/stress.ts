import { z } from 'zod';
import { isoDate } from '../dates.ts';
import { marketId, marketSpec } from '../market.ts';
import { isoMonth, monthLabel } from '../months.ts';

const change = z.number().min(-1e6).max(1e6);
/** Per cent of each price, or the market's quoted units. */
const unit = z.enum(['percent', 'price']).default('percent');

const shock = z.object({
  /** Every market when left out. */
  market: marketId.optional(),
  /** Per cent of every option's own volatility: 50 takes 30% to 45%. */
  volatility: z.number().gt(-100).max(1000).default(0),
});

/** What happens to the prices and volatilities of one market, or of all. */
export const marketShock = z.discriminatedUnion('kind', [
  /** Adds level + slope·τ + curvature·τ² to the price τ years out. */
  shock
    .extend({
      kind: z.literal('curve'),
      unit,
      level: change.default(0),
      slope: change.default(0),
      curvature: change.default(0),
    })
    .refine(({ unit, market }) => unit === 'percent' || market !== undefined, {
      path: ['market'],
      error: 'must be given for a shock in price units, since markets are quoted in different units',
    }),
  shock.extend({
    kind: z.literal('contracts'),
    market: marketId,
    unit,
    changes: z
      .array(z.object({ month: isoMonth, change }))
      .min(1)
      .max(240)
      .refine((all) => new Set(all.map(({ month }) => month)).size === all.length, 'must name each contract once'),
  }),
  /** Mirrors the curve about its one-year price, so backwardation becomes contango and contango backwardation. */
  shock.extend({ kind: z.literal('flip') }),
  shock
    .extend({ kind: z.literal('replay'), from: isoDate, to: isoDate })
    .refine(({ from, to }) => from < to, { path: ['to'], error: 'must be after the date the replay starts from' }),
]);
export type MarketShock = z.infer<typeof marketShock>;
export type StressOf<Kind extends MarketShock['kind']> = Extract<MarketShock, { kind: Kind }>;

const { currency } = marketSpec.shape;

/** One shock, and whatever happens along with it. */
export const stressTest = z
  .object({
    name: z.string().trim().min(1).max(80),
    /** Applied in turn after the first. */
    also: z.array(marketShock).max(50).optional(),
    /** Each is added to all the zero rates of a currency, or of every currency. */
    rates: z
      .array(z.object({ currency: currency.optional(), basisPoints: z.number().min(-5000).max(5000) }))
      .max(50)
      .optional(),
    /** Each currency gains this per cent against all the others. */
    currencies: z
      .array(z.object({ currency, change: z.number().gt(-100).max(1000) }))
      .max(50)
      .optional(),
  })
  .and(marketShock);
export type StressTest = z.infer<typeof stressTest>;

export const shocksOf = (test: StressTest): MarketShock[] => [test, ...(test.also ?? [])];

export const shocksOn = (test: StressTest, market: string): MarketShock[] =>
  shocksOf(test).filter((shock) => (shock.market ?? market) === market);

/** The replays of all markets, which move interest and exchange rates too. */
export const wholeReplaysOf = (test: StressTest): StressOf<'replay'>[] =>
  shocksOf(test).filter((shock): shock is StressOf<'replay'> => shock.kind === 'replay' && shock.market === undefined);

/** Whether it can change the value of anything in some markets. */
export const touches = (test: StressTest, markets: readonly string[]): boolean =>
  [...(test.rates ?? []), ...(test.currencies ?? [])].length > 0 ||
  markets.some((market) => shocksOn(test, market).some((shock) => !test.also?.length || describeShock(shock) !== ''));

export interface SavedStressTest {
  readonly id: number;
  readonly test: StressTest;
}

function describeChange(value: number, changeUnit: z.infer<typeof unit>): string {
  return `${value < 0 ? '−' : '+'}${Math.abs(value)}${changeUnit === 'percent' ? '%' : ''}`;
}

function priceChangesOf(test: MarketShock): string[] {
  switch (test.kind) {
    case 'curve':
      return (['level', 'slope', 'curvature'] as const)
        .filter((factor) => test[factor] !== 0)
        .map((factor) => `${factor} ${describeChange(test[factor], test.unit)}`);
    case 'contracts':
      return test.changes.map(({ month, change }) => `${monthLabel(month)} ${describeChange(change, test.unit)}`);
    case 'flip':
      return ['curve mirrored about its one-year price'];
    case 'replay':
      return [`the move from ${test.from} to ${test.to}`];
  }
}

/** Empty for a shock that changes nothing. */
function describeShock(shock: MarketShock): string {
  const volatility = shock.volatility === 0 ? [] : [`volatility ${describeChange(shock.volatility, 'percent')}`];
  const changes = [...priceChangesOf(shock), ...volatility].join(', ');
  return changes && `${shock.market ?? 'All markets'}: ${changes}`;
}

/** `CL: level −10%, volatility +50%; NG: level +20%; USD rates +100 bp; EUR −5%`. */
export function describeStress(test: StressTest): string {
  const parts = [
    ...shocksOf(test).map(describeShock),
    ...(test.rates ?? []).map(
      (rise) => `${rise.currency ?? 'All'} rates ${describeChange(rise.basisPoints, 'price')} bp`,
    ),
    ...(test.currencies ?? []).map((move) => `${move.currency} ${describeChange(move.change, 'percent')}`),
  ];
  return parts.filter(Boolean).join('; ') || `${test.market ?? 'All markets'}: no change`;
}
