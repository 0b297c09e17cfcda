import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { modelCalled } from '../../../../main/quant/models/registry.ts';
import { valueProject } from '../../../../main/quant/pricing/real-options/index.ts';
import { parseProduction, project as schema } from '../../../../shared/domain/pricer/project.ts';
import { TWO_FACTORS } from '../../../support/model-panels.ts';
import { standardDeviation } from '../../../support/statistics.ts';

const [SIGMA, RATE, SPOT] = [0.3, 0.05, 60];
const forward = (years) => SPOT * Math.exp(-0.02 * years);
const marketOf = (dynamics) => ({
  dynamics,
  forward,
  volatilityScale: () => 1,
  discount: (years) => Math.exp(-RATE * years),
  quoteValue: 1,
});
const oneFactor = (kappa) =>
  marketOf(modelCalled('one-factor').dynamics({ kappa, sigma: SIGMA, longRunPrice: 50, lambda: 0 }));
const FIELD = {
  production: [0, 3, 2, 1],
  unitCost: 40,
  investment: 70,
  fixedCost: 4,
  upkeep: 1,
  shutCost: 1,
  restartCost: 2,
  abandonCost: 3,
  deferYears: 3,
  leaseYears: 8,
  decisionsPerYear: 2,
};

/**
 * The whole project on a trinomial lattice for the one factor, as plain dynamic programming over total values. It gives
 * the values by node: `at(shock)` is the node whose log spot price is that far from today's.
 */
function lattice(kappa, terms, may) {
  const { production, decisionsPerYear: perYear, leaseYears, deferYears } = terms;
  const [dt, substeps, reach] = [1 / perYear, 60, 110];
  const dx = SIGMA * Math.sqrt((3 * dt) / substeps);
  const nodes = Array.from({ length: 2 * reach + 1 }, (_, i) => (i - reach) * dx);
  const back = (later) => {
    let values = later;
    for (let i = 0; i < substeps; i++) {
      const known = values;
      values = nodes.map((x, j) => {
        const pull = (-kappa * x * dt) / substeps / dx;
        const [up, down] = [1 / 6 + (pull * pull + pull) / 2, 1 / 6 + (pull * pull - pull) / 2];
        return up * (known[j + 1] ?? known[j]) + down * (known[j - 1] ?? known[j]) + (1 - up - down) * known[j];
      });
    }
    return values.map((value) => Math.exp(-RATE * dt) * value);
  };
  const stages = production.length * perYear;
  const closing = nodes.map(() => -terms.abandonCost);
  let [open, shut, unbuilt] = [Array(stages + 1).fill(closing), Array(stages).fill(closing), nodes.map(() => 0)];
  let waiting;
  for (let step = leaseYears * perYear - 1; step >= 0; step--) {
    const [time, kept, half] = [step * dt, Math.exp((-kappa * dt) / 2), Math.exp((-RATE * dt) / 2)];
    const variance = (kept ** 2 * SIGMA ** 2 * -Math.expm1(-2 * kappa * time)) / (2 * kappa);
    const price = (x) => forward(time + dt / 2) * Math.exp(kept * x - variance / 2);
    const choices = shut.map((idled, stage) => {
      const cash = (x) =>
        half * dt * (production[Math.floor(stage / perYear)] * (price(x) - terms.unitCost) - terms.fixedCost);
      return {
        produce: back(open[stage + 1]).map((value, j) => value + cash(nodes[j])),
        idle: may.shutIn ? back(idled).map((value) => value - half * dt * terms.upkeep) : nodes.map(() => -Infinity),
      };
    });
    const quit = may.abandon ? -terms.abandonCost : -Infinity;
    open = [
      ...choices.map(({ produce, idle }) => produce.map((value, j) => Math.max(value, idle[j] - terms.shutCost, quit))),
      closing,
    ];
    shut = choices.map(({ produce, idle }) =>
      produce.map((value, j) => Math.max(value - terms.restartCost, idle[j], quit)),
    );
    if (step > deferYears * perYear) continue;
    waiting = back(unbuilt);
    unbuilt = waiting.map((wait, j) => Math.max(wait, open[0][j] - terms.investment));
  }
  const investsFrom = nodes.find((_, j) => open[0][j] - terms.investment > waiting[j]);
  return {
    value: may.defer ? unbuilt[reach] : open[0][reach] - terms.investment,
    investAt: SPOT * Math.exp(investsFrom - dx / 2),
  };
}

