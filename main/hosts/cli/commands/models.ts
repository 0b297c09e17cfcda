import { InvalidArgumentError, Option } from '@commander-js/extra-typings';
import { problemOf, required } from '../../../../shared/domain/errors.ts';
import {
  DEFAULT_MODEL,
  ERROR_LAYOUTS,
  ESTIMATORS,
  SAMPLINGS,
  SEASONALITIES,
  valuesOf,
} from '../../../../shared/domain/models/calibration.ts';
import type { SavedCalibration } from '../../../../shared/domain/models/calibration.ts';
import { parseNearbys } from '../../../../shared/domain/models/nearbys.ts';
import { ranking } from '../../../../shared/domain/models/ranking.ts';
import { about, notice } from '../../../../shared/domain/notices/index.ts';
import {
  calibrationFacts,
  CATALOGUE_COLUMNS,
  IMPLIED_COLUMNS,
  parameterColumns,
  RANKING_COLUMNS,
} from '../../../../shared/views/models/tables.ts';
import { dateArgument, fractionArgument, listArgument, numberArgument } from '../arguments.ts';
import type { Commands, Output, Perform, Program } from '../cli.ts';
import { paragraphs, textFacts, textTable } from '../text.ts';

function nearbysArgument(text: string): number[] {
  const nearbys = parseNearbys(text);
  if (!nearbys) throw new InvalidArgumentError('It must be a list of nearbys such as 1-6,9,12.');
  return nearbys;
}

function jsonOf({ id, fingerprint, simulated, result }: SavedCalibration): object {
  const { market, settings, likelihood, parameters } = result;
  return {
    id,
    market: market.id,
    model: settings.model,
    logLikelihood: likelihood?.value ?? null,
    parameters: valuesOf(result),
    standardErrors: Object.fromEntries(parameters.map(({ name, standardError }) => [name, standardError])),
    logLikelihoodOfPrices: likelihood?.ofPrices ?? null,
    aic: likelihood?.aic ?? null,
    bic: likelihood?.bic ?? null,
    from: result.from,
    to: result.to,
    dates: result.dates,
    implied: result.implied,
    inSample: result.inSample,
    outOfSample: result.outOfSample,
    notices: result.notices,
    notes: result.notes,
    settings,
    fingerprint,
    simulated,
  };
}

function oneCalibration(run: SavedCalibration): Output {
  const { result } = run;
  const text = paragraphs(
    textFacts([['Calibration', `${run.id}${run.simulated ? ', on simulated data' : ''}`], ...calibrationFacts(result)]),
    textTable(parameterColumns(result), result.parameters),
    result.implied && textTable(IMPLIED_COLUMNS, result.implied.options),
    result.notes.join('\n'),
  );
  return { json: jsonOf(run), text, notices: result.notices };
}

function rankedCalibrations(runs: readonly SavedCalibration[]): Output {
  const rows = ranking(runs);
  return {
    json: rows.map(({ run, standing }) => ({ ...jsonOf(run), standing })),
    text: rows.length > 0 ? textTable(RANKING_COLUMNS, rows) : 'There are no calibrations.',
  };
}

/** One model that cannot be fitted does not cost the others their ranking. */
function rankedFits(
  models: readonly string[],
  outcomes: readonly PromiseSettledResult<SavedCalibration>[],
  isAll: boolean,
): Output {
  const runs = outcomes.flatMap((outcome) => (outcome.status === 'fulfilled' ? [outcome.value] : []));
  if (runs.length === 0) throw required(outcomes.find((outcome) => outcome.status === 'rejected')).reason;
  const notices = outcomes.flatMap((outcome, i) =>
    about(
      required(models[i]),
      outcome.status === 'fulfilled'
        ? outcome.value.result.notices
        : [notice('not-fitted', { reason: problemOf(outcome.reason).message })],
    ),
  );
  return { ...rankedCalibrations(runs), notices, status: runs.length < models.length && !isAll ? 'failed' : 'done' };
}

