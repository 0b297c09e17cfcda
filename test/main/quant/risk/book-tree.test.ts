import { describe, expect, it } from 'vitest';
import { unlimitedBooks } from '../../../../main/quant/risk/limits.ts';
import { NO_BOOK } from '../../../../shared/domain/risk/run.ts';
import { stressTest } from '../../../../shared/domain/risk/stress.ts';
import { AS_OF, assessed, future, wanderingHistory } from '../../../support/risk.ts';

const histories = [wanderingHistory()];
const run = (positions, more = {}) => assessed(histories, positions, { settings: { scheme: 'HS250' }, ...more });
const inBook = (book, lots, more = {}) => future('2024-12', lots, { book, ...more });
const crash = stressTest.parse({ kind: 'curve', name: 'Crash', market: 'CL', unit: 'price', level: -10 });
const dip = { ...crash, name: 'Dip', level: -1 };

describe('the tree of books', () => {
  const lot = run([inBook(undefined, 1)]);
  const lots = (count, amount) => expect.closeTo(count * amount, 5);

  it('gives each book, and the positions in none, its own figures', () => {
    const { tree } = run([inBook('Oil/A', 2), inBook('Oil/B', 3), inBook(undefined, 4)], { stressTests: [dip, crash] });
    expect(tree).toEqual(
      [
        [null, 9, 3],
        ['Oil', 5, 2],
        ['Oil/A', 2, 1],
        ['Oil/B', 3, 1],
        [NO_BOOK, 4, 1],
      ].map(([book, count, positions]) =>
        expect.objectContaining({
          ...{ book, positions, delta: { CL: count }, vega: 0, monthToDate: null },
          ...{ var: lots(count, lot.var), es: lots(count, lot.es), previousVar: lots(count, lot.change.previous.var) },
          ...{ pnl: lots(count, lot.dayPnl.total), stress: { name: 'Crash', pnl: lots(count, -10_000) } },
        }),
      ),
    );
    expect(lot.tree.map(({ book }) => book)).toEqual([null]);
  });

  it('has no stress for a book that only gains, and keeps the row of one that was closed', () => {
    const previousPositions = [inBook('Gone', 5), inBook('Short', -1)];
    const added = [inBook('Short', 7, { tradePrice: 1 }), inBook('Short', -9, { tradePrice: 1, tradeDate: AS_OF })];
    const { tree, dayPnl } = run([inBook('Short', -1), ...added], { previousPositions, stressTests: [crash] });
    expect(tree[1]).toStrictEqual({
      ...{ book: 'Gone', positions: 0, var: 0, es: 0, delta: {}, vega: 0, stress: null },
      ...{ monthToDate: null, yearToDate: null },
      previousVar: lots(5, lot.change.previous.var),
      pnl: lots(5, lot.dayPnl.total),
    });
    expect([tree[2].stress, tree[1].pnl + tree[2].pnl]).toEqual([null, expect.closeTo(dayPnl.total, 5)]);
  });

  it('measures sixty books, the outermost first', () => {
    const positions = Array.from({ length: 60 }, (_, i) => inBook(`A/${i}`, 1));
    const { tree } = run([...positions, inBook('Z', 1)]);
    expect(tree.filter((row) => row.var === null).map(({ book, previousVar }) => [book[0], previousVar])).toEqual([
      ['A', null],
      ['A', null],
    ]);
  });
});

it.each([
  [[], [], []],
  [['Oil'], ['Oil/A', 'Gas'], ['New']],
  [
    ['Oil', 'Lost'],
    ['Oil/A', 'Gas'],
    ['Gas', 'New'],
  ],
])('with limits on %j and earlier books %j, names %j as under no limit', (limited, earlier, named) => {
  const limits = [undefined, ...limited].map((book) => ({ measure: 'var', book, amount: 1 }));
  const positions = ['Oil/A', 'Oil/B', 'Gas', 'New', undefined].map((book) => inBook(book, 1));
  expect(unlimitedBooks(limits, positions, earlier).map(({ book }) => book)).toEqual(named);
});
