import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { assistantCounts } from '../../../main/jobs/assistants.ts';
import { assessRisk } from '../../../main/quant/risk/assess.ts';
import { commandLine } from '../../support/cli.ts';
import { marketDataOf } from '../../support/markets.ts';
import { future, riskInputsOf, wanderingHistory } from '../../support/risk.ts';
import { simulatedPrices } from '../../support/simulated-files.ts';
import { testWorkspace } from '../../support/workspace.ts';

it('gives the same runs on one thread as on three', () => {
  using workspace = testWorkspace();
  const { json } = commandLine(workspace.path);
  json('import', workspace.write('prices.csv', simulatedPrices(600)));
  const options = Array.from({ length: 150 }, (_, i) => `CL,call,CLZ26,${i % 2 ? -2 : 3},${50 + i / 5},30%`);
  const positions = ['market,type,contract,quantity,strike,volatility', ...options].join('\n');
  json('portfolio', 'import', workspace.write('options.csv', positions), '--name', 'Options');
  json('portfolio', 'add', 'Forwards', '--market', 'CL', '--forward', '90:1000', '250:-500');
  json('workspace', 'backup', join(workspace.folder, '1.cantilever'));
  copyFileSync(join(workspace.folder, '1.cantilever'), join(workspace.folder, '3.cantilever'));

  const [alone, shared] = ['1', '3'].map((threads) => {
    const cli = commandLine(join(workspace.folder, `${threads}.cantilever`), { CANTILEVER_THREADS: threads });
    cli.json('backtest', '--portfolio', 'Forwards', '--scheme', 'ND250,MRGEP');
    cli.json('var', '--portfolio', 'Options', '--horizon', '2');
    return ['1', '2'].map((id) => cli.json('runs', 'show', id).result);
  });
  expect([alone[0].days, alone[1].stressed.var > 0]).toEqual([349, true]);
  expect(shared).toEqual(alone);
});

it.each([
  [1, NaN, 0, 0],
  [2, NaN, 1, 0],
  [4, NaN, 3, 1],
  [2, 3, 2, 2],
  [4, 1, 0, 0],
])(
  'on %i cores, asked for %d threads, has %i assistants, or %i with cores left for compiling',
  (cores, asked, most, spare) => {
    expect(assistantCounts(cores, asked)).toEqual({ most, spare });
  },
);

it('tells a risk run’s VaR before it explains it', () => {
  const told = [];
  const inputs = riskInputsOf([future('2024-12', 10)]);
  const result = assessRisk(inputs, marketDataOf([wanderingHistory()]), (fraction, _, headline) => {
    if (headline) told.push([fraction < 0.2, ...headline.map(({ value }) => value)]);
  });
  expect(told).toEqual([[true, result.var, result.es]]);
});
