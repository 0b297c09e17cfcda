import { describe, expect, it } from 'vitest';
import { surfaceOn } from '../../../../main/quant/market/surfaces/surface.ts';
import { normalCdf } from '../../../../main/quant/numerics/distributions.ts';
import { interpolate } from '../../../../main/quant/numerics/search.ts';
import { sum } from '../../../../main/quant/numerics/statistics.ts';
import { american } from '../../../../main/quant/pricing/formulas/american.ts';
import { black76 } from '../../../../main/quant/pricing/formulas/european.ts';
import { readRates } from '../../../../main/store/rates.ts';
import { readSurfaces } from '../../../../main/store/surfaces.ts';
import { toDay } from '../../../../shared/domain/dates.ts';
import { formatNumber } from '../../../../shared/domain/format.ts';
import { revisionsOf } from '../../../../shared/views/imports/tables.ts';
import { importBench, lines } from '../../../support/imports.ts';
import { describeWithData } from '../../../support/prerequisites.ts';
import { dataFile } from '../../../support/reference-data.ts';

const NG = { market: 'NG' };
const PRICES = lines('date,contract,settle', '2024-06-03,NGU24,2.5', '2024-06-03,NGV24,4', '2024-06-03,NGX24,5');

/** Lines such as `3M 0.9:0.52 1:0.5`. */
async function smiles(bench, market = 'NG', date = undefined) {
  const { surface } = await bench.call('surfaces.read', { market, date });
  const text = (quotes) => quotes.map((pair) => pair.map((value) => Number(value.toFixed(4))).join(':')).join(' ');
  return surface?.smiles.map(({ term, quotes }) => `${term} ${text(quotes)}`);
}

