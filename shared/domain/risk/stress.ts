import { z } from 'zod';
import { isoDate } from '../dates.ts';
import { marketId } from '../market.ts';
import { monthLabel, isoMonth } from '../months.ts';

const change = z.number().min(-1e6).max(1e6);
/** Per cent of each price, or the market's quoted units. */
const unit = z.enum(['percent', 'price']).default('percent');

const shock = z.object({
  name: z.string().trim().min(1).max(80),
  /** Every market when left out. */
  market: marketId.optional(),
  /** Per cent of every option's own volatility: 50 takes 30% to 45%. */
  volatility: z.number().gt(-100).max(1000).default(0),
});

export const stressTest = z.discriminatedUnion('kind', [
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
export type StressTest = z.infer<typeof stressTest>;
export type StressOf<Kind extends StressTest['kind']> = Extract<StressTest, { kind: Kind }>;

export interface SavedStressTest {
  readonly id: number;
  readonly test: StressTest;
}

function describeChange(value: number, changeUnit: z.infer<typeof unit>): string {
  return `${value < 0 ? '−' : '+'}${Math.abs(value)}${changeUnit === 'percent' ? '%' : ''}`;
}

function priceChangesOf(test: StressTest): string[] {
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

/** `CL: level −10%, volatility +50%`. */
export function describeStress(test: StressTest): string {
  const volatility = test.volatility === 0 ? [] : [`volatility ${describeChange(test.volatility, 'percent')}`];
  return `${test.market ?? 'All markets'}: ${[...priceChangesOf(test), ...volatility].join(', ') || 'no change'}`;
}
