import { describe, expect, it } from 'vitest';
import { marketDataFor } from '../../../../main/services/portfolios/market-data.ts';
import { storeHistory } from '../../../../main/store/quotes.ts';
import { toDay } from '../../../../shared/domain/dates.ts';
import { standardPortfolio } from '../../../../shared/domain/portfolios/portfolio.ts';
import { positionKeys } from '../../../../shared/domain/positions.ts';
import { call as option, held, lognormal, month, quotedHistory, walkingHistory } from '../../../support/books.ts';
import { dateCell, workbookBytes } from '../../../support/files.ts';
import { testWorkspace } from '../../../support/workspace.ts';

const SOURCE = { name: 'test', importedAt: '2024-08-01T00:00:00.000Z' };
const HEADER = 'market,type,contract,quantity,strike,expiry,volatility';
const future = (terms = {}) => held('future', { contract: month('2024-12'), ...terms });

function crudeWorkspace() {
  const workspace = testWorkspace();
  storeHistory(workspace.db, walkingHistory('CL'), SOURCE);
  const { call, file, write } = workspace;
  const importing = (content, options = {}, name = 'book.csv') =>
    call('portfolios.import', { from: { file: file(write(name, content)) }, name: 'Desk', ...options });
  const positionsOf = async (name = 'Desk') => (await call('portfolios.named', { name })).positions;
  return { ...workspace, importing, positionsOf };
}

describe('portfolios', () => {
  it('are listed as simulated when any of their markets is', async () => {
    using workspace = crudeWorkspace();
    await workspace.call('portfolios.createForwards', { name: 'Forwards', market: 'wti' });
    await workspace.call('markets.addSample', {});
    const [{ market }] = (await workspace.call('markets.list', {})).filter((listed) => listed.market.simulated);
    const positions = [...standardPortfolio('CL'), ...standardPortfolio(market.id)];
    await workspace.call('portfolios.create', { name: 'Mixed', positions });
    const listed = await workspace.call('portfolios.list', {});
    expect(Object.fromEntries(listed.map(({ name, simulated }) => [name, simulated]))).toMatchObject({
      Forwards: false,
      Mixed: true,
    });
  });

  it('are made, copied, renamed and deleted, and keep their names as text', async () => {
    using workspace = crudeWorkspace();
    const { call } = workspace;
    const odd = `=1+1'); DROP TABLE positions; --`;
    const { id } = await call('portfolios.createForwards', { name: 'Forwards', market: 'wti' });
    const copy = await call('portfolios.copy', { id, name: 'Copy' });
    await expect(call('portfolios.rename', { id: copy.id, name: 'FORWARDS' })).rejects.toMatchObject({
      code: 'conflict',
    });
    await call('portfolios.rename', { id: copy.id, name: odd });
    await call('portfolios.delete', { id });
    expect(await call('portfolios.list', {})).toEqual([
      { id: copy.id, name: odd, count: 3, markets: ['CL'], simulated: false },
    ]);
    expect(await workspace.positionsOf(odd)).toEqual(standardPortfolio('CL'));
    await expect(workspace.positionsOf('Forwards')).rejects.toMatchObject({ code: 'not-found' });
  });

  it('are copied with their risk settings and, unless rolling, their limits', async () => {
    using workspace = crudeWorkspace();
    const { call } = workspace;
    const { id } = await call('portfolios.createForwards', { name: 'Desk', market: 'CL' });
    const limit = { measure: 'var', amount: 5000 };
    await call('limits.set', { portfolioId: id, limit });
    await call('risk.saveSettings', { portfolioId: id, settings: { scheme: 'HS250', level: 0.95 } });
    for (const rolling of [false, true]) {
      const { id: portfolioId } = await call('portfolios.copy', { id, name: `Copy ${rolling}`, rolling });
      expect(await call('risk.settings', { portfolioId })).toMatchObject({ scheme: 'HS250', level: 0.95 });
      expect(await call('limits.list', { portfolioId })).toMatchObject(rolling ? [] : [{ limit }]);
    }
    expect(await call('limits.list', { portfolioId: id })).toMatchObject([{ limit }]);
  });

  it('copy as rolling futures with the same delta ladder', async () => {
    using workspace = crudeWorkspace();
    const { call } = workspace;
    const { id } = await call('portfolios.create', {
      name: 'Desk',
      positions: [option({ quantity: -10 }), ...standardPortfolio('CL')],
    });
    // The July contract's last day, on which the ranks have already rolled.
    const asOf = '2024-06-20';
    const copy = await call('portfolios.copy', { id, name: 'Rolling', rolling: true, asOf });
    const ladderOf = async (of) => (await call('portfolios.value', { id: of, asOf })).valuation.value.ladder;
    expect(await ladderOf(copy.id)).toEqual(
      (await ladderOf(id)).map((rung) => ({ ...rung, lots: expect.closeTo(rung.lots, 4) })),
    );
    expect((await workspace.positionsOf('Rolling')).every((position) => position.contract.kind === 'nearby')).toBe(
      true,
    );
  });
});

