import * as fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { lotsOf } from '../../../../shared/domain/positions.ts';
import { positionBench, told } from '../../../support/cases.ts';
import { lines } from '../../../support/imports.ts';

const SHORT_TWO = 'Short 2 lots CL Dec 25 future';
const codesOf = ({ notices }) => notices.map(({ code }) => code);

async function positionsIn(content, rest = {}) {
  const read = await (await positionBench()).read(content, rest);
  expect(read).toMatchObject({ bad: [] });
  return read.good.map(told);
}

describe('a sample file of positions', () => {
  it.each([
    ['action-sell.csv', 'Short 3 lots CL Dec 25 future at 61'],
    ['multiplier.csv', 'Long 1,000 units CL Dec 25 future'],
    ['direction-and-status.csv', 'Short 4 lots CL Oct 25 swap at 61'],
    ['raw-and-shown-columns.csv', `${SHORT_TWO} at 61`],
    ['two-type-columns.csv', SHORT_TWO],
    ['sectioned-statement.csv', `${SHORT_TWO} at 61`],
    ['no-type-column.csv', `${SHORT_TWO} at 61`],
    ['statement.xml', SHORT_TWO],
  ])('%s is %s', async (name, expected) => {
    const bench = await positionBench();
    const { good, bad } = await bench.call('portfolios.preview', { from: { file: bench.sample(`positions/${name}`) } });
    expect([good.map(told), bad]).toEqual([[expected], []]);
  });

  it('gains on a sale when the price falls', async () => {
    const bench = await positionBench();
    const from = { file: bench.sample('positions/action-sell.csv') };
    const { portfolio } = await bench.call('portfolios.import', { from, name: 'Sale' });
    expect(await bench.call('portfolios.value', { id: portfolio.id })).toMatchObject({
      valuation: { value: { pnl: 3000 } },
    });
  });
});

