import { mean } from '../../main/quant/numerics/statistics.ts';
import { backtest } from '../../main/quant/risk/backtest/index.ts';
import { coverageCells } from '../../main/quant/risk/validation/cells.ts';
import { sliceDaily } from '../../shared/domain/backtests/daily.ts';
import { backtestSettings, isJudged, SIGNIFICANCE } from '../../shared/domain/backtests/settings.ts';
import { tenorForwards } from '../../shared/domain/portfolios/portfolio.ts';
import { STANDARD_SCHEMES } from '../../shared/domain/schemes.ts';
import { marketDataOf } from '../support/markets.ts';
import { referenceHistory } from '../support/reference-data.ts';
import { report } from './measure.ts';

// Prints the tables of docs/scoreboard.md.

const HISTORIES = {
  wti: 'WTI',
  wti1990s: 'WTI, 1990s',
  gas: 'Natural gas',
  heatingOil: 'Heating oil',
  corn: 'Corn',
  copper: 'Copper',
};
const BOOKS = {
  outright: [{ days: 90, units: 1000 }],
  spread: [
    { days: 40, units: 1000 },
    { days: 120, units: -1000 },
  ],
};

/** The judged cells, each with its pinball loss over that of HS250. */
function scored(daily) {
  const cells = coverageCells(daily).filter(isJudged);
  return cells.map((cell) => {
    const baseline = cells.find(
      ({ scheme, level, tail }) => scheme === 'HS250' && level === cell.level && tail === cell.tail,
    );
    return {
      ...cell,
      passes: cell.conditionalCoverage.pValue >= SIGNIFICANCE,
      loss: cell.pinballLoss / baseline.pinballLoss,
    };
  });
}

const runs = Object.entries(HISTORIES).flatMap(([key, name]) => {
  const history = referenceHistory(key);
  return Object.entries(BOOKS).map(([book, forwards]) => {
    const { daily, days } = backtest(
      tenorForwards(history.market.id, forwards),
      marketDataOf([history]),
      backtestSettings.parse({}),
    );
    const [early, late] = [sliceDaily(daily, 0, days >> 1), sliceDaily(daily, days >> 1)];
    return { name, book, days, whole: scored(daily), early: scored(early), late: scored(late) };
  });
});

const own = (cells, scheme) => cells.filter((cell) => cell.scheme === scheme);
const passed = (cells) => cells.filter((cell) => cell.passes).length;
const meanLoss = (cells) => mean(cells.map((cell) => cell.loss));
const all = (period) => runs.flatMap((run) => run[period]);
const score = (cells) => `${passed(cells)}/${cells.length}, ${meanLoss(cells).toFixed(3)}`;

function printTable(header, rows) {
  const lines = [header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`);
  console.log(`${lines.join('\n')}\n`);
}

console.log('Cells that pass conditional coverage, and mean pinball loss over that of HS250\n');
printTable(
  ['Scheme', 'Whole history', 'First half', 'Second half'],
  STANDARD_SCHEMES.map((scheme) => [
    scheme,
    ...['whole', 'early', 'late'].map((period) => score(own(all(period), scheme))),
  ]),
);
printTable(
  ['Market', 'Book', 'Days', ...STANDARD_SCHEMES],
  runs.map(({ name, book, days, whole }) => [
    name,
    book,
    days,
    ...STANDARD_SCHEMES.map((scheme) => score(own(whole, scheme))),
  ]),
);
console.log('FHS: coverage ratio, and p-value of conditional coverage\n');
printTable(
  ['Market', 'Book', '95% left', '95% right', '99% left', '99% right'],
  runs.map(({ name, book, whole }) => [
    name,
    book,
    ...own(whole, 'FHS').map((cell) => `${cell.ratio.toFixed(2)}, ${cell.conditionalCoverage.pValue.toFixed(3)}`),
  ]),
);

const filtered = own(all('whole'), 'FHS');
report('FHS cells that pass conditional coverage', (100 * passed(filtered)) / filtered.length, '%', { atLeast: 90 });
report('FHS mean pinball loss over that of HS250', meanLoss(filtered), '', { atMost: 0.92 });