describe('volatility files', () => {
  const SMILE = '3M 0.9:0.52 1:0.5 1.1:0.55';
  it.each([
    [
      'long',
      lines(
        'date,tenor,moneyness,volatility',
        '2024-06-03,3M,0.9,0.52',
        '2024-06-03,3M,1,0.5',
        '2024-06-03,3M,1.1,0.55',
      ),
      SMILE,
    ],
    [
      'long, in per cent',
      lines(
        'Date;Tenor;Moneyness;Vol',
        '03.06.2024;3M;90;52,0',
        '13.06.2024;3M;90;52,0',
        '13.06.2024;3M;100;50,0',
        '13.06.2024;3M;110;55,0',
      ),
      SMILE,
    ],
    [
      'long, with signs',
      lines(
        'date,term,strike,implied vol',
        '2024-06-03,3 months,90%,52%',
        '2024-06-03,3 months,ATM,50%',
        '2024-06-03,3 months,110%,55%',
      ),
      SMILE,
    ],
    ['a column per moneyness', lines('date,tenor,90%,100%,110%', '2024-06-03,3M,52,50,55'), SMILE],
    ['numbered columns', lines('date,tenor,90,100,110', '2024-06-03,3M,52,50,55'), SMILE],
    [
      'a column per tenor',
      lines('date,moneyness,3M', '2024-06-03,0.9,52', '2024-06-03,1,50', '2024-06-03,1.1,55'),
      SMILE,
    ],
    ['a column per point', lines('date,3M 90%,3M_ATM,3M 110%', '2024-06-03,52,50,55'), SMILE],
    [
      'one day, named in its title',
      lines('Implied volatility on 2024-06-03', 'tenor,90%,ATM,110%', '3M,52,50,55'),
      SMILE,
    ],
    ['tenors in days', lines('date,tenor,moneyness,volatility', '2024-06-03,30,1,0.5'), '30D 1:0.5'],
    ['a series at the money', lines('date,3M ATM vol', '2024-06-03,50'), '3M 1:0.5'],
    ['an index', lines('date,implied volatility', '2024-06-03,50'), 'index 1:0.5'],
    [
      'by contract and strike',
      lines('date,contract,strike,volatility', '2024-06-03,NGV24,3.6,0.52', '2024-06-03,NGV24,5,0.55'),
      '2024-10 0.9:0.52 1.25:0.55',
    ],
    ['by tenor and strike', lines('date,tenor,strike,volatility', '2024-06-03,3M,3.6,0.52'), '3M 0.9:0.52'],
    ['by expiry', lines('date,expiry,moneyness,iv', '2024-06-03,2024-08-16,1,0.5'), '2024-08-16 1:0.5'],
  ])('are read %s', async (_, text, expected) => {
    const bench = importBench();
    await bench.run(PRICES);
    await bench.run({ 'upload.csv': text }, NG);
    expect(await smiles(bench)).toEqual([expected]);
  });

  it.each([
    lines('date,tenor,25P,ATM,25C', '2024-06-03,1Y,46,50,58'),
    lines('date,tenor,ATM,25RR,25BF', '2024-06-03,1Y,50,12,2'),
    lines('date,tenor,delta,volatility', '2024-06-03,1Y,75,46', '2024-06-03,1Y,ATM,50', '2024-06-03,1Y,25,58'),
    lines(
      'date,tenor,delta,type,vol',
      '2024-06-03,1Y,0.25,put,46',
      '2024-06-03,1Y,ATM,,50',
      '2024-06-03,1Y,0.25,call,58',
    ),
  ])('put a quote by delta at the strike that has that delta (%#)', async (text) => {
    const bench = importBench();
    await bench.run(text, NG);
    const { quotes } = (await bench.call('surfaces.read', NG)).surface.smiles[0];
    expect(quotes.map(([, volatility]) => volatility)).toEqual([0.46, 0.5, 0.58]);
    const deltaOf = ([strike, volatility]) => normalCdf(-Math.log(strike) / volatility + volatility / 2);
    expect([deltaOf(quotes[0]), quotes[1][0], deltaOf(quotes[2])]).toEqual(
      [0.75, 1, 0.25].map((x) => expect.closeTo(x, 9)),
    );
  });

  it('leave prices with a volume alone', async () => {
    const report = await importBench().run(lines('date,contract,settle,vol', '2024-06-03,NGU24,2.5,1200'));
    expect(report).toMatchObject({ added: 1, surfaces: [] });
  });

  it.each([
    [
      lines('date,tenor,moneyness,volatility', '2024-06-03,soon,1,0.5'),
      /row 2, column B \(tenor\): "soon" is not a tenor/,
    ],
    [lines('date,tenor,moneyness,volatility', '2024-06-03,3,1,0.5'), /could be days, months or years/],
    [lines('date,tenor,moneyness,volatility', '2024-06-03,3M,1,0.5', '2024-06-03,3M,1,0.6'), /row 3.*a second value/],
    [
      lines('date,contract,strike,volatility', '2024-06-03,NGV24,400,0.5'),
      /strikes are far from the future's price, 4/,
    ],
  ])('are refused with the cause and the place (%#)', async (text, message) => {
    const bench = importBench();
    await bench.run(PRICES);
    await expect(bench.run(text, NG)).rejects.toThrow(message);
  });

  it('preview, revise, keep and undo as prices do', async () => {
    const bench = importBench();
    const file = (...rows) => lines('date,tenor,moneyness,volatility', ...rows);
    const first = await bench.run(file('2024-06-03,3M,1,0.5', '2024-06-03,6M,1,0.4'), NG);
    const revision = file('2024-06-03,3M,1,0.6', '2024-06-03,6M,1,0.4', '2024-06-03,1Y,1,0.3');
    expect((await bench.preview(revision, NG)).report.surfaces).toMatchObject([{ added: 1, revised: 1, unchanged: 1 }]);
    const kept = await bench.run(revision, { ...NG, keepStored: true });
    expect(await smiles(bench)).toEqual(['3M 1:0.5', '6M 1:0.4', '12M 1:0.3']);
    await bench.call('imports.undo', { id: kept.importId });
    const second = await bench.run(revision, NG);
    expect((await bench.run(revision, NG)).importId).toBeNull();
    await bench.call('imports.undo', { id: first.importId });
    expect(await smiles(bench)).toEqual(['3M 1:0.6', '6M 1:0.4', '12M 1:0.3']);
    await bench.call('imports.undo', { id: second.importId });
    expect(await smiles(bench)).toBeUndefined();
  });

  it('list revised smiles, zero curves and exchange rates, the largest first and each where it changed most', async () => {
    const bench = importBench();
    const listed = async (header, before, after, options = {}) => {
      await bench.run(lines(header, ...before), options);
      const [{ rows }] = revisionsOf((await bench.preview(lines(header, ...after), options)).report);
      return rows.map(({ subject, date, point, stored, revised, format }) =>
        [subject, date, point, formatNumber(stored, format), formatNumber(revised, format)].join(' | '),
      );
    };
    const surface = ['2024-06-03,3M,52,50,51', '2024-06-03,6M,42,40,41', '2024-06-04,3M,52,50,51'];
    const revised = ['2024-06-03,3M,52,50.001,51', '2024-06-03,6M,43,40,38', surface[2]];
    expect(await listed('date,tenor,90%,100%,110%', surface, revised, NG)).toEqual([
      'NG | 2024-06-03 | 6M at 110% | 41.00% | 38.00%',
      'NG | 2024-06-03 | 3M at 100% | 50.000% | 50.001%',
    ]);
    expect(await listed('date,3M,2Y', ['2024-06-03,5%,4%'], ['2024-06-03,5.1%,4.5%'], { currency: 'USD' })).toEqual([
      'Zero rate | 2024-06-03 | USD 2Y | 4.00% | 4.50%',
    ]);
    expect(await listed('date,EURUSD', ['2024-06-03,1.08'], ['2024-06-03,1.0875', '2024-06-04,1.09'])).toEqual([
      'EUR/USD | 2024-06-03 | Spot | 1.0800 | 1.0875',
    ]);
  });
});