describe('an import', () => {
  const book = `${HEADER}\nCL,future,CLZ24,1,,,\nCL,call,CLZ24,1,80,,35%\n`;

  it('replaces the positions, and changes nothing when it is repeated', async () => {
    using workspace = crudeWorkspace();
    const { importing, positionsOf } = workspace;
    expect(await importing(book)).toMatchObject({ outcome: 'created', imported: 2 });
    expect(await importing(book)).toMatchObject({ outcome: 'unchanged' });
    expect(await importing(`${HEADER}\nNG,future,F25,3`, { append: true })).toMatchObject({
      portfolio: { count: 3, markets: ['CL', 'NG'] },
    });
    expect(await importing(book)).toMatchObject({ outcome: 'replaced', before: 3, portfolio: { markets: ['CL'] } });
    expect(await positionsOf()).toEqual([future(), option()]);
  });

  it('changes nothing if a row is bad, unless told to skip it', async () => {
    using workspace = crudeWorkspace();
    await workspace.importing(book);
    const flawed = `${HEADER}\nCL,future,CLZ24,7\nCL,call,CLZ24,1,80,2024-12-15,35%\nCL,call,CLZ24,1,80,,calibration 9`;
    await expect(workspace.importing(flawed)).rejects.toThrow(
      /row 3: .*last trading day, 2024-11-20.*row 4: .*no saved calibration 9/s,
    );
    await expect(workspace.importing(HEADER)).rejects.toThrow(/no position/);
    expect(await workspace.positionsOf()).toHaveLength(2);
    expect((await workspace.importing(flawed, { skipBadRows: true })).skipped.map(({ row }) => row)).toEqual([3, 4]);
    expect(await workspace.positionsOf()).toEqual([future({ quantity: 7 })]);
  });

  it('warns of a strike a hundredfold off, and of a market with no prices', async () => {
    using workspace = crudeWorkspace();
    const { warnings } = await workspace.importing(`${HEADER}\nCL,call,CLZ24,1,8000,,35%\nNG,future,F25,1`);
    expect(warnings).toEqual([
      expect.stringMatching(/^Row 2: The strike of 8000 looks a hundredfold off/),
      'Row 3: NG has no prices yet.',
    ]);
  });

  it('reads a workbook, and asks which sheet when several hold positions', async () => {
    using workspace = crudeWorkspace();
    const sheet = (quantity) => [
      ['Desk book'],
      HEADER.split(','),
      ['CL', 'call', dateCell(45_627, 'mmm-yy'), quantity, 80, dateCell(45_611), 0.35],
    ];
    const bytes = workbookBytes({ Notes: [['Nothing here']], Monday: sheet(1), Tuesday: sheet(2) });
    const from = { file: workspace.file(workspace.write('book.xlsx', bytes)) };
    expect(await workspace.call('portfolios.preview', { from })).toMatchObject({
      topic: 'sheet',
      sheets: ['Monday', 'Tuesday'],
    });
    await workspace.importing(bytes, { sheet: 'Tuesday' }, 'book.xlsx');
    expect(await workspace.positionsOf()).toEqual([option({ quantity: 2, expiry: '2024-11-15' })]);
  });
});

