import { describe, expect, it } from 'vitest';
import { seededRandom } from '../../../../main/quant/numerics/random.ts';
import { measuresOf } from '../../../../main/quant/risk/measures.ts';
import { filledWindowOf } from '../../../../main/quant/risk/schemes/filled-window.ts';
import { forecast } from '../../../../main/quant/risk/schemes/index.ts';
import { worstEpisodes } from '../../../../main/quant/risk/stress/episodes.ts';
import { toIso } from '../../../../shared/domain/dates.ts';
import { noProgress } from '../../../../shared/domain/progress.ts';
import { stressTest } from '../../../../shared/domain/risk/stress.ts';
import { schemeSettings } from '../../../../shared/domain/schemes.ts';
import { withQuotes } from '../../../support/histories.ts';
import { testMarket } from '../../../support/markets.ts';
import { warningsOf } from '../../../support/notices.ts';
import { assessed, DAYS, future, madeHistory, pricedIn } from '../../../support/risk.ts';
import { standardDeviation } from '../../../support/statistics.ts';

/** A flat curve that takes `beta` times a common 2% shock, and noise of its own. */
function walk(id: string, beta: number, noise: number, proxy = null) {
  const [common, own] = [seededRandom(1), seededRandom(id.charCodeAt(0))];
  let level = 80;
  const levels = DAYS.map(() => (level *= 1 + beta * 0.02 * common.normal() + noise * own.normal()));
  return madeHistory((place) => levels[place], testMarket({ id, proxy }));
}
const keeping = (history, isKept: (place: number) => boolean) =>
  withQuotes(history, (quote) => (isKept(DAYS.indexOf(quote.day)) ? quote : []));
const lastDays = (history, count: number) => keeping(history, (place) => place >= DAYS.length - count);

const [crude, unrelated, whole] = [walk('CL', 1, 0), walk('GAS', 0, 0.03), walk('NEW', 1.5, 0.005)];
const young = lastDays(whole, 101);
const lots = (quantity: number, market: string) => future('2024-12', quantity, { market });

function run(histories, positions, scheme = 'HS250') {
  const made = forecast(pricedIn(histories, positions), scheme, schemeSettings.parse({}));
  return { ...made, ...measuresOf(made.pnl, 0.95) };
}

describe.each(['FHS', 'HS250'])('a short or gappy history under %s', (scheme) => {
  it.each([
    ['starts late', young],
    ['stops for three months', keeping(whole, (place) => place < 250 || place > 315)],
    ['misses one day in five', keeping(whole, (place) => place % 5 !== 2)],
  ])('leaves the scenarios of another market as they were when it %s', (_, history) => {
    const [alone, both] = [[], [lots(1e-9, 'NEW')]].map((more) =>
      run([crude, history], [lots(1, 'CL'), ...more], scheme),
    );
    expect(both.scenarios.sources.map(({ to }) => to)).toEqual(alone.scenarios.sources.map(({ to }) => to));
    expect(both.var / alone.var).toBeCloseTo(1, 1);
    expect(both.notices).toMatchObject([{ code: 'proxy-suggested', market: 'NEW', proxy: 'CL' }]);
  });

  it('takes one missing day for a holiday, and says nothing', () => {
    const closed = keeping(whole, (place) => place !== 390);
    const { notices, scenarios } = run([crude, closed], [lots(1, 'CL'), lots(1, 'NEW')], scheme);
    expect([notices, scenarios.sources.some(({ to }) => to === DAYS[390])]).toEqual([[], false]);
  });

  it('keeps the market’s own volatility, and the risk of its hedge with the proxy', () => {
    const ratio = (whole.settles.at(-1) / crude.settles.at(-1)) * 1.5;
    for (const hedge of [1e-9, -ratio]) {
      const [filled, known] = [young, whole].map((history) =>
        standardDeviation(run([crude, history], [lots(1, 'NEW'), lots(hedge, 'CL')], scheme).pnl),
      );
      expect(Math.abs(filled / known - 1)).toBeLessThan(0.2);
    }
  });
});

