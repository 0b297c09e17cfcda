import { describe, expect, it } from 'vitest';
import { seededRandom } from '../../../../main/quant/numerics/random.ts';
import { findHedge, tryTrades } from '../../../../main/quant/risk/what-if.ts';
import { toIso } from '../../../../shared/domain/dates.ts';
import { noProgress } from '../../../../shared/domain/progress.ts';
import { riskSettings } from '../../../../shared/domain/risk/settings.ts';
import { describeNotice } from '../../../../shared/views/notices/index.ts';
import { assessed, DAY_COUNT, DAYS, future, madeHistory, pricedIn, wanderingHistory } from '../../../support/risk.ts';

const history = wanderingHistory();
const outright = [future('2024-12', 10)];
const butterfly = [future('2024-10', 10), future('2024-11', -20), future('2024-12', 10)];

const run = (positions, scheme, more = {}, prices = history) =>
  assessed([prices], positions, { settings: { scheme }, ...more });
const warningOf = ({ notices }) => notices.find(({ code }) => code === 'below-filtered');

describe('a VaR far below that of FHS', () => {
  it('is warned of, with both figures, where a fitted curve smooths away all that a butterfly risks', () => {
    const [result, filtered] = [run(butterfly, 'EP250'), run(butterfly, 'FHS')];
    // Each contract has noise of 2 cents, which is new each day.
    const trueVar = 2.326 * 10_000 * 0.02 * Math.sqrt(6 * 2);
    expect(result.var).toBeLessThan(0.1 * trueVar);
    expect(Math.abs(filtered.var / trueVar - 1)).toBeLessThan(0.4);
    expect(warningOf(result)).toEqual({
      code: 'below-filtered',
      severity: 'matters',
      scheme: 'EP250',
      var: result.var,
      filtered: filtered.var,
      currency: 'USD',
    });
    expect(describeNotice(warningOf(result))).toMatch(/^EP250 probably understates .* that of FHS is \$[\d,]+\./);
  });

  it('is warned of when a storm has begun that the window hardly shows', () => {
    const random = seededRandom(3);
    let level = 80;
    const levels = DAYS.map((_, day) => (level *= day < DAY_COUNT - 6 ? 1 + 0.005 * random.normal() : 1.04));
    const stormy = madeHistory((day) => levels[day]);
    expect(warningOf(run(outright, 'HS250', {}, stormy))).toMatchObject({ scheme: 'HS250' });
    expect(warningOf(run(outright, 'HS250', { asOf: toIso(DAYS.at(-8)) }, stormy))).toBeUndefined();
  });

  it.each([
    ['an outright, which the curve does capture', outright, { scheme: 'EP250' }],
    ['a butterfly under a scheme that keeps each contract’s move', butterfly, { scheme: 'HS250' }],
    ['a flat book', [future('2024-12', 0.3), future('2024-12', -0.1), future('2024-12', -0.2)], { scheme: 'EP250' }],
  ])('is not found in %s', (_, positions, settings) => {
    expect(warningOf(run(positions, undefined, { settings }))).toBeUndefined();
  });

  it('is judged by the usual window of FHS, and not at all when the history is too short for that', () => {
    const settings = { scheme: 'EP250', window: 60 };
    expect(warningOf(run(butterfly, undefined, { settings })).filtered).toBe(run(butterfly, 'FHS').var);
    const early = run(butterfly, undefined, { settings, asOf: toIso(DAYS[200]) });
    expect(early.scenarios.pnl).toHaveLength(60);
    expect(warningOf(early)).toBeUndefined();
  });
});

describe('the same check', () => {
  const settings = riskSettings.parse({ scheme: 'EP250' });
  const warningsOf = ({ notices }) => notices.filter(({ code }) => code === 'below-filtered');
  const desk = [...outright, ...butterfly.map((leg) => ({ ...leg, book: 'Spreads' }))];
  const onSpreads = ['var', 'es'].map((measure) => ({ measure, book: 'Spreads', amount: 500 }));

  it('finds a book that seems within its limits, which the whole portfolio’s VaR would not show', () => {
    const result = run(desk, 'EP250', { limits: onSpreads, limitSettings: settings });
    const filtered = run(butterfly, 'FHS').var;
    expect(filtered).toBeGreaterThan(500);
    expect(result.limits.map(({ status }) => status)).toEqual(['within', 'within']);
    expect(warningsOf(result)).toMatchObject([{ scheme: 'EP250', filtered }]);
    expect(describeNotice(warningOf(result))).toMatch(/^Limit on VaR, book Spreads: EP250 probably understates/);
  });

  it('finds a book with no limit, and speaks once of it and the book that it alone lies in', () => {
    const nested = desk.map((held) => ({ ...held, book: held.book ? 'Spreads/Flies' : 'Flat' }));
    const result = run(nested, 'EP250');
    const own = result.tree.find(({ book }) => book === 'Spreads').var;
    expect(warningsOf(result)).toMatchObject([
      { about: 'Book Spreads', var: own, filtered: run(butterfly, 'FHS').var },
    ]);
    expect(warningsOf(run(nested, 'FHS'))).toEqual([]);
  });

  it('follows the settings of the limits, and speaks once of the whole portfolio', () => {
    const limited = { limits: [{ measure: 'var', amount: 500 }], limitSettings: settings };
    expect(warningsOf(run(butterfly, 'FHS', limited))).toMatchObject([{ about: 'Limit on VaR', scheme: 'EP250' }]);
    expect(warningsOf(run(butterfly, 'EP250', limited)).map(({ about }) => about)).toEqual([undefined]);
    expect(warningsOf(run(desk, 'FHS', { limits: onSpreads, limitSettings: riskSettings.parse({}) }))).toEqual([]);
  });

  const trial = { settings, limitSettings: settings, limits: [], stressTests: [] };
  const portfolio = pricedIn([history], outright);

  it('finds a what-if or a hedge that seems to leave no risk', () => {
    const wings = [future('2024-10', 10), future('2024-11', -20)];
    const [warning] = warningsOf(tryTrades(portfolio, wings, trial, noProgress));
    expect(warning.filtered / run(butterfly, 'FHS').var).toBeCloseTo(1, 9);
    const contracts = ['2024-10', '2024-11'].map((month) => ({ market: 'CL', month }));
    expect(warningsOf(findHedge(portfolio, contracts, true, trial, noProgress))).toHaveLength(1);
    expect(warningsOf(tryTrades(portfolio, outright, trial, noProgress))).toEqual([]);
  });

  it('finds a what-if whose trades fall under a book’s limit', () => {
    const answer = tryTrades(portfolio, desk.slice(1), { ...trial, limits: onSpreads }, noProgress);
    expect(warningsOf(answer)).toMatchObject([{ about: 'Limit on VaR, book Spreads' }]);
  });
});