describe('a cell that could change the meaning', () => {
  it.each([
    ['contract,quantity,Way\nCLZ25,2,SLD', SHORT_TWO],
    ['contract,quantity,IsShort\nCLZ25,2,TRUE', SHORT_TWO],
    ['contract,quantity,type\nCLZ25,2,Short future', SHORT_TWO],
    ['contract,quantity,Stage\nCLZ25,-2,Booked\nCLZ25,5,Void', SHORT_TWO],
    ['contract,quantity\nCLZ25,-2\nClosed positions\nCLZ25,5', SHORT_TWO],
    ['market,type,month,quantity,Floating leg\nCL,swap,Oct 25,2,Pay', 'Short 2 lots CL Oct 25 swap'],
    ['contract,quantity,multiplier\nZCZ25,2,50', 'Long 2 lots ZC Dec 25 future'],
    ['product,month,quantity,contract size\nWTI,Dec 25,3,100 bbl', 'Long 300 units CL Dec 25 future'],
    ['contract,quantity,Qty Unit\nCLZ25,300,bbl', 'Long 300 units CL Dec 25 future'],
    ['product,month,quantity,Xq\nWTI,Dec 25,3,MCL', 'Long 300 units CL Dec 25 future'],
    ['contract,barrels\nCLZ25,-2000', 'Short 2,000 units CL Dec 25 future'],
  ])('is read: %j', async (text, expected) => {
    expect(await positionsIn(text)).toEqual([expected]);
  });

  it.each([
    ['contract,quantity,Client side\nCLZ25,2,Sell', /could change what the positions are/],
    ['symbol,qty,buyPrice,sellPrice\nCLZ5,2,60,61', /buyPrice.*could change/],
    ['contract,quantity,notes\nCLZ25,2,sold 2 by phone', /could change/],
    ['contract,lots,quantity\nCLZ25,2,2000', /"2000" disagrees with "2"/],
    ['contract,quantity,side,Way\nCLZ25,2,buy,sell', /disagrees/],
    ['symbol,month,quantity\nCLZ25,Jan 26,2', /"Jan 26" disagrees with "CLZ25"/],
    ['contract,quantity,Index\nCLZ25,2,Brent', /is not CL, and only a physical/],
    ['contract,quantity,CS\nCLZ25,2,500', /may be the size of the contract/],
    ['contract,quantity,multiplier\nZCZ25,2,10', /may not be the bu in a contract/],
    ['contract,quantity,status\nCLZ25,2,Pending', /does not say whether the position counts/],
    ['contract,quantity,Xq\nCLZ25,-1,Trade\nCLZ25,1,Sell', /speaks of a sale/],
    ['contract,quantity,Cancel Date\nCLZ25,3,2025-09-15', /no longer stands/],
    ['contract,quantity,Open/Closed\nCLZ25,4,Closed', /does not say whether/],
    ['product,month,quantity,description\nWTI,Dec 25,3,Micro WTI', /another size than CL's lot/],
    ['contract,quantity,Spec\nCLZ25,3,100 barrels', /another size/],
    ['contract,quantity,description\nCLZ25,3,CL Jan 26', /another month than Dec 25/],
    ['symbol,qty,account\nCLZ25,5,Total', /a total of other rows/],
    ['date,contract,position\n2025-09-15,CLZ25,2\n2025-09-16,CLZ25,2', /could change/],
    ['contract,quantity,strike\nCLZ25,2,70', /needs a type/],
    ['symbol,quantity,price\nLOZ5 C2000,2,40', /where the decimal point of its strike is/],
  ])('or stops the import: %j', async (text, cause) => {
    const read = await (await positionBench()).read(text);
    expect(read.message ?? read.bad[0]?.problem.message).toMatch(cause);
  });
});

describe('a short file in a legacy encoding', () => {
  it.each([
    ['gbk', '原油套保'],
    ['euc-kr', '원유헤지'],
    ['windows-1252', 'Pétrole'],
  ])('%s keeps its names, and shows the guess', async (encoding, book) => {
    const read = await (await positionBench()).read(iconv.encode(`contract,quantity,book\nCLZ25,1,${book}`, encoding));
    expect(read.good[0].position.book).toBe(book);
    expect(read.notices).toContainEqual(expect.objectContaining({ code: 'encoding-guessed', encoding, sample: book }));
  });

  it('is read in the encoding that the user chooses', async () => {
    const bytes = iconv.encode('contract,quantity,book\nCLZ25,1,Łódź', 'windows-1250');
    const read = await (await positionBench()).read(bytes, { spelling: { encoding: 'windows-1250' } });
    expect([read.good[0].position.book, codesOf(read)]).toEqual(['Łódź', []]);
  });
});

describe('positions in any spelling, among other columns', () => {
  const SIDES = [
    'Buy Sell',
    'B S',
    'BOT SLD',
    'Long Short',
    'L S',
    'bought sold',
    'BUY_TO_OPEN SELL_TO_OPEN',
    'Achat Vente',
    'K V',
    '1 -1',
    '1 2',
    'Up Down',
  ];
  const heading = (...known) => fc.constantFrom(...known, 'Field 7', 'Xq');
  const trade = fc.record({
    market: fc.constantFrom('CL', 'GC'),
    month: fc.constantFrom(['Z', 'Dec', '12', '25'], ['G', 'Feb', '02', '26']),
    lots: fc.integer({ min: -9, max: 9 }).filter(Boolean),
    isSmall: fc.boolean(),
    isCancelled: fc.boolean(),
  });
  const SYMBOLS = [
    (id, [code, , , year]) => id + code + year,
    (id, [code, , , year]) => `/${id}${code}${year[1]}`,
    (id, [, , number, year]) => `${id} ${number}-${year}`,
    (id, [, name, , year]) => `${id} ${name}${year}`,
  ];
  const style = fc.record({
    symbol: fc.constantFrom(...SYMBOLS),
    symbolHeading: heading('Contract', 'Symbol', 'Instrument', 'Product'),
    signs: fc.constantFrom('signed', 'side', 'both', 'apart'),
    sides: fc.constantFrom(...SIDES).map((pair) => pair.split(' ')),
    sideHeading: heading('Side', 'Action', 'B/S', 'Type', 'Position', 'Transaction', 'Notes'),
    statuses: fc.option(fc.constantFrom(['Live', 'Cancelled'], ['Filled', 'Rejected'], ['OK', 'CXL'], ['', 'Void'])),
    statusHeading: heading('Status', 'State', 'Remarks'),
    sizeHeading: fc.option(heading('Multiplier', 'Contract Size', 'Size', 'Units per lot')),
    extras: fc.subarray([
      ['Account', 'A-1'],
      ['Trader', 'Sal'],
      ['Commission', '2.50'],
      ['Exchange', 'NYMEX'],
      ['Colour', 'red'],
    ]),
    turn: fc.nat(8),
  });
  const sizeOf = ({ market, isSmall }, { sizeHeading }) =>
    ({ CL: 1000, GC: 100 })[market] / (isSmall && sizeHeading ? 10 : 1);

  function write(trades, style) {
    const { signs, sides, statuses } = style;
    const columns = [
      [style.symbolHeading, (one) => style.symbol(one.market, one.month)],
      signs === 'apart' && ['Long', ({ lots }) => (lots > 0 ? lots : '')],
      signs === 'apart' && ['Short', ({ lots }) => (lots < 0 ? -lots : '')],
      signs !== 'apart' && ['Qty', ({ lots }) => (signs === 'side' ? Math.abs(lots) : lots)],
      ['side', 'both'].includes(signs) && [style.sideHeading, ({ lots }) => sides[Number(lots < 0)]],
      statuses && [style.statusHeading, ({ isCancelled }) => statuses[Number(isCancelled)]],
      style.sizeHeading && [style.sizeHeading, (one) => sizeOf(one, style)],
      ['Price', ({ market }) => (market === 'CL' ? 61 : 3001)],
      ...style.extras.map(([name, value]) => [name, () => value]),
    ].filter(Boolean);
    columns.push(...columns.splice(0, style.turn));
    return lines(
      columns.map(([name]) => name).join(),
      ...trades.map((one) => columns.map(([, cell]) => cell(one)).join()),
    );
  }

  it('are read rightly, or not in silence', async () => {
    const bench = await positionBench();
    let right = 0;
    const property = fc.asyncProperty(fc.array(trade, { minLength: 1, maxLength: 4 }), style, async (trades, style) => {
      const text = write(trades, style);
      const read = await bench.call('portfolios.preview', { from: { text } });
      if (read.topic || read.bad.length > 0 || codesOf(read).includes('all-long')) return;
      const held = read.good.map(({ position }) => {
        const lotSize = sizeOf(position, {});
        return [position.market, position.contract.month, Math.round(lotsOf(position, { lotSize }) * lotSize)];
      });
      const live = trades.filter(({ isCancelled }) => !(isCancelled && style.statuses));
      expect(held, text).toEqual(
        live.map((one) => [one.market, `20${one.month[3]}-${one.month[2]}`, one.lots * sizeOf(one, style)]),
      );
      right++;
    });
    await fc.assert(property, { numRuns: 1000 });
    expect(right).toBeGreaterThan(500);
  });
});