describe('option settlements', () => {
  it.each([
    ['LO', (...terms) => american('lognormal', ...terms)],
    ['LC', (sign, forward, strike, deviation, discount) => discount * black76(sign, forward, strike, deviation)],
  ])('of %s are implied in their own style, at rates that are set afterwards', async (symbol, premium) => {
    const bench = importBench();
    const rows = [60, 70, 80, 90].map((strike) => {
      const sign = strike > 75 ? 1 : -1;
      return `2024-05-15,${symbol},Jun 26,2026-05-15,${sign > 0 ? 'C' : 'P'},${strike},75,${premium(sign, 75, strike, 0.3 * Math.SQRT2, Math.exp(-0.1)).toFixed(6)}`;
    });
    const options = { market: 'CL', exercise: symbol === 'LC' ? 'european' : undefined };
    await bench.run(lines('date,product,contract,expiry,put/call,strike,underlying,settle', ...rows), options);
    await bench.call('rates.setFlat', { rate: 0.05 });
    expect(await smiles(bench, 'CL')).toEqual(['2026-06 0.8:0.3 0.9333:0.3 1.0667:0.3 1.2:0.3']);
    expect(await bench.prices()).toEqual(['2024-05-15 CLM26 75']);
  });
});

describe('exchange rates', () => {
  it.each([
    [lines('date,EURUSD,GBP/USD', '2024-06-03,1.1,1.375')],
    [lines('date,pair,rate', '2024-06-03,EUR/USD,1.1', '2024-06-03,GBPUSD,1.375')],
    [lines('date,from,to,rate', '2024-06-03,EUR,USD,1.1', '2024-06-03,EUR,GBP,0.8')],
    [lines('observation_date,DEXUSEU,DEXUSUK', '2024-05-27,.,.', '2024-06-03,1.1,1.375')],
    [lines('Date,USD,GBP', '2024-06-03,1.1,0.8'), { currency: 'EUR' }],
    [lines('date,currency,rate', '2024-06-03,USD,1.1', '2024-06-03,GBP,0.8'), { currency: 'EUR' }],
  ])('are read and crossed (%#)', async (text, options) => {
    const bench = importBench();
    const { importId } = await bench.run(text, options);
    const cross = () => bench.call('rates.exchangeSeries', { from: 'GBP', to: 'EUR' });
    expect(await cross()).toEqual([['2024-06-03', expect.closeTo(1.25, 12)]]);
    await bench.call('imports.undo', { id: importId });
    expect(await cross()).toEqual([]);
  });

  it('ask which currency bare columns are against', async () => {
    expect((await importBench().preview(lines('Date,USD,GBP', '2024-06-03,1.1,0.8'))).problem.topic).toBe('currency');
  });
});

describe('zero curves', () => {
  it('are kept for each currency, and undone apart', async () => {
    const bench = importBench();
    await bench.run(lines('date,currency,tenor,rate', '2024-06-03,USD,1Y,5%', '2024-06-03,EUR,1Y,3%'));
    const { importId } = await bench.run(lines('date,tenor,rate', '2024-06-03,1Y,4%'), { currency: 'EUR' });
    const rates = () =>
      Promise.all(
        ['USD', 'EUR'].map(
          async (currency) => (await bench.call('rates.read', { currency })).zeroCurves.shown.rates[0],
        ),
      );
    expect(await rates()).toEqual([0.05, 0.04]);
    await bench.call('imports.undo', { id: importId });
    expect(await rates()).toEqual([0.05, 0.03]);
  });
});

