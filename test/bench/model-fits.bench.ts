import { calibrate } from '../../main/quant/models/calibrate.ts';
import { MODELS } from '../../main/quant/models/registry.ts';
import { Failure } from '../../shared/domain/errors.ts';
import { formatNumber, percent } from '../../shared/domain/format.ts';
import { calibrationSettings } from '../../shared/domain/models/calibration.ts';
import { NO_RATES } from '../../shared/domain/rates.ts';
import { stitchedPanel } from '../support/model-panels.ts';
import { warningsOf } from '../support/notices.ts';
import { referenceHistory } from '../support/reference-data.ts';

// Prints the table of fits in docs/models.md: every model, from default settings, on every real market.

const MARKETS = {
  'WTI 2007–25': referenceHistory('wti'),
  'WTI 1990–2000': referenceHistory('wti1990s'),
  'WTI weekly': stitchedPanel(),
  Gas: referenceHistory('gas'),
  'Heating oil': referenceHistory('heatingOil'),
  Corn: referenceHistory('corn'),
  Copper: referenceHistory('copper'),
};
const MARKS = {
  b: /edge of the allowed range/,
  c: /search stopped/,
  d: /starts disagree/,
  l: /long-term price is more volatile/,
  u: /Not identified/,
};

const reasons = new Set();

function cell(history, model) {
  try {
    const { inSample, notices } = calibrate(history, NO_RATES, calibrationSettings.parse({ model }));
    const marks = Object.keys(MARKS).filter((mark) =>
      warningsOf({ notices }).some((warning) => MARKS[mark].test(warning)),
    );
    return `${formatNumber(inSample.relative, percent(2))} ${marks.join('')}`.trim();
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    reasons.add(`${model}: ${error.message}`);
    return 'refused';
  }
}

const printRow = (cells) => console.log(`| ${cells.join(' | ')} |`);
printRow(['model', ...Object.keys(MARKETS)]);
printRow(['---', ...Object.keys(MARKETS).map(() => '---')]);
for (const { id } of MODELS) printRow([`\`${id}\``, ...Object.values(MARKETS).map((history) => cell(history, id))]);
console.log(['', ...reasons].join('\n'));
