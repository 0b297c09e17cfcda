import { afterAll, beforeAll, expect, it } from 'vitest';
import { addSampleMarket } from '../../../main/services/markets/sample.ts';
import { saveMarket } from '../../../main/store/markets.ts';
import { createPortfolio } from '../../../main/store/portfolios.ts';
import { storeHistory } from '../../../main/store/quotes.ts';
import { decimal, formatNumber, money } from '../../../shared/domain/format.ts';
import { builtInMarket } from '../../../shared/domain/markets/built-in.ts';
import { toIsoMonth, toMonth } from '../../../shared/domain/months.ts';
import { standardPortfolio } from '../../../shared/domain/portfolios/portfolio.ts';
import { PROGRAM_VERSION } from '../../../shared/domain/version.ts';
import { call as option } from '../../support/books.ts';
import { onRanks } from '../../support/desk-books.ts';
import { longHistory } from '../../support/long-history.ts';
import {
  describeWithPdfReader,
  htmlText,
  pdfPages,
  sheetRows,
  wordsOutsideMargins,
  workbookOf,
} from '../../support/reports.ts';
import { testWorkspace } from '../../support/workspace.ts';

const workspace = testWorkspace();
const { call } = workspace;
let portfolioId;
beforeAll(() => {
  addSampleMarket(workspace.context);
  portfolioId = createPortfolio(workspace.db, '<b>Été</b>', standardPortfolio('SIM'));
});
afterAll(workspace.remove);

const fileOf = async (runId, format) => Buffer.from((await call('reports.write', { runId, format })).base64, 'base64');

/** A run's report in each format, once it is seen to say where its figures came from. */
async function reportOn(run) {
  const [pdf, xlsx, html] = [await fileOf(run.id, 'pdf'), await fileOf(run.id, 'xlsx'), await fileOf(run.id, 'html')];
  const workbook = workbookOf(xlsx);
  const pages = [pdfPages(pdf).join(' ').replace(/\s+/g, ' '), htmlText(html)];
  for (const text of [...pages, sheetRows(workbook, 'Summary').flat().join(' ')]) {
    for (const fact of [run.subject, run.asOf, run.title, run.fingerprint, PROGRAM_VERSION, 'Simulated data']) {
      expect(text).toContain(fact);
    }
    expect(text).toMatch(/seed 1/i);
    expect(text).not.toMatch(/NaN|undefined|null|□/);
  }
  expect(wordsOutsideMargins(pdf)).toEqual([]);
  return { pages, workbook };
}