describeWithData('the reference files of volatilities, options and rates', () => {
  const load = (bench, ...names) =>
    bench.call('imports.run', { files: names.map((name) => bench.file(dataFile(name))) });

  it('give the WTI surface as quoted, flag its faults, and leave April 2020 alone', async () => {
    const bench = importBench();
    await load(bench, 'volatility/wti-surface-2006-2026.xlsx', 'volatility/OVXCLS.csv');
    const { smiles } = (await bench.call('surfaces.read', { market: 'CL', date: '2024-06-28' })).surface;
    expect(smiles.map(({ term }) => term)).toEqual(['1M', '2M', '3M', '6M', '12M', '24M']);
    const { surfaces, rates } = { surfaces: readSurfaces(bench.db, 'CL'), rates: readRates(bench.db) };
    const slices = surfaceOn(surfaces.own, rates, toDay('2024-06-28')).slices.slice(2, 4);
    expect(
      slices.flatMap(({ smile }) => [0.9, 1, 1.1].map((at) => (100 * smile().at(Math.log(at))).toFixed(2))),
    ).toEqual(['27.26', '24.78', '24.87', '28.01', '25.35', '24.04']);
    const flags = await bench.call('surfaces.flags', { market: 'CL' });
    const on = (date) => flags.filter(({ from, to }) => from <= date && date <= to).map(({ kind }) => kind);
    expect(on('2008-12-10')).toContain('drop');
    expect(on('2018-05-17')).toContain('absurd');
    expect(on('2017-01-18')).toContain('absurd');
    expect(on('2014-06-16')).toContain('butterfly');
    expect(new Set(flags.map(({ kind }) => kind)).size).toBe(5);
    expect(flags.filter(({ from, to }) => from <= '2020-04-30' && to >= '2020-04-01')).toEqual([]);

    const drop = flags.find(({ kind, from }) => kind === 'drop' && from === '2008-12-10');
    const termsOn = async () =>
      (await bench.call('surfaces.read', { market: 'CL', date: drop.from })).surface.smiles.map(({ term }) => term);
    await bench.call('surfaces.resolve', { market: 'CL', flags: [drop.id], action: 'exclude' });
    expect(await termsOn()).not.toContain('3M');
    await bench.call('surfaces.resolve', { market: 'CL', flags: [drop.id], action: 'reopen' });
    expect(await termsOn()).toContain('3M');
  }, 60_000);

  it('give the commodities among the surfaces by delta', async () => {
    const bench = importBench();
    const { surfaces } = await load(bench, 'volatility/delta-surfaces-june-2025.xlsx');
    expect(surfaces.map(({ market }) => market)).toEqual(['CL', 'NG', 'GC']);
    const [smile] = (await bench.call('surfaces.read', NG)).surface.smiles;
    expect(smile).toMatchObject({ term: '2025-06', expiry: '2025-05-27', atTheMoney: expect.closeTo(0.439, 2) });
  });

  it('give the published implied volatilities of Henry Hub', async () => {
    const bench = importBench();
    await load(bench, 'options/ng_options_2020-05-11.csv', 'options/ng_options_2020-05-12.csv');
    const { smiles } = (await bench.call('surfaces.read', { ...NG, date: '2020-05-11' })).surface;
    const prices = await bench.call('imports.history', { ...NG, to: '2020-05-11' });
    function implied(contract, term, strike) {
      const forward = prices.find((row) => row.contract === contract).settle;
      return smiles
        .find((smile) => smile.term === term)
        .quotes.find(([at]) => Math.abs(at * forward - strike) < 1e-6)[1];
    }
    expect([
      implied('NGQ20', '2020-08', 2.25),
      implied('NGQ20', '2020-08', 1.75),
      implied('NGH21', '2021-03', 5),
    ]).toEqual([0.5776, 0.65228, 0.65675].map((volatility) => expect.closeTo(volatility, 4)));
  });

  it('give the rates of the Treasury, the ECB and the Federal Reserve', async () => {
    const bench = importBench();
    await load(bench, 'rates/2025-daily-treasury-rates.csv', 'rates/DEXUSEU.csv');
    const { zeroCurves, exchangeHistories } = await bench.call('rates.read', { date: '2025-07-11' });
    expect(exchangeHistories).toMatchObject([{ from: 'EUR', to: 'USD', firstDate: '1999-01-04' }]);
    const { currency, years, rates } = zeroCurves.shown;
    const discount = (paid) => Math.exp(-interpolate(years, rates, paid) * paid);
    const coupons = Array.from({ length: 20 }, (_, i) => (0.0443 / 2) * discount((i + 1) / 2));
    expect([currency, sum(coupons) + discount(10)]).toEqual(['USD', expect.closeTo(1, 10)]);

    expect((await load(bench, 'rates/eurofxref-hist.csv')).exchangeRates).toHaveLength(41);
    const cross = await bench.call('rates.exchangeSeries', { from: 'GBP', to: 'USD' });
    expect(cross.at(-1)).toEqual(['2026-04-13', expect.closeTo(1.1684 / 0.87058, 12)]);
  }, 60_000);
});
