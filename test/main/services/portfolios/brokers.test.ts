import { describe, expect, it } from 'vitest';
import { readSource } from '../../../../main/services/portfolios/reading.ts';
import { positionBench, told } from '../../../support/cases.ts';
import { lines } from '../../../support/imports.ts';

const SHORT_TWO = 'Short 2 lots CL Dec 25 future';
const codesOf = ({ notices }) => notices.map(({ code }) => code);

async function positionsIn(content, rest = {}) {
  const read = await (await positionBench()).read(content, rest);
  expect(read).toMatchObject({ bad: [] });
  return read.good.map(told);
}

// The headings are the brokers' own. The values are made up.
describe("a broker's export", () => {
  const ACTIVITY = lines(
    'Statement,Header,Field Name,Field Value',
    'Statement,Data,Title,Activity Statement',
    'Mark-to-Market Performance Summary,Header,Asset Category,Symbol,Prior Quantity,Current Quantity',
    'Mark-to-Market Performance Summary,Data,Futures,CLZ5,0,-2',
    'Open Positions,Header,DataDiscriminator,Asset Category,Currency,Symbol,Quantity,Mult,Cost Price,Cost Basis,Close Price,Value,Unrealized P/L,Code',
    'Open Positions,Data,Summary,Stocks,USD,CL,100,1,80,8000,82,8200,200,',
    'Open Positions,Total,,Stocks,USD,,,,,8000,,8200,200,',
    'Open Positions,Data,Summary,Futures,USD,CLZ5,-2,"1,000",61,-122000,60,-120000,2000,',
    'Open Positions,Data,Lot,Futures,USD,CLZ5,-2,"1,000",61,-122000,60,-120000,2000,',
    'Open Positions,Data,Summary,Futures,USD,ESZ5,1,50,6500,325000,6600,330000,5000,',
    'Open Positions,Data,Summary,Futures,USD,MCLZ5,3,100,62,18600,60,18000,-600,',
    'Open Positions,Data,Summary,Options On Futures,USD,LOZ5 C7000,5,"1,000",1.2,6000,0.4,2000,-4000,',
    'Open Positions,Data,Summary,Options On Futures,USD,CL 17NOV25 55 P,-1,"1,000",0.9,-900,0.8,-800,100,',
    'Trades,Header,DataDiscriminator,Asset Category,Currency,Symbol,Date/Time,Quantity,T. Price,C. Price,Proceeds,Comm/Fee,Code',
    'Trades,Data,Order,Futures,USD,CLZ5,"2025-09-15, 10:00:00",-1,61.5,60,61500,-2.37,O',
    'Trades,SubTotal,,Futures,USD,CLZ5,,-1,,,61500,-2.37,',
  );

  it('of Interactive Brokers, as an activity statement', async () => {
    const read = await (await positionBench()).read(ACTIVITY);
    expect(read.bad).toEqual([]);
    expect(read.good.map(told)).toEqual([
      `${SHORT_TWO} at 61`,
      'Long 300 units CL Dec 25 future at 62',
      'Long 5 lots CL Dec 25 70 American call at 1.2',
      expect.stringMatching(/^Short 1 lot CL Dec 25 55 (American )?put.* at 0.9$/),
    ]);
    expect(read.good[2].position.volatility).toMatchObject({ kind: 'implied', premium: 0.4 });
    expect(read.warnings).toEqual(
      expect.arrayContaining([
        'Positions are read from "Open Positions", and not from "Trades".',
        'Left out as no commodity position: 2 rows of "Stocks", "ES".',
      ]),
    );
  });

  it('gives its trades when they are asked for', async () => {
    const bench = await positionBench();
    expect(await positionsIn(ACTIVITY, { sheet: 'Trades' })).toEqual(['Short 1 lot CL Dec 25 future at 61.5']);
    const { good } = await readSource({ from: bench.fileOf(ACTIVITY), spelling: {} }, bench.context, true);
    expect(good).toMatchObject([{ position: { quantity: -1, tradeDate: '2025-09-15' } }]);
  });

  it('of Interactive Brokers, as a Flex query', async () => {
    const common = 'accountId="U1" currency="USD" fxRateToBase="1" reportDate="20250916"';
    const flex = `<FlexQueryResponse queryName="Risk" type="AF"><FlexStatements count="1">
      <FlexStatement accountId="U1" fromDate="20250916" toDate="20250916"><OpenPositions>
      <OpenPosition ${common} assetCategory="FUT" symbol="CLZ5" description="CL 20NOV25" conid="1" underlyingSymbol="CL" multiplier="1000" strike="" expiry="20251120" putCall="" position="-2" markPrice="60" openPrice="61" costBasisPrice="61" side="Short" levelOfDetail="SUMMARY"/>
      <OpenPosition ${common} assetCategory="FUT" symbol="CLZ5" description="CL 20NOV25" conid="1" underlyingSymbol="CL" multiplier="1000" strike="" expiry="20251120" putCall="" position="-2" markPrice="60" openPrice="61" costBasisPrice="61" side="Short" levelOfDetail="LOT"/>
      <OpenPosition ${common} assetCategory="FOP" symbol="LOZ5 P5500" description="CL 17NOV25 55 P" conid="2" underlyingSymbol="CLZ5" multiplier="1000" strike="55" expiry="20251117" putCall="P" position="4" markPrice="0.8" openPrice="1" costBasisPrice="1" side="Long" levelOfDetail="SUMMARY"/>
      <OpenPosition ${common} assetCategory="STK" symbol="T" description="AT&amp;T" conid="3" underlyingSymbol="" multiplier="1" strike="" expiry="" putCall="" position="9" markPrice="20" openPrice="20" costBasisPrice="20" side="Long" levelOfDetail="SUMMARY"/>
      </OpenPositions><Trades>
      <Trade ${common} assetCategory="FUT" symbol="CLZ5" tradeID="7" dateTime="20250915;100000" buySell="SELL" quantity="-2" tradePrice="61"/>
      </Trades></FlexStatement></FlexStatements></FlexQueryResponse>`;
    expect(await positionsIn(flex)).toEqual([
      `${SHORT_TWO} at 61`,
      expect.stringMatching(/^Long 4 lots CL Dec 25 55 American put.* at 1$/),
    ]);
    await expect(positionsIn(flex.slice(0, -30))).rejects.toThrow(/book.csv, line \d+: the XML is damaged/);
  });

  it('of Tradovate, with orders that were cancelled or partly filled', async () => {
    const read = await (
      await positionBench()
    ).read(
      lines(
        'orderId,Account,Order ID,B/S,Contract,Product,Product Description,avgPrice,filledQty,Fill Time,lastCommandId,Status,_priceFormat,_priceFormatType,_tickSize,Timestamp,Date,Quantity,Text,Type,Limit Price,Stop Price,Filled Qty,Avg Fill Price',
        '1,D1,1, Sell,CLZ5,CL,Crude Oil,61.0,2,09/15/2025 09:11:54,11, Filled,-2,0,0.01,09/15/2025 09:05:23,9/15/25,2,Chart, Limit,61.00,,2,61.00',
        '2,D1,2, Buy,CLZ5,CL,Crude Oil,,,,12, Canceled,-2,0,0.01,09/15/2025 09:06:23,9/15/25,2,Chart, Stop,,63.00,,',
        '3,D1,3, Buy,MGCZ5,MGC,Micro Gold,3001.5,1,09/15/2025 10:00:00,13, Canceled,-1,0,0.1,09/15/2025 09:07:23,9/15/25,5,Chart, Limit,3001.5,,1,3001.5',
        '4,D1,4, Buy,MESZ5,MES,Micro E-mini,6600,1,09/15/2025 10:00:00,14, Filled,-2,0,0.25,09/15/2025 09:08:23,9/15/25,1,Chart, Market,,,1,6600',
      ),
    );
    expect(read).toMatchObject({ bad: [], cancelled: [{ row: 3, reference: '2' }] });
    expect(read.good.map(told)).toEqual([`${SHORT_TWO} at 61`, 'Long 10 units GC Dec 25 future at 3001.5']);
    expect(read.good[0].position.tradeDate).toBe('2025-09-15');
    expect(codesOf(read)).toContain('fills-as-positions');
  });

  it.each([
    [
      'NinjaTrader',
      'Instrument,Action,Quantity,Price,Time,ID,E/X,Position,Order ID,Name,Commission,Rate,Account,Connection,',
      'CL 12-25,Sell,2,61.00,9/15/2025 9:35:00 AM,e1,Entry,2 S,o1,Sell short,$4.50,1,Sim101,Live,',
    ],
    [
      'Rithmic',
      'Working Orders',
      'Account,Status,Buy/Sell,Qty To Fill,Symbol,Limit Price',
      'A1,Open,B,7,CLZ5,55',
      '',
      'Completed Orders',
      'Account,Status,Remarks,Buy/Sell,Qty To Fill,Symbol,Exchange,Qty Filled,Avg Fill Price,Limit Price,Order Type,Order Number,Create Time,Update Time',
      'A1,Filled,,S,2,CLZ5,NYMEX,2,61,61,Limit,9001,2025-09-15 09:31:05,2025-09-15 09:31:05',
      'A1,Cancelled,,B,2,CLZ5,NYMEX,0,,58,Limit,9002,2025-09-15 09:31:10,2025-09-15 09:45:09',
    ],
    [
      'tastytrade',
      'Date,Type,Sub Type,Action,Symbol,Instrument Type,Description,Value,Quantity,Average Price,Commissions,Fees,Multiplier,Root Symbol,Underlying Symbol,Expiration Date,Strike Price,Call or Put,Order #,Total,Currency',
      '2025-09-15T10:32:00-0500,Trade,Sell,SELL,/CLZ5,Future,Sold 2 /CLZ5 @ 61.0,0.00,2,0.00,-2.50,-3.64,,,,11/20/25,,,41,-6.14,USD',
      '2025-09-15T17:00:00-0500,Money Movement,Mark to Market,,/CLZ5,Future,/CLZ5 mark to market at 60.5,"1,000.00",2,500.00,--,0.00,,,,,,,,"1,000.00",USD',
      '2025-09-15T11:00:00-0500,Trade,Sell to Open,SELL_TO_OPEN,XYZ   251017P00014000,Equity Option,Sold 1 XYZ 10/17/25 Put 14.00 @ 0.30,30.00,1,30.00,-1.00,-0.14,100,XYZ,XYZ,10/17/25,14,PUT,42,28.86,USD',
    ],
    [
      'thinkorswim',
      'Account Statement for 1 since 9/15/25 through 9/16/25',
      '',
      'Account Trade History',
      ',Exec Time,Spread,Side,Qty,Pos Effect,Symbol,Exp,Strike,Type,Price,Net Price,Order Type',
      ',9/15/25 10:00:00,FUTURE,SELL,-1,TO OPEN,/CLZ25,DEC 25,,FUTURE,61.00,61.00,LMT',
      '',
      'Futures',
      'Symbol,Description,SPC,Exp,Qty,Trade Price,Mark,P/L Day',
      '/CLZ25:XNYM,"Light Sweet Crude Oil Futures,Dec-2025",1/1000,DEC 25,-2,61.00,60.00,$500.00',
      ',OVERALL TOTALS,,,,,,$500.00',
      '',
      'Profits and Losses',
      'Symbol,Description,P/L Open,P/L %,P/L Day',
      '/CLZ25,Crude,"$2,000.00",+1.64%,$500.00',
    ],
    [
      'a clearer, with long and short columns',
      'Account,Commodity,Month,Year,Long,Short,Trade Price',
      'H1,WTI,12,2025,1,3,61',
    ],
    ['a system that knows a future by its last day', 'Symbol,SecType,Expiry,Position,Price', 'CL,FUT,20251120,-2,61'],
    ['a sheet with sides for titles', 'Contract,Lots,Price', 'Short positions', 'CLZ25,2,61'],
    [
      'XML with an element for each field',
      '<a><Row><Symbol>CLZ5</Symbol><Qty>2</Qty><Price>61</Price><Way code="Sell"/></Row></a>',
    ],
  ])('of %s', async (_, ...rows) => {
    expect(await positionsIn(lines(...rows))).toEqual([`${SHORT_TWO} at 61`]);
  });

  it.each(['CLEZ25', 'F.US.CLEZ25', 'CON.F.US.CLE.Z25', 'CLZ25-NYMEX'])('can call the contract %s', async (symbol) => {
    expect(await positionsIn(lines('Symbol,Qty', `${symbol},-2`))).toEqual([SHORT_TWO]);
  });

  it('can give the side with the quantity', async () => {
    expect(await positionsIn(lines('Symbol,Position,Quantity', 'CLZ25,2 Short,2', 'CLZ25,Long 3,3'))).toEqual([
      SHORT_TWO,
      'Long 3 lots CL Dec 25 future',
    ]);
    const { read } = await positionBench();
    const { bad } = await read(lines('Symbol,Position,Side', 'CLZ25,2 Short,Buy', 'CLZ25,2 Short calls,Sell'));
    expect(bad.map(({ problem }) => problem.message)).toEqual([
      expect.stringContaining('disagrees with "Buy"'),
      expect.stringContaining('is not a number'),
    ]);
    expect(await read(lines('Symbol,Quantity,Holding', 'CLZ25,2,2 Short'))).toMatchObject({ topic: 'columns' });
    expect(await positionsIn(lines('Symbol,Quantity,Description', 'ZMZ25,2,100 short tons'))).toEqual([
      'Long 2 lots ZM Dec 25 future',
    ]);
  });

  it('can end with its cash and its total', async () => {
    const file = lines(
      'Symbol,Qty (Quantity),Security Type',
      '/CLZ25,-2,Futures',
      'Cash & Cash Investments,--,Cash and Money Market',
      'Account Total,--,--',
    );
    expect(await positionsIn(file)).toEqual([SHORT_TWO]);
  });

  it('of round trips leaves their result, and no risk', async () => {
    const bench = await positionBench();
    const from = bench.fileOf(
      lines('ContractName,EntryPrice,ExitPrice,Size,Type', 'CLZ5,60,61,2,Short', 'LOZ5 C6000,3,4,1,Long'),
    );
    const { portfolio } = await bench.call('portfolios.import', { from, name: 'Closed' });
    const { pnl, positions } = (await bench.call('portfolios.value', { id: portfolio.id })).valuation.value;
    expect(pnl).toBeCloseTo(-2000 + 1000, 6);
    expect(positions.reduce((sum, { delta }) => sum + delta, 0)).toBeCloseTo(0, 9);
  });

  it("of tastytrade has an option's price only in its description", async () => {
    const text = lines(
      'Date,Type,Action,Symbol,Instrument Type,Description,Quantity,Average Price,Multiplier,Underlying Symbol,Expiration Date,Strike Price,Call or Put',
      '2025-09-16T10:32:00-0500,Trade,BUY_TO_OPEN,./CLZ5 LOZ5  251117C70,Future Option,Bought 1 /CLZ5 LOZ5 11/17/25 Call 70.00 @ 0.45,1,-450.00,1,/CLZ5,11/17/25,70,CALL',
    );
    expect(await positionsIn(text)).toEqual([
      expect.stringMatching(/^Long 1 lot CL Dec 25 70 American call.* at 0.45$/),
    ]);
  });
});

it('says that a file of positions is empty', async () => {
  const { read } = await positionBench();
  await expect(read('')).rejects.toThrow('book.csv is empty');
});