describeWithPdfReader('the reports', () => {
  it('say on the first page that a scheme has missed most of the risk', async () => {
    const butterfly = createPortfolio(workspace.db, 'Butterfly', onRanks('SIM', [100, -200, 100]));
    const run = await call('risk.run', { portfolioId: butterfly, settings: { scheme: 'EP250' } });
    const [first] = pdfPages(await fileOf(run.id, 'pdf'));
    expect(first).toMatch(/EP250 probably understates[^]*P&L across the scenarios/);
  });

  it('keep to the leading markets’ curves and the totals of Greeks on a wide book, with all in the workbook', async () => {
    // The markets move alike, so their components of VaR go by their lots: M8's is the largest.
    const positions = [1, 2, 3, 4, 5, 6, 7, 8].flatMap((lots) => {
      const market = { ...builtInMarket('CL'), id: `M${lots}`, name: `Market ${lots}` };
      saveMarket(workspace.db, market);
      const source = { name: market.id, importedAt: workspace.context.now() };
      storeHistory(workspace.db, longHistory(market, { years: 1.5, contracts: 18 }), source);
      return Array.from({ length: 12 }, (_, i) =>
        option({ market: market.id, quantity: lots, month: toIsoMonth(toMonth('2024-09') + i) }),
      );
    });
    const run = await call('risk.run', { portfolioId: createPortfolio(workspace.db, 'Wide', positions) });
    const pdf = pdfPages(await fileOf(run.id, 'pdf')).join(' ');
    for (const text of [pdf, htmlText(await fileOf(run.id, 'html'))]) {
      expect(text.match(/Curves.{0,7}/g)).toEqual(['Curves of the']);
      expect([...new Set(text.match(/M\d(?= settlements)/g))]).toEqual(['M8', 'M7', 'M6', 'M5', 'M4', 'M3']);
      expect(text).toContain('Delta by contract month of the 6 markets with the most VaR');
      expect(text.match(/Option Greeks by \w+/g)).toEqual(['Option Greeks by market']);
    }
    const workbook = workbookOf(await fileOf(run.id, 'xlsx'));
    const [header, ...totals] = sheetRows(workbook, 'Option Greeks by market');
    const vegas = totals.map((row) => row[header.indexOf('Vega')]);
    expect(vegas.map((vega) => vega / vegas[0])).toEqual(
      [1, 2, 3, 4, 5, 6, 7, 8].map((lots) => expect.closeTo(lots, 6)),
    );
    expect(sheetRows(workbook, 'Option Greeks by contract month')).toHaveLength(1 + 8 * 13);
    expect(sheetRows(workbook, 'M1 curve').length).toBeGreaterThan(12);
  });

  it('give the day’s risk as it was measured, with every scenario in the workbook', async () => {
    await call('limits.set', { portfolioId, limit: { measure: 'var', amount: 100 } });
    const run = await call('reports.prepare', { kind: 'risk', portfolioId });
    const { result } = await call('risk.get', { id: run.id });
    const { pages, workbook } = await reportOn(run);
    const dollars = (amount) => formatNumber(amount, money('USD'));
    for (const text of pages) {
      expect(text).toContain(`Limit breached: VaR is ${dollars(result.var)} against a limit of $100`);
      const figures = [
        result.es,
        Math.abs(result.var - result.change.previous.var),
        result.contributions.position[0].var,
        Math.abs(result.stress[0].pnl),
      ];
      for (const amount of figures) expect(text).toContain(dollars(amount));
      expect(text).toContain('SIM settlements');
      expect(text).toContain('Seed 1, unused');
      expect(text).not.toMatch(/In VaR|VaR weight/);
    }
    const [header, ...scenarios] = sheetRows(workbook, 'Scenarios, worst first');
    expect(header.slice(-2)).toEqual(['In VaR', 'In ES']);
    expect(scenarios.map((row) => row[header.indexOf('P&L')])).toEqual([...result.scenarios.pnl].sort((a, b) => a - b));
    expect(sheetRows(workbook, 'Delta ladder').at(-1)).toEqual(['Net', expect.closeTo(3, 0)]);
  });

  it('validate with the settings of the last backtest', async () => {
    const settings = { schemes: ['HS250', 'EP250'], from: '2024-09-02' };
    const { id, result } = await call('backtests.run', { portfolioId, settings });
    const inUse = result.ranking[1].scheme;
    await call('risk.saveSettings', { portfolioId, settings: { scheme: inUse } });
    const run = await call('reports.prepare', { kind: 'backtest', portfolioId });
    expect(run.id).toBe(id);
    const { pages, workbook } = await reportOn(run);
    const ratios = result.cells
      .filter(({ level, tail }) => level === 0.95 && tail === 'left')
      .map(({ ratio }) => formatNumber(ratio, decimal(3)));
    for (const text of pages) {
      expect(text).toContain(`95% Left (losses) ${ratios.join(' ')}`);
      expect(text).toContain(result.ranking[0].verdict.slice(0, 40));
      expect(text).toContain('Rolling traffic light');
      expect(text).toContain(`Summary Verdict on ${inUse}`);
      expect(text).toMatch(/The backtest keeps 3 positions in SIM fixed.* Verdicts/);
    }
    expect(
      sheetRows(workbook, 'EP250 forecasts')
        .slice(2)
        .map((row) => row[1]),
    ).toEqual(result.daily.pnl);
  });

  it('say beside the verdict which book was rolled', async () => {
    const settings = { schemes: ['HS250', 'ND250'], from: '2025-06-02', rolled: true };
    const { id } = await call('backtests.run', { portfolioId, settings });
    const pages = pdfPages(await fileOf(id, 'pdf'));
    expect(pages[0]).toMatch(/The book of 2025-\d\d-\d\d is rolled/);
    expect(pages[0]).not.toContain('The backtest keeps');
    expect(pages.at(-1)).toContain('Seed 1, with 5,000 draws');
  });

  it('give the parameters of the latest calibration', async () => {
    const settings = { from: '2024-07-01', sampling: 'weekly', nearbys: [1, 3, 6, 9, 12], starts: 1 };
    const { result } = await call('models.calibrate', { market: 'SIM', settings });
    const { pages, workbook } = await reportOn(await call('reports.prepare', { kind: 'calibration', market: 'sim' }));
    const kappa = result.parameters.find(({ name }) => name === 'kappa');
    for (const text of pages) expect(text).toContain(`kappa ${formatNumber(kappa.value, decimal(3))}`);
    expect(sheetRows(workbook, 'Estimates')).toContainEqual(expect.arrayContaining(['kappa', kappa.value]));
  });
});

it('lists what was written, not what was previewed, and writes it the same after the portfolio is gone', async () => {
  const id = createPortfolio(workspace.db, '=1+1', standardPortfolio('SIM'));
  const run = await call('reports.prepare', { kind: 'risk', portfolioId: id, asOf: '2021-03-01' });
  const listed = async () => (await call('reports.earlier', {})).filter((report) => report.run.id === run.id);
  const preview = await call('reports.preview', { runId: run.id });
  expect(await listed()).toEqual([]);
  await call('portfolios.delete', { id });
  expect((await fileOf(run.id, 'html')).toString()).toBe(preview);
  expect((await call('reports.write', { runId: run.id, format: 'html' })).name).toBe(
    `daily-risk_1-1_${id}_2021-03-01.html`,
  );
  expect(await listed()).toMatchObject([{ run: { subject: '=1+1' }, formats: ['html'] }]);
});
