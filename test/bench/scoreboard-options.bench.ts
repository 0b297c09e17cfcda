import { backtest } from '../../main/quant/risk/backtest/index.ts';
import { coverageCells } from '../../main/quant/risk/validation/cells.ts';
import { loadMarketData } from '../../main/services/market-data.ts';
import { backtestSettings } from '../../shared/domain/backtests/settings.ts';
import { optionBooks } from '../support/option-books.ts';
import { dataFile } from '../support/reference-data.ts';
import { testWorkspace } from '../support/workspace.ts';
import { report } from './measure.ts';

const SOURCES = { surface: 'wti-surface-2006-2026.xlsx', 'OVX index': 'OVXCLS.csv' };
/** The method was chosen on the first. */
const PERIODS = [{ from: '2013-01-01', to: '2019-12-31' }, { from: '2020-01-01' }];
const CELLS = [0.95, 0.99].flatMap((level) => ['left', 'right'].map((tail) => ({ level, tail })));

async function marketWith(volatilities: string) {
  using workspace = testWorkspace();
  const file = (name: string) => workspace.file(dataFile(name));
  await workspace.call('imports.run', {
    files: [file('wti-daily-2007-2025-nearby.csv'), file(`volatility/${volatilities}`)],
    expiries: file('wti-expiries-2003-2026.csv'),
    options: { market: 'CL' },
  });
  return loadMarketData(workspace.db, { markets: ['CL'], rate: 0.02 });
}

function periodOf(positions, data, dates) {
  const { daily, days } = backtest(positions, data, backtestSettings.parse({ schemes: ['FHS'], ...dates }));
  const cells = coverageCells(daily);
  return {
    days,
    ratios: CELLS.map(({ level, tail }) => cells.find((cell) => cell.level === level && cell.tail === tail).ratio),
  };
}

const printRow = (cells) => console.log(`| ${cells.join(' | ')} |`);
for (const [source, file] of Object.entries(SOURCES)) {
  const data = await marketWith(file);
  printRow(['Book', 'Days', 'Loss 95%', 'Gain 95%', 'Loss 99%', 'Gain 99%', 'Loss 99% to 2019', 'From 2020']);
  const ratios = Object.entries(optionBooks('CL')).flatMap(([name, positions]) => {
    const [early, late] = PERIODS.map((dates) => periodOf(positions, data, dates));
    const days = early.days + late.days;
    const whole = CELLS.map((_, i) => (early.days * early.ratios[i] + late.days * late.ratios[i]) / days);
    printRow([name, days, ...[...whole, early.ratios[2], late.ratios[2]].map((ratio) => ratio.toFixed(2))]);
    return whole;
  });
  report(`Options on WTI's ${source}: the least coverage ratio`, Math.min(...ratios), '', { atLeast: 0.6 });
  report(`Options on WTI's ${source}: the greatest`, Math.max(...ratios), '', { atMost: 1.5 });
}
