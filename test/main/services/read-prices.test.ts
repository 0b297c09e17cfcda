import { expect, it } from 'vitest';
import { takeOrder } from '../../../main/services/runs/assist.ts';
import { whileReadingPrices } from '../../../main/services/runs/read-prices.ts';
import { consistently } from '../../../main/store/database.ts';
import { readMarket } from '../../../main/store/markets.ts';
import { openDatabase } from '../../../main/store/open.ts';
import { editQuotes } from '../../../main/store/quote-edits.ts';
import { readHistory } from '../../../main/store/quotes.ts';
import { toDay } from '../../../shared/domain/dates.ts';
import { toMonth } from '../../../shared/domain/months.ts';
import { riskBench } from '../../support/risk-bench.ts';
import { AS_OF, future, wanderingHistory } from '../../support/risk.ts';

const MARKETS = ['CL', 'HO'];
const histories = MARKETS.map((id, i) => wanderingHistory(id, i + 1));

/** A workspace whose assistant takes every piece but the first. `copies` are the histories that it hands over. */
async function helped() {
  const bench = await riskBench(histories, [future('2024-12', 1)]);
  const copies = new Map();
  function assistants(order, answer) {
    const assist = takeOrder(bench.path, structuredClone(order));
    return order.pieces.map((id, piece) =>
      piece === 0 ? answer(0) : copies.set(id, structuredClone(assist(piece))).get(id),
    );
  }
  const read = (id) => readHistory(bench.db, readMarket(bench.db, id));
  return { ...bench, context: { ...bench.context, assistants }, copies, read };
}

it('keeps what assistants read meanwhile, and leaves them what it holds already', async () => {
  const { context, copies, read } = await helped();
  read('HO');
  expect(whileReadingPrices(context, MARKETS, () => 'done', 1)).toBe('done');
  expect([...copies.keys()]).toEqual(['CL']);
  expect(read('CL')).toBe(copies.get('CL').history);
  expect([...read('CL').settles]).toEqual([...histories[0].settles]);
});

it('asks for no help with few prices', async () => {
  const { context, copies } = await helped();
  expect([whileReadingPrices(context, MARKETS, () => 'done'), copies.size]).toEqual(['done', 0]);
});

it('ignores prices that were revised after its own reading began', async () => {
  const { context, db, path, copies, read } = await helped();
  const other = openDatabase(path);
  const revise = () =>
    editQuotes(other, 'CL', [{ day: toDay(AS_OF), month: toMonth('2025-12'), settle: 1 }], context.now());
  const seen = consistently(db, () => {
    whileReadingPrices(context, MARKETS, revise, 1);
    return read('CL').settles.at(-1);
  });
  other.close();
  expect([seen, copies.get('CL').history.settles.at(-1)]).toEqual([histories[0].settles.at(-1), 1]);
});