describe.each([0.02, 0.5])('under one factor with a speed of %f', (kappa) => {
  const terms = schema.parse(FIELD);
  const { value, options, triggers } = valueProject(terms, oneFactor(kappa), { paths: 30_000, seed: 1 });

  it('is worth its cash flows at forward prices as it stands', () => {
    expect(value).toBeCloseTo(lattice(kappa, terms, {}).value, 1);
  });

  it.each([
    ['defer', { defer: true }],
    ['shutIn', { shutIn: true }],
    ['abandon', { abandon: true }],
    ['all', { defer: true, shutIn: true, abandon: true }],
  ])('agrees with a lattice on the option: %s', (option, may) => {
    const exact = lattice(kappa, terms, may);
    const { value: worth, standardError } = options[option];
    // A learned rule is a little worse than the best.
    expect(Math.abs(worth - (exact.value - value))).toBeLessThan(3 * standardError + 0.01 * worth);
    if (option === 'all') expect(triggers.invest.price / exact.investAt).toBeCloseTo(1, 1);
  });
});

describe('under two factors', () => {
  const market = marketOf(modelCalled('schwartz-smith').dynamics(TWO_FACTORS));
  const valued = (changes, seed = 1, paths = 2000) =>
    valueProject(schema.parse({ ...FIELD, ...changes }), market, { paths, seed });

  it('gives every option a finite worth of at least nothing, for any costs', async () => {
    const cost = (max) => fc.integer({ min: 0, max });
    const costs = fc.record({
      unitCost: cost(150),
      investment: cost(300),
      upkeep: cost(5),
      restartCost: cost(20),
      abandonCost: cost(20),
      deferYears: cost(3),
    });
    await fc.assert(
      fc.property(costs, (changes) => {
        const { value, options, bySpot } = valued(changes, 1, 1000);
        for (const option of Object.values(options))
          expect(Math.min(option.value, option.standardError)).toBeGreaterThanOrEqual(0);
        expect(value + options.defer.value).toBeGreaterThanOrEqual(0);
        for (const point of bySpot) expect(point.withOptions).toBeGreaterThanOrEqual(Math.max(point.value, 0) - 1e-9);
      }),
      { numRuns: 15 },
    );
  });

  it('finds no worth in options that are never used', () => {
    const { options, triggers } = valued({
      unitCost: 0,
      investment: 0,
      fixedCost: 0,
      abandonCost: 0,
      shutCost: 1e6,
      deferYears: 0,
    });
    for (const { value } of Object.values(options)) expect(value).toBeCloseTo(0, 9);
    expect(triggers).toMatchObject({ invest: { price: null, now: true }, shutIn: { price: null, now: false } });
  });

  it('waits for more than the break-even price, and restarts above the price at which it shuts in', () => {
    const { breakEven, invest, shutIn, restart } = valued({}, 1, 10_000).triggers;
    expect(invest.price).toBeGreaterThan(breakEven.price);
    expect(restart.price).toBeGreaterThan(shutIn.price);
  });

  it('reports the scatter that other seeds show', () => {
    const estimates = Array.from({ length: 25 }, (_, seed) => valued({}, seed).options.defer);
    const ratio = standardDeviation(estimates.map(({ value }) => value)) / estimates[0].standardError;
    expect(Math.abs(Math.log(ratio))).toBeLessThan(0.4);
  });

  it('refuses a lease that is too short, and too much work', () => {
    expect(() => valued({ leaseYears: 6 })).toThrow(/too short to defer for 3 and then produce for 4/);
    expect(() => valued({ decisionsPerYear: 12 }, 1, 1e6)).toThrow(/too many to simulate/);
  });
});

it.each([
  ['0, 2m x2; 500K', [0, 2e6, 2e6, 5e5]],
  ['100,200,0', [100, 200, 0]],
  ['1\t2.5', [1, 2.5]],
  ['1,000,000', undefined],
  ['0, 1,500,000', undefined],
  ['5, -1', undefined],
  ['', undefined],
])('reads the production profile %j', (text, years) => {
  expect(parseProduction(text)).toEqual(years);
});
