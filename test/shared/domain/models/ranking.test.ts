import { expect, it } from 'vitest';
import { ranking, standingText } from '../../../../shared/domain/models/ranking.ts';

const run = (id, observations, bic, relative = 0.01) => ({
  id,
  result: { inSample: { relative }, likelihood: observations && { observations, bic, aic: bic - id } },
});
const summary = (runs) =>
  ranking(runs).map(({ run, standing }) => [run.id, standing && standingText(standing), standing?.excessBic]);

it('compares likelihoods only among fits to the same observations, and puts the other models last', () => {
  const runs = [
    run(1, null, 0, 0.02),
    run(2, 'daily', 50),
    run(3, 'weekly', -900),
    run(4, 'daily', 20),
    run(5, null, 0, 0.01),
  ];
  expect(summary(runs)).toEqual([
    [4, '1 of 2 in set A', 0],
    [2, '2 of 2 in set A', 30],
    [3, '1 of 1 in set B', 0],
    [5, null, undefined],
    [1, null, undefined],
  ]);
});

it('letters the sets alike in whatever order the runs are listed, the fullest first', () => {
  const runs = [run(1, 'log', 50), run(2, 'log', 20), run(3, 'price', 10), run(4, 'weekly', 5)];
  expect(summary(runs).map(([id]) => id)).toEqual([2, 1, 4, 3]);
  expect(summary([...runs].reverse())).toEqual(summary(runs));
});

it('lets equivalent models share a rank', () => {
  expect(summary([run(1, 'a', 10.001), run(2, 'a', 10), run(3, 'a', 12)]).map(([, text]) => text)).toEqual([
    '1 of 3',
    '1 of 3',
    '3 of 3',
  ]);
});
