import { mean, sum } from '../../main/quant/numerics/statistics.ts';
import { backtest } from '../../main/quant/risk/backtest/index.ts';
import { backtestSettings, isJudged, SIGNIFICANCE } from '../../shared/domain/backtests/settings.ts';
import { memoised } from '../../shared/domain/cache.ts';
import { STANDARD_SCHEMES } from '../../shared/domain/schemes.ts';
import { marketDataOf } from '../support/markets.ts';
import { referenceHistory } from '../support/reference-data.ts';
import { report } from './measure.ts';
import { DESK_BOOKS, FORWARD_BOOKS, MARKETS, TEN_DAY_BOOKS } from './scoreboard-books.ts';

// Prints the tables of docs/scoreboard.md. SCOREBOARD narrows it to some parts and histories, as in
// `SCOREBOARD=desk,ten-days,gas npm run bench -- scoreboard`.

const PARTS = ['desk', 'forwards', 'schemes', 'ten-days'];
const asked = process.env.SCOREBOARD?.split(',') ?? [];
const isAsked = (word: string, kinds: string[]) => asked.includes(word) || !kinds.some((kind) => asked.includes(kind));
const historyOf = memoised(referenceHistory);

/** The judged cells of some books, each with its pinball loss over that of HS250. */
function cellsOf(books, settings) {
  return books
    .filter(({ histories }) => histories.some((key) => isAsked(key, Object.keys(MARKETS))))
    .flatMap(({ kind, label, histories, positions, settings: own }) => {
      const data = marketDataOf(histories.map(historyOf));
      const cells = backtest(positions, data, backtestSettings.parse({ ...settings, ...own })).cells.filter(isJudged);
      const market = histories.map((key) => MARKETS[key].name).join(' and ');
      const use = histories.every((key) => MARKETS[key].tuned) ? 'Tuned on' : 'Confirmed on';
      return cells.map((cell) => ({
        ...{ ...cell, kind, market, use, book: `${market}: ${label ?? kind}` },
        passes: cell.conditionalCoverage.pValue >= SIGNIFICANCE,
        loss:
          cell.pinballLoss /
          cells.find(({ scheme, level, tail }) => scheme === 'HS250' && level === cell.level && tail === cell.tail)
            .pinballLoss,
      }));
    });
}

const own = (cells, scheme) => cells.filter((cell) => cell.scheme === scheme);
const passed = (cells) => cells.filter((cell) => cell.passes).length;
const meanLoss = (cells) => mean(cells.map((cell) => cell.loss));
const highestRatio = (cells) => Math.max(...cells.map((cell) => cell.ratio));
const pooledRatio = (cells) => sum(cells.map((cell) => cell.exceedances)) / sum(cells.map((cell) => cell.expected));

/** A row for each value of a field of the cells. */
function printTable(cells, field: string, columns: Record<string, (cells) => string | number>) {
  const header = [field[0].toUpperCase() + field.slice(1), ...Object.keys(columns)];
  const rows = [...Map.groupBy(cells, (cell) => cell[field])].map(([name, group]) => [
    name,
    ...Object.values(columns).map((column) => column(group)),
  ]);
  console.log(`${[header, header.map(() => '---'), ...rows].map((row) => `| ${row.join(' | ')} |`).join('\n')}\n`);
}

const share = (cells) => `${passed(cells)}/${cells.length}`;
const AGAINST_HS250 = {
  'FHS passes': (cells) => share(own(cells, 'FHS')),
  'HS250 passes': (cells) => share(own(cells, 'HS250')),
  'FHS’s highest ratio': (cells) => highestRatio(own(cells, 'FHS')).toFixed(2),
  'Loss over HS250’s': (cells) => meanLoss(own(cells, 'FHS')).toFixed(3),
};

function reportFiltered(books: string, cells, least: number, mostLoss: number) {
  const filtered = own(cells, 'FHS');
  report(`${books}: FHS cells that pass conditional coverage`, (100 * passed(filtered)) / filtered.length, '%', {
    atLeast: least,
  });
  report(`${books}: highest coverage ratio of FHS`, highestRatio(filtered), '', { atMost: 1.6 });
  report(`${books}: mean pinball loss of FHS over that of HS250`, meanLoss(filtered), '', { atMost: mostLoss });
}

if (isAsked('desk', PARTS)) {
  const cells = cellsOf(DESK_BOOKS, { schemes: ['FHS', 'HS250'] });
  const ratios = (group) =>
    own(group, 'FHS')
      .map(({ ratio, passes }) => ratio.toFixed(2) + (passes ? '' : ' (fails)'))
      .join(', ');
  printTable(cells, 'book', { ...AGAINST_HS250, 'Ratios at 95% and 99%, left and right': ratios });
  for (const field of ['use', 'kind', 'market']) printTable(cells, field, AGAINST_HS250);
  reportFiltered('Desk books', cells, 85, 0.8);
}

if (isAsked('forwards', PARTS) || isAsked('schemes', PARTS)) {
  const cells = cellsOf(FORWARD_BOOKS, { schemes: isAsked('schemes', PARTS) ? STANDARD_SCHEMES : ['FHS', 'HS250'] });
  printTable(cells, 'book', AGAINST_HS250);
  printTable(cells, 'scheme', { Passes: share, 'Loss over HS250’s': (group) => meanLoss(group).toFixed(3) });
  reportFiltered('Forwards', cells, 90, 0.92);
}

if (isAsked('ten-days', PARTS)) {
  const cells = cellsOf(TEN_DAY_BOOKS, { schemes: ['FHS', 'HS250'], horizon: 10 }).filter(
    ({ level }) => level === 0.99,
  );
  const tailOf = (group, scheme, side) => own(group, scheme).filter(({ tail }) => tail === side);
  const counted = (scheme, side) => (group) => sum(tailOf(group, scheme, side).map((cell) => cell.exceedances));
  const columns = {
    Expected: (group) => sum(tailOf(group, 'FHS', 'left').map((cell) => cell.expected)).toFixed(1),
    'FHS, long': counted('FHS', 'left'),
    'FHS, short': counted('FHS', 'right'),
    'HS250, long': counted('HS250', 'left'),
    'HS250, short': counted('HS250', 'right'),
  };
  for (const field of ['market', 'use']) printTable(cells, field, columns);
  for (const [side, held] of Object.entries({ left: 'long', right: 'short' })) {
    const ratio = pooledRatio(tailOf(cells, 'FHS', side));
    report(`Ten days, ${held}: losses past FHS’s 99% VaR over those expected`, ratio, '', {
      atLeast: 0.7,
      atMost: 1.3,
    });
  }
}