describe('a proxy', () => {
  const all = [lots(1, 'CL'), lots(1, 'GAS'), lots(1, 'NEW')];
  const chosen = (history, proxy: string) => ({ ...history, market: { ...history.market, proxy } });

  it('is the most correlated of the portfolio’s markets, until another is chosen', () => {
    expect(warningsOf(run([crude, unrelated, young], all))).toEqual([
      expect.stringMatching(
        /^NEW lacks prices for 150 of 250 moves \(60%\), which rest on CL .* is 0\.9\d+\. .* accept it/,
      ),
    ]);
    expect(run([crude, unrelated, chosen(young, 'GAS')], all).notices).toMatchObject([
      { code: 'proxy-used', proxy: 'GAS' },
    ]);
  });

  it('lends its moves as they are to a market with next to none, but only when chosen', () => {
    const newborn = lastDays(whole, 3);
    expect(() => run([crude, newborn], [lots(1, 'CL'), lots(1, 'NEW')])).toThrow('NEW has 2 daily moves in the window');
    const lent = run([crude, chosen(newborn, 'CL')], [lots(1, 'NEW')]);
    const own = run([crude], [lots(whole.settles.at(-1) / crude.settles.at(-1), 'CL')]);
    expect([...lent.pnl.slice(0, -2)]).toEqual([...own.pnl.slice(0, -2)].map((pnl) => expect.closeTo(pnl, 6)));
    expect(warningsOf(lent)[0]).toContain('shows no risk');
  });

  it('moves a market in replays and episodes from before its time, which say so', () => {
    const held = [lots(1e-9, 'CL'), lots(1, 'NEW')];
    const stressTests = [stressTest.parse({ name: 'Old', kind: 'replay', from: toIso(DAYS[20]), to: toIso(DAYS[21]) })];
    const [result] = assessed([crude, young], held, { stressTests }).stress;
    const change = crude.settles[crude.starts[21]] / crude.settles[crude.starts[20]] - 1;
    expect(result.pnl / (1000 * whole.settles.at(-1) * 1.5 * change)).toBeCloseTo(1, 1);
    expect(result.description).toContain('by proxy: NEW from CL');
    const episodes = worstEpisodes(pricedIn([crude, young], held), 5, 10, noProgress);
    expect(episodes.filter(({ proxies }) => proxies)).toEqual(
      episodes.filter(({ from }) => from < toIso(young.days[0])),
    );
    expect(episodes.some(({ proxies }) => proxies === 'NEW from CL')).toBe(true);
  });

  it('is one that has prices on the days that are missing, before one that is more alike', () => {
    const cousin = walk('GAS', 1, 0.02);
    const { notices } = run([keeping(crude, (place) => place >= 299 || place < 155), cousin, young], all);
    expect(notices.find(({ market }) => market === 'NEW')).toMatchObject({ proxy: 'GAS', count: 150 });
  });
});

describe('the window of several markets', () => {
  const both = [lots(1, 'CL'), lots(1, 'NEW')];
  const windowWith = (history, size = 100) => {
    const portfolio = pricedIn([crude, history], both);
    return filledWindowOf(portfolio.data, portfolio, { size, atLeast: 1 });
  };
  const placesOf = (days) => days.map((day) => DAYS.indexOf(day));
  const lacking = (...places) => keeping(whole, (place) => !places.includes(place));

  it('is shared by books that have the same days, and not with one that needs contracts that some days lack', () => {
    const short = withQuotes(whole, (quote) =>
      DAYS.indexOf(quote.day) % 10 === 3 && quote.expiry - quote.day > 270 ? [] : quote,
    );
    const [near, other, far] = ['2024-09', '2024-10', '2025-10'].map((month) => future(month, 1, { market: 'NEW' }));
    const portfolio = pricedIn([crude, short], [both[0], near, other, far]);
    const movesOf = (held) =>
      filledWindowOf(portfolio.data, portfolio.withPositions([both[0], held]), { size: 100 }).moves;
    const [first, second, third, again] = [near, other, far, near].map(movesOf);
    const hasShortDays = (moves) => moves.some(({ to }) => DAYS.indexOf(to) % 10 === 3);
    expect(second).toBe(first);
    expect([first, third, again].map(hasShortDays)).toEqual([true, false, true]);
  });

  it('reaches back to the first day of the prices', () => {
    const { moves } = windowWith(whole, Infinity);
    expect([moves.length, moves[0].from]).toEqual([399, DAYS[0]]);
  });

  it.each([
    ['bridges two days that one of them lacks', [350, 351], [349], []],
    ['fills three from the other', [350, 351, 352], [], [350, 351, 352, 353]],
    ['fills a first day, which is no holiday', [0], [], [1]],
    ['ends before a last day that one of them lacks', [399], [], []],
  ])('%s', (_, places, bridged, filled) => {
    const { moves, proxied } = windowWith(lacking(...places), Infinity);
    const long = moves.filter(({ from, to }) => DAYS.indexOf(to) > DAYS.indexOf(from) + 1);
    expect([placesOf(long.map(({ from }) => from)), placesOf(proxied[0]?.days ?? [])]).toEqual([bridged, filled]);
  });

  it.each([
    [10, 0],
    [11, 22],
  ])('with %i single days missing in the last hundred fills %i moves', (count, filled) => {
    const { proxied } = windowWith(lacking(...Array.from({ length: count }, (_, i) => 391 - 5 * i)));
    expect(proxied[0]?.days.length ?? 0).toBe(filled);
  });

  it.each([
    ['alone', [lots(1, 'NEW')]],
    ['beside another market', both],
  ])('names a day that is too thin for the contract held %s, and counts it when it falls short', (_, held) => {
    const thin = withQuotes(whole, (quote) => (quote.day === DAYS[390] && quote.expiry > quote.day + 60 ? [] : quote));
    const ask = (history, size) => {
      const portfolio = pricedIn([crude, history], held);
      return filledWindowOf(portfolio.data, portfolio, { size });
    };
    expect(warningsOf(ask(thin, 100))).toEqual([expect.stringContaining(toIso(DAYS[390]))]);
    expect(() => ask(thin, 400)).toThrow('give 398, after leaving out 1 day with too few contracts.');
    expect(() => ask(whole, 400)).toThrow('give 399.');
  });
});
