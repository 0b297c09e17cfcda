import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { MIGRATIONS } from '../../main/store/migrations/index.ts';
import { commandLine, PROJECT } from './cli.ts';
import { digestOf } from './digest.ts';
import { tradesFile } from './ledger.ts';
import { simulatedPrices } from './simulated-files.ts';
import { testWorkspace } from './workspace.ts';

// Writes a small workspace of simulated prices in today's format, with something in every table, for later releases to open.
const fixture = join(PROJECT, `test/fixtures/format-${MIGRATIONS.length}.cantilever`);
if (existsSync(fixture)) throw new Error(`${fixture} exists, and a released format's fixture is never rewritten.`);
mkdirSync(join(fixture, '..'), { recursive: true });

using workspace = testWorkspace();
const { json } = commandLine(workspace.path);
const BOOK = ['--portfolio', 'Desk'];
const POSITIONS = `market,type,contract,quantity,strike,volatility,book
CL,future,CLZ25,10,70,,Futures
CL,call,CLZ25,-5,75,35%,Options
CL,swap,Jan 26,3,68,,Swaps`;

const spiked = (date, contract, settle) => (date === '2025-03-04' && contract === 'CLU25' ? 2 * settle : settle);
json('import', workspace.write('simulated prices.csv', simulatedPrices(275, spiked)));
json('import', workspace.write('simulated zero curves.csv', 'date,3M,1Y\n2024-01-02,4.5%,4%'), '--contents', 'rates');
json('rates', '--exchange', 'EUR/USD=1.1');
json('import', workspace.write('simulated exchange rates.csv', 'date,GBPUSD\n2024-01-02,1.25\n2024-01-03,1.26'));
json(
  'import',
  workspace.write('simulated surface.csv', 'date,tenor,90%,100%,110%\n2024-01-02,3M,33,30,29'),
  '--market',
  'CL',
);
const [flag] = (await workspace.call('quality.flags', { market: 'CL' })).filter(({ kind }) => kind === 'spike');
json('quality', '--market', 'CL', '--exclude', flag.id);
json('portfolio', 'add', 'Forwards', '--market', 'CL', '--forward', '90:1000', '250:1000');
json('portfolio', 'import', workspace.write('book.csv', POSITIONS), '--name', 'Desk');
json('limits', 'set', 'var', '1000000', ...BOOK);
json('stress', 'add', 'Squeeze', '--contract', 'CLZ25:-5', '--unit', 'price');
await workspace.call('risk.saveSettings', { portfolioId: 2, settings: { scheme: 'HS250', level: 0.95 } });
json('calibrate', '--market', 'CL', '--model', 'schwartz-smith', '--sampling', 'weekly');
json('models', 'extend', '1', '--market', 'CL');
json('backtest', '--portfolio', 'Forwards');
json('report', ...BOOK, '--out', join(workspace.folder, 'risk.html'));
const TRADED = ['--portfolio', 'Traded'];
json(
  'trades',
  'import',
  workspace.write('trades.csv', tradesFile('T1,2025-06-25,Oil/Flat,future,CLZ25,10,70')),
  ...TRADED,
);
json('limits', 'set', 'lots', '5', '--market', 'CL', '--owner', 'Head of oil', ...TRADED);
for (const asOf of ['2025-06-27', '2025-06-30'])
  await workspace.call('evening.run', { asOf, portfolios: ['Traded'], formats: ['html'] });
json('breaches', 'sign-off', json('breaches', ...TRADED)[0].id, '--comment', 'Agreed', '--by', 'Risk', ...TRADED);
json('portfolio', 'import', workspace.write('book.csv', POSITIONS), '--name', 'Dated', '--as-of', '2025-06-27');
json('workspace', 'backup', fixture);
const shown = json('runs', 'list').map(({ id }) => digestOf(json('runs', 'show', String(id))));
writeFileSync(fixture.replace('.cantilever', '.runs.json'), `${JSON.stringify(shown)}\n`);
