import { calibrate } from '../../main/quant/models/calibrate.ts';
import { curveModel } from '../../main/quant/models/curve-model.ts';
import { diagnose } from '../../main/quant/models/diagnostics.ts';
import { MODELS } from '../../main/quant/models/registry.ts';
import { readHistory } from '../../main/store/quotes.ts';
import { readRates } from '../../main/store/rates.ts';
import { decimal, formatNumber, percent, signed } from '../../shared/domain/format.ts';
import { builtInMarket } from '../../shared/domain/markets/built-in.ts';
import { calibrationSettings, valuesOf } from '../../shared/domain/models/calibration.ts';
import { NO_RATES } from '../../shared/domain/rates.ts';
import { warningsOf } from '../support/notices.ts';
import { dataFile, referenceHistory } from '../support/reference-data.ts';
import { testWorkspace } from '../support/workspace.ts';

// Prints the tables in docs/models.md: fits to every real market.

const workspace = testWorkspace();
const importData = (name, options = {}) =>
  workspace.call('imports.run', { files: [workspace.file(dataFile(name))], options });
await importData('power/german-baseload-2010-2020.csv', { market: 'DEB' });
await importData('power/ttf-nearby-2018-2026.csv', { market: 'TTF' });
await importData('rates/yield-curve-rates-1990-2024.csv');
await importData('rates/2025-daily-treasury-rates.csv');
const imported = (id) => readHistory(workspace.db, builtInMarket(id));

const DAILY = {
  'WTI 2007–25': referenceHistory('wti'),
  Gas: referenceHistory('gas'),
  Corn: referenceHistory('corn'),
  'WTI 1990–2000': referenceHistory('wti1990s'),
  'Heating oil': referenceHistory('heatingOil'),
  Copper: referenceHistory('copper'),
};
const MORE = { Brent: referenceHistory('brent'), 'German power': imported('DEB'), TTF: imported('TTF') };
const TREASURIES = readRates(workspace.db);
workspace.remove();

/** Each of these has the curves of another model. */
const REPEATS =
  /^(gibson-schwartz(-euler)?|schwartz-three-factor|cortazar-(schwartz|naranjo-2)|gabillon-(exact|risk-price))$/;
const MARKS = {
  b: /edge of the allowed range/,
  c: /search stopped/,
  l: /long-term price is more volatile/,
  u: /Not identified/,
};

const fitOf = (history, settings, rates = NO_RATES) => calibrate(history, rates, calibrationSettings.parse(settings));
const printRow = (cells) => console.log(`| ${cells.join(' | ')} |`);
function printHeading(cells) {
  console.log();
  printRow(cells);
  printRow(cells.map(() => '---'));
}

function volatilityCells(history) {
  const papers = fitOf(history, { estimator: 'papers', starts: 1 });
  const judged = [fitOf(history, {}), fitOf(history, { model: 'cortazar-naranjo-3' }), papers].map((fit) =>
    diagnose(fit, history, NO_RATES).volatilities.filter(({ months }) => months === 6 || months === 12),
  );
  const misses = (rows) => rows.map(({ model, realised }) => formatNumber(model / realised - 1, signed(percent(1))));
  return [judged[0].map(({ realised }) => formatNumber(realised, percent(1))), ...judged.map(misses)].map((cells) =>
    cells.join(', '),
  );
}

function treasuryCells(history) {
  const fit = fitOf(history, { model: 'schwartz-three-factor', starts: 1 }, TREASURIES);
  const { kappa, sigmaSpot, sigmaYield, rho, sigmaRate, rhoSpotRate } = valuesOf(fit);
  const { rateAdjustment } = curveModel(fit, 'bench');
  return [
    ...[kappa, rho, rhoSpotRate].map((value) => formatNumber(value, decimal(2))),
    ...[sigmaSpot, sigmaYield].map((value) => formatNumber(value, percent(1))),
    ...[sigmaRate, fit.inSample.relative].map((value) => formatNumber(value, percent(2))),
    [1, 5].map((years) => formatNumber(rateAdjustment(years, years) - 1, signed(percent(2)))).join(', '),
  ];
}

function errorCell(history, model) {
  const { inSample, notices } = fitOf(history, { model, starts: 1 });
  const marks = Object.keys(MARKS).filter((mark) =>
    warningsOf({ notices }).some((warning) => MARKS[mark].test(warning)),
  );
  return `${formatNumber(inSample.relative, percent(2))} ${marks.join('')}`.trim();
}

printHeading(['market', 'realised', '`schwartz-smith`', '`cortazar-naranjo-3`', '`schwartz-smith`, papers']);
for (const [name, history] of Object.entries({ ...DAILY, ...MORE })) printRow([name, ...volatilityCells(history)]);

printHeading([
  'market',
  'κ',
  'ρ spot, yield',
  'ρ spot, rate',
  'σ spot',
  'σ yield',
  'σ rate',
  'pricing error',
  'correction at 1, 5 years',
]);
for (const name of ['WTI 2007–25', 'WTI 1990–2000', 'Gas', 'Copper']) printRow([name, ...treasuryCells(DAILY[name])]);

printHeading(['model', ...Object.keys(DAILY)]);
for (const { id } of MODELS.filter((model) => !REPEATS.test(model.id))) {
  printRow([`\`${id}\``, ...Object.values(DAILY).map((history) => errorCell(history, id))]);
}