describe('edits', () => {
  const undoing = (changes) => changes.map(({ id, before, after }) => ({ id, before: after, after: before }));

  async function editedWorkspace() {
    const workspace = crudeWorkspace();
    const { id } = await workspace.call('portfolios.create', { name: 'Desk', positions: [future(), option()] });
    const { stored } = await workspace.call('portfolios.value', { id });
    return { ...workspace, id, stored };
  }

  it('change only the fields they name, and are undone in place', async () => {
    using workspace = await editedWorkspace();
    const { call, id, stored, positionsOf } = workspace;
    const edits = [
      { id: stored[1].id, text: { volatility: '40%' } },
      { text: { type: 'future', contract: 'CLZ24', quantity: '-2' } },
    ];
    const { changes } = await call('portfolios.edit', { id, edits });
    const removal = await call('portfolios.change', {
      id,
      changes: [{ id: stored[0].id, before: future(), after: null }],
    });
    expect(await positionsOf()).toEqual([option({ volatility: lognormal(0.4) }), future({ quantity: -2 })]);
    await call('portfolios.change', { id, changes: [...undoing(removal), ...undoing(changes)] });
    expect(await positionsOf()).toEqual([future(), option()]);
  });

  it('are all refused if one cannot be read or would lose what was typed', async () => {
    using workspace = await editedWorkspace();
    const { call, id, stored } = workspace;
    const texts = [{ quantity: '5' }, { quantity: 'five' }, { volatility: '35%' }];
    const { refused } = await call('portfolios.edit', { id, edits: texts.map((text) => ({ id: stored[0].id, text })) });
    expect(refused.map(({ place, problem }) => [place, problem.message])).toEqual([
      [1, 'Quantity: "five" is not a number.'],
      [2, 'Volatility does not apply to the type "future".'],
    ]);
    expect(await workspace.positionsOf()).toEqual([future(), option()]);
  });

  it('never overwrite an import that came between', async () => {
    using workspace = await editedWorkspace();
    const { call, id, stored } = workspace;
    const { changes } = await call('portfolios.edit', { id, edits: [{ id: stored[0].id, text: { quantity: '5' } }] });
    await workspace.importing(`${HEADER}\nCL,future,CLZ24,9`);
    await expect(call('portfolios.change', { id, changes: undoing(changes) })).rejects.toMatchObject({
      code: 'conflict',
    });
    const { refused } = await call('portfolios.edit', { id, edits: [{ id: stored[0].id, text: { quantity: '6' } }] });
    expect(refused[0].problem.code).toBe('not-found');
    expect(await workspace.positionsOf()).toEqual([future({ quantity: 9 })]);
  });
});

describe('valuing', () => {
  it('goes on without a market that has no prices, and by book or tag', async () => {
    using workspace = crudeWorkspace();
    const positions = [
      future({ market: 'NG', book: 'Gas' }),
      future({ book: 'Crude', tags: ['hedge'] }),
      future({ quantity: 2 }),
    ];
    const { id } = await workspace.call('portfolios.create', { name: 'Desk', positions });
    const deltas = async (filter) =>
      (await workspace.call('portfolios.value', { id, ...filter })).valuation.value.positions.map((one) => one.delta);
    expect(await deltas({})).toEqual([null, 1, 2]);
    expect(await deltas({ book: 'Crude' })).toEqual([1]);
    expect(await deltas({ tag: 'hedge' })).toEqual([1]);
  });

  it('is as of the last day that all markets reach, or the trading day before a weekend', () => {
    using workspace = crudeWorkspace();
    storeHistory(workspace.db, quotedHistory('NG', { '2024-06-28': { '2024-12': 3 } }), SOURCE);
    const both = [future(), future({ market: 'NG' })];
    expect(marketDataFor(workspace, both).asOf).toBe(toDay('2024-06-28'));
    expect(marketDataFor(workspace, both, '2024-06-30').asOf).toBe(toDay('2024-06-28'));
    expect(() => marketDataFor(workspace, both, '2024-07-31')).toThrow(/NG has no prices on 2024-07-31/);
  });
});

it("a position's key outlasts its marks and labels, and tells twins apart", () => {
  const [first, twin, larger] = positionKeys([option(), option(), option({ quantity: 2 })]);
  expect(new Set([first, twin, larger]).size).toBe(3);
  expect(positionKeys([option({ volatility: lognormal(0.5), book: 'Crude' })])).toEqual([first]);
});
