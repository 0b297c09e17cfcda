import { afterEach, beforeEach, expect, it } from 'vitest';
import { addSampleMarket } from '../../../main/services/markets/sample.ts';
import { rememberFiles } from '../../../main/services/reports/recognise.ts';
import { createPortfolio } from '../../../main/store/portfolios.ts';
import { listRuns } from '../../../main/store/runs.ts';
import { standardPortfolio } from '../../../shared/domain/portfolios/portfolio.ts';
import { nextDayPrices, positionsFile } from '../../support/evening.ts';
import { testWorkspace } from '../../support/workspace.ts';

let workspace;
beforeEach(() => {
  workspace = testWorkspace();
  addSampleMarket(workspace.context);
});
afterEach(() => workspace.remove());

const file = (name, content) => workspace.file(workspace.write(name, content));
const book = (portfolio, lots) => ({ portfolio, file: file(`${portfolio}-${lots}.csv`, positionsFile(lots)) });
const evening = (request) => workspace.call('evening.run', { formats: ['html'], ...request });

it('imports, measures by the saved settings, checks limits, and changes nothing when repeated', async () => {
  const portfolioId = createPortfolio(workspace.db, 'Crude', standardPortfolio('SIM'));
  await workspace.call('risk.saveSettings', { portfolioId, settings: { scheme: 'HS250', level: 0.95 } });
  await workspace.call('limits.set', { portfolioId, limit: { measure: 'lots', market: 'SIM', amount: 5 } });
  const request = { prices: [{ file: file('day.csv', nextDayPrices()) }], positions: [book('crude', 10)] };

  const first = await evening(request);
  expect(first.imports).toEqual([
    expect.stringMatching(/^day.csv: 24 new prices/),
    expect.stringContaining('now holds 1 position'),
  ]);
  expect(first.portfolios).toMatchObject([
    {
      outcome: {
        value: { run: { asOf: '2025-07-01', title: 'HS250, 95%, 1 day' }, limits: [{ status: 'breached', used: 10 }] },
      },
    },
  ]);

  const second = await evening(request);
  expect(second.imports).toEqual(['day.csv: nothing new.', expect.stringContaining('already holds')]);
  expect(second.portfolios).toEqual(first.portfolios);
  expect(listRuns(workspace.db)).toHaveLength(1);
  expect(await workspace.call('reports.earlier', {})).toHaveLength(1);
});

it('reports on the other portfolios when one has a bad file, but not on that one’s old positions', async () => {
  createPortfolio(workspace.db, 'Bad', standardPortfolio('SIM'));
  const { portfolios } = await evening({ positions: [book('Bad', 'ten'), book('Good', 1)] });
  expect(portfolios).toMatchObject([
    { name: 'Bad', outcome: { ok: false, problem: { message: expect.stringContaining('ten') } } },
    { name: 'Good', outcome: { ok: true } },
  ]);
  expect(listRuns(workspace.db).map(({ subject }) => subject)).toEqual(['Good']);
});

it('reports on nothing when a price file cannot be read', async () => {
  const prices = [{ file: file('day.csv', 'The server is busy.') }];
  await expect(evening({ prices, positions: [book('Crude', 1)] })).rejects.toThrow(/day\.csv/);
  expect(listRuns(workspace.db)).toEqual([]);
});

it('fails when the prices of the as-of date never came, but not over a weekend', async () => {
  createPortfolio(workspace.db, 'Crude', standardPortfolio('SIM'));
  const outcomeOn = async (asOf) => (await evening({ asOf })).portfolios[0].outcome;
  expect((await outcomeOn('2025-07-01')).problem.message).toBe(
    'The prices of SIM stop on 2025-06-30, short of 2025-07-01.',
  );
  expect((await outcomeOn('2021-03-07')).value.run.asOf).toBe('2021-03-05');
});

it('refuses two files for one portfolio, and a run with no portfolio', async () => {
  await expect(evening({ positions: [book('Crude', 1), book('crude', 2)] })).rejects.toThrow(/two files of positions/);
  await expect(evening({})).rejects.toThrow(/no portfolio with positions/);
});

it('reports on the sample only when no file of positions or trades is given', async () => {
  createPortfolio(workspace.db, 'Sample', standardPortfolio('SIM'));
  const names = async (request) => (await evening(request)).portfolios.map(({ name }) => name);
  expect([await names({}), await names({ positions: [book('Mine', 1)] })]).toEqual([['Sample'], ['Mine']]);
});

it('keeps the stored positions when the prices of a file’s day never came', async () => {
  await evening({ positions: [book('Crude', 1)] });
  const { portfolios } = await evening({ asOf: '2025-07-01', positions: [book('Crude', 2)] });
  expect(portfolios[0].outcome.problem.message).toContain('stop on 2025-06-30');
  expect((await workspace.call('portfolios.named', { name: 'Crude' })).positions).toMatchObject([{ quantity: 1 }]);
});

const recognised = async (name) =>
  (await workspace.call('evening.recognise', { files: [file(name, 'type,contract,quantity\nfuture,CLZ25,1')] }))[0];

it('takes a file of positions for the only portfolio that is not simulated', async () => {
  createPortfolio(workspace.db, 'Sample', standardPortfolio('SIM'));
  await workspace.call('portfolios.create', { name: 'Mine' });
  expect(await recognised('sample.csv')).toEqual({ kind: 'positions', portfolio: 'Mine' });
});

it('remembers what the latest 200 files were', async () => {
  rememberFiles(
    workspace.db,
    Array.from({ length: 201 }, (_, i) => [`feed ${i}.csv`, { kind: 'prices' }]),
  );
  expect([await recognised('feed 0.csv'), await recognised('feed 1.csv')]).toEqual([
    { kind: 'positions' },
    { kind: 'prices' },
  ]);
});
