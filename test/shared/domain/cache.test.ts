import { expect, it } from 'vitest';
import { cache } from '../../../shared/domain/cache.ts';

it('keeps a value for each owner and key until its inputs change', () => {
  const kept = cache<number>();
  const [first, second] = [{}, {}];
  let made = 0;
  const ask = (owner, inputs, key?) => kept(owner, inputs, () => ++made, key);
  const answers = [ask(first, [1]), ask(second, [1]), ask(first, [1], 'other'), ask(first, [1]), ask(first, [1, 2])];
  expect([...answers, ask(first, [1, 3]), ask(second, [1])]).toEqual([1, 2, 3, 1, 4, 5, 2]);
});
