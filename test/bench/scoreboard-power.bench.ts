import { mean } from '../../main/quant/numerics/statistics.ts';
import { backtest } from '../../main/quant/risk/backtest/index.ts';
import { coverageCells } from '../../main/quant/risk/validation/cells.ts';
import { loadMarketData } from '../../main/services/market-data.ts';
import { backtestSettings, isJudged, SIGNIFICANCE } from '../../shared/domain/backtests/settings.ts';
import { position } from '../../shared/domain/positions.ts';
import { dataFile } from '../support/reference-data.ts';
import { testWorkspace } from '../support/workspace.ts';
import { report } from './measure.ts';

// Prints the table of power, gas and basis in docs/scoreboard.md. The files are imported as a user would import them.

async function imported(file: string, market: string) {
  using workspace = testWorkspace();
  await workspace.call('imports.run', { files: [workspace.file(dataFile(file))], options: { market } });
  return loadMarketData(workspace.db, { markets: [market] });
}

/** From `{ 'quarter 1': 4, 'year 1': -1 }`. */
const bookOf = (market: string, lots: Record<string, number>) =>
  Object.entries(lots).map(([name, quantity]) => {
    const [period, rank] = name.split(' ');
    return position.parse({
      type: 'future',
      market,
      quantity,
      contract: { kind: 'ahead', period, rank: Number(rank) },
    });
  });

const CRISIS = { from: '2021-01-01', to: '2023-12-31' };
const CASES = [
  {
    name: 'German power, 2011 to 2020',
    source: ['power/german-baseload-2010-2020.csv', 'DEB'],
    books: {
      'M+1': { 'month 1': 1 },
      'Q+1': { 'quarter 1': 1 },
      'Y+1': { 'year 1': 1 },
      '4 Q+1 − Y+1': { 'quarter 1': 4, 'year 1': -1 },
    },
  },
  {
    name: 'German power, 2021 to 2023',
    source: ['power/eex-yearly-add-in.xlsx', 'DEB'],
    dates: CRISIS,
    books: { 'Y+1': { 'year 1': 1 }, 'Y+1 − Y+2': { 'year 1': 1, 'year 2': -1 } },
  },
  {
    name: 'TTF, 2021 to 2023',
    source: ['power/ttf-nearby-2018-2026.csv', 'TTF'],
    dates: CRISIS,
    books: { 'M+1': { 'month 1': 1 }, 'M+1 − M+2': { 'month 1': 1, 'month 2': -1 } },
  },
  {
    name: 'Houston basis, 2019 to 2024',
    source: ['wti-houston-basis-2018-2024-nearby.csv', 'HTT'],
    books: { 'M+1': { 'month 1': 1 }, 'M+3': { 'month 3': 1 }, 'M+1 − M+2': { 'month 1': 1, 'month 2': -1 } },
  },
];

const passes = (cell) => cell.conditionalCoverage.pValue >= SIGNIFICANCE;
const printRow = (cells) => console.log(`| ${cells.join(' | ')} |`);
const header = [
  'Market',
  'Book',
  'Days',
  '95% left',
  '95% right',
  '99% left',
  '99% right',
  'FHS passes',
  'HS250 passes',
  'Loss',
];
printRow(header);
printRow(header.map(() => '---'));

const [filtered, losses] = [[], []];
for (const {
  name,
  source: [file, market],
  dates,
  books,
} of CASES) {
  const data = await imported(file, market);
  for (const [book, lots] of Object.entries(books)) {
    const settings = backtestSettings.parse({ schemes: ['FHS', 'HS250'], ...dates });
    const { daily, days } = backtest(bookOf(market, lots), data, settings);
    const cells = coverageCells(daily).filter(isJudged);
    const [own, plain] = settings.schemes.map((scheme) => cells.filter((cell) => cell.scheme === scheme));
    const loss = mean(own.map((cell, i) => cell.pinballLoss / plain[i].pinballLoss));
    const ratios = own.map(({ ratio }) => ratio.toFixed(2));
    printRow([name, book, days, ...ratios, own.filter(passes).length, plain.filter(passes).length, loss.toFixed(2)]);
    filtered.push(...own);
    losses.push(loss);
  }
}

report('FHS cells that pass conditional coverage', (100 * filtered.filter(passes).length) / filtered.length, '%');
report('FHS mean pinball loss over that of HS250', mean(losses), '', { atMost: 1 });
