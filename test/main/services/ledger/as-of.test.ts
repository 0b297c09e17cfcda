import { describe, expect, it } from 'vitest';
import { lines } from '../../../support/imports.ts';
import { FRI, FRIDAY_BEFORE, ledgerBench, MON, THU, TUE, WED } from '../../../support/ledger.ts';

/** Crude has prices to Friday. Gas stops on Thursday, the last day of its July contract. */
async function deskHolding(gas: string) {
  const desk = await ledgerBench();
  await desk.run(lines('date,NGN25,NGZ25', ...[FRIDAY_BEFORE, MON, TUE, WED, THU].map((day, i) => `${day},3.${i},4`)));
  await desk.trade(`A,${MON},Oil,future,CLZ25,1,61`, `B,${MON},Gas,future,${gas},1,3`);
  return desk;
}

async function defaultDates({ ask, call, portfolioId }) {
  const { valuation } = await call('portfolios.value', { id: portfolioId });
  return [valuation.value.asOf, (await ask('pnl.period', { by: 'book' })).to];
}

describe('a market whose prices have stopped', () => {
  it('does not hold the portfolio back once its last trade has expired', async () => {
    const desk = await deskHolding('NGN25');
    expect(await defaultDates(desk)).toEqual([FRI, FRI]);
    // Crude gained 0.40 on 1,000 barrels, and gas expired 0.40 up on 10,000 MMBtu.
    expect(await desk.pnl()).toMatchObject({ realised: 4000, unrealised: 400 });
    for (const asked of [undefined, FRI])
      expect(await desk.evening(asked)).toMatchObject({ run: { asOf: FRI }, pnl: 500 });
  });

  it('holds it back while a trade is open', async () => {
    const desk = await deskHolding('NGZ25');
    expect(await defaultDates(desk)).toEqual([THU, THU]);
    await expect(desk.evening(FRI)).rejects.toThrow(`The prices of NG stop on ${THU}`);
  });

  it('holds it back if it has been traded since', async () => {
    const desk = await deskHolding('NGN25');
    await desk.trade(`C,${FRI},Gas,future,NGZ25,1,4`);
    expect(await defaultDates(desk)).toEqual([THU, THU]);
  });
});