function addCalibrate(program: Program, perform: Perform): void {
  program
    .command('calibrate')
    .description('fit curve models to a market, and save them')
    .requiredOption('--market <id>', 'the market')
    .option(
      '--model <ids>',
      `one model, several to rank, or all; see "models list" (default: ${DEFAULT_MODEL})`,
      listArgument,
    )
    .option('--from <date>', 'the first date to fit', dateArgument)
    .option('--to <date>', 'the last date to fit; later ones test the fit out of sample', dateArgument)
    .addOption(
      new Option('--sampling <dates>', 'weekly takes the last day of each week (default: daily)').choices(SAMPLINGS),
    )
    .option('--nearbys <list>', 'the contracts to use, such as 1-6,9,12 (default: all)', nearbysArgument)
    .option('--min-days <n>', 'leave out contracts with fewer days to run', numberArgument)
    .addOption(
      new Option('--errors <layout>', 'how measurement errors are grouped (default: auto)').choices(ERROR_LAYOUTS),
    )
    .addOption(
      new Option('--seasonality <use>', 'a premium for each delivery month (default: auto)').choices(SEASONALITIES),
    )
    .addOption(
      new Option(
        '--seasonal-volatility <use>',
        'a factor on volatility for each month of the year (default: auto)',
      ).choices(SEASONALITIES),
    )
    .addOption(
      new Option(
        '--estimator <name>',
        'moves matches realised volatility; papers is plain maximum likelihood (default: moves, or papers with --dates-per-year)',
      ).choices(ESTIMATORS),
    )
    .option('--implied', 'also match the at-the-money implied volatilities of the last fitted date')
    .option('--storage-cost <rate>', 'a year, for ribeiro-hodges (default: what the contango needs)', fractionArgument)
    .option('--starts <n>', 'how many starting points to search from (default: 4)', numberArgument)
    .option('--seed <n>', 'the seed of the starting points (default: 1)', numberArgument)
    .option('--rate <rate>', "a flat interest rate, in place of the workspace's", fractionArgument)
    .option('--dates-per-year <n>', 'take the dates as evenly spaced, as published panels do', numberArgument)
    .option('--whole-months', 'round maturities to twelfths of a year, as published panels do')
    .action(({ market, model: asked = [DEFAULT_MODEL], rate, ...settings }) =>
      perform(async ({ call }) => {
        const calibrate = (model: string): Promise<SavedCalibration> =>
          call('models.calibrate', { market, rate, settings: { ...settings, model } });
        const isAll = asked.some((name) => name.toLowerCase() === 'all');
        const models = isAll ? (await call('models.catalogue', {})).map(({ id }) => id) : [...new Set(asked)];
        if (models.length <= 1) return oneCalibration(await calibrate(models[0] ?? ''));
        return rankedFits(models, await Promise.allSettled(models.map(calibrate)), isAll);
      }),
    );
}

export const modelsCommands: Commands = (program, perform) => {
  addCalibrate(program, perform);
  const models = program
    .command('models')
    .description('list curve models and their calibrations, or extend a curve with one');

  models
    .command('list')
    .description('list the models that can be calibrated')
    .action(() =>
      perform(
        async ({ call }) => {
          const catalogue = await call('models.catalogue', {});
          return { json: catalogue, text: textTable(CATALOGUE_COLUMNS, catalogue) };
        },
        { creates: true },
      ),
    );

  models
    .command('rank')
    .description("rank a market's saved calibrations")
    .requiredOption('--market <id>', 'the market')
    .action(({ market }) => perform(async ({ call }) => rankedCalibrations(await call('models.list', { market }))));

  models
    .command('show')
    .description('show a saved calibration')
    .argument('<calibration>', 'its number', numberArgument)
    .action((id) => perform(async ({ call }) => oneCalibration(await call('models.get', { id }))));

  models
    .command('extend')
    .description("choose the calibration that prices deliveries past a market's last contract")
    .requiredOption('--market <id>', 'the market')
    .argument('<calibration>', 'its number, or none', (text) => (text === 'none' ? text : numberArgument(text)))
    .action((choice, { market }) =>
      perform(async ({ call }) => {
        const id = choice === 'none' ? null : choice;
        await call('models.extendWith', { market, id });
        const text =
          id === null
            ? `No calibration extends the curve of ${market}.`
            : `Calibration ${id} now extends the curve of ${market}.`;
        return { json: { market, calibration: id }, text };
      }),
    );
};
