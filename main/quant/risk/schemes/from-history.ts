import { notice } from '../../../../shared/domain/notices/index.ts';
import { curvesOf, marketsIn, subjectOf, type FactorSet } from '../../factors/factor.ts';
import { gapsIn, replayedAll, replaysOn } from '../../factors/index.ts';
import { blockOf, endOf, spread, steppedPaths, type Stepper } from '../../factors/paths.ts';
import type { JointMove } from '../../market/joint-moves.ts';
import { ascendingOrder } from '../../numerics/statistics.ts';
import type { PricedPortfolio } from '../../pricing/priced-portfolio.ts';
import type { Scenarios, Scheme } from './scheme.ts';
import { windowOf, type MoveWindow } from './window.ts';

/** A model may be fitted to fewer days than a window usually has. */
const FEWEST_MOVES = 20;

function partOf({ asOf, factors, today }: FactorSet, first: number, end: number): FactorSet {
  return { asOf, factors: factors.slice(first, end), today: today.slice(first, end) };
}

/** The middle price of the market with most at stake in volatility or, failing that, in price. */
function leadingPrice(portfolio: PricedPortfolio): FactorSet {
  const { factors, vegas, deltas, today } = portfolio;
  const stakes = curvesOf(portfolio).map(({ market, first, end }) => {
    const inVolatility = factors.reduce(
      (total, factor, i) => total + (subjectOf(factor) === market ? Math.abs(vegas[i]!) : 0),
      0,
    );
    const inPrice = deltas
      .slice(first, end)
      .reduce((total, delta, i) => total + Math.abs(delta * today[first + i]!), 0);
    return { middle: (first + end) >> 1, inVolatility, inPrice };
  });
  const { middle } = stakes.sort((a, b) => b.inVolatility - a.inVolatility || b.inPrice - a.inPrice)[0]!;
  return partOf(portfolio, middle, middle + 1);
}

/** For each scenario, the first of a run of past moves in which the leading price moved as far, by rank, as it does there. */
function matchedStarts(portfolio: PricedPortfolio, scenarios: Scenarios, { markets, moves }: MoveWindow): Int32Array {
  const lead = leadingPrice(portfolio);
  const changes = replayedAll(lead, { data: portfolio.data, markets, moves }).map(
    (values) => values[0]! - lead.today[0]!,
  );
  const overRuns = changes.map((_, start) => {
    let total = 0;
    for (let step = 0; step < scenarios.days.length - 1; step++) total += changes[(start + step) % changes.length]!;
    return total;
  });
  const paths = scenarios.pathsOf(lead);
  const byChange = ascendingOrder(overRuns);
  const starts = new Int32Array(scenarios.count);
  ascendingOrder(Float64Array.from(starts, (_, scenario) => endOf(paths, scenario)[0]!)).forEach((scenario, rank) => {
    starts[scenario] = byChange[Math.floor(((rank + 0.5) * byChange.length) / starts.length)]!;
  });
  return starts;
}

/** A scheme that models prices alone, with every other kind of factor taken from history. */
export function withOthersFromHistory(scheme: Scheme): Scheme {
  return (request) => {
    const { portfolio, settings } = request;
    const { data } = portfolio;
    const scenarios = scheme(request);
    if (portfolio.factors.every(({ kind }) => kind === 'price')) return scenarios;
    const { sources, days } = scenarios;
    const window = sources ? undefined : windowOf(data, portfolio, { size: settings.window, atLeast: FEWEST_MOVES });
    const moves: readonly JointMove[] = window?.moves ?? sources!.map(({ from, to }) => ({ from, to, curves: [] }));
    const starts = window && matchedStarts(portfolio, scenarios, window);
    return {
      ...scenarios,
      notices: [
        ...scenarios.notices,
        notice('factors-from-history', { isSameDay: !window }),
        ...gapsIn(portfolio, data, moves),
      ],
      pathsOf(target) {
        const curves = curvesOf(target);
        const [first, end] = [curves[0]?.first ?? 0, curves.at(-1)?.end ?? 0];
        const prices = scenarios.pathsOf(partOf(target, first, end));
        const replays = replaysOn(target, {
          data,
          moves,
          markets: marketsIn(portfolio),
          tenors: true,
          repeats: !sources,
        }).filter(({ section }) => section.kind !== 'price');
        const stepper: Stepper = (values, width) => {
          const [block, unscaled] = [blockOf(prices, end - first, width), new Float64Array(width).fill(1)];
          const taken = new Int32Array(width);
          return (scenario, from, to) => {
            if (from === 0) spread(target.today, values, width);
            block.load(scenario, to);
            values.set(block.values, first * width);
            for (let step = from; step < to; step++) {
              for (let path = 0; path < width; path++)
                taken[path] = ((starts?.[scenario + path] ?? scenario + path) + step) % moves.length;
              for (const { replay } of replays) replay(values, taken, unscaled, days[step]!);
            }
          };
        };
        return steppedPaths(target, scenarios, [stepper]);
      },
    };
  };
}
