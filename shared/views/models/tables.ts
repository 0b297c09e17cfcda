import { COUNT, countOf, decimal, formatNumber, percent, signed, type NumberFormat } from '../../domain/format.ts';
import { priceUnit, type MarketSpec } from '../../domain/market.ts';
import type {
  Calibration,
  CalibrationSettings,
  ImpliedOption,
  ModelListing,
  ParameterEstimate,
  Unit,
} from '../../domain/models/calibration.ts';
import type { DayFit, ErrorGrouping, ErrorRow, TenorVolatility } from '../../domain/models/diagnostics.ts';
import { standingText, type Ranked } from '../../domain/models/ranking.ts';
import type { Column } from '../table.ts';

/** Errors and standard errors are much smaller than prices, so they get a decimal more. */
export const errorFormat = (market: MarketSpec): NumberFormat => decimal(market.priceDecimals + 1);

export function unitFormat(unit: Unit, market: MarketSpec): NumberFormat {
  return { number: decimal(3), fraction: percent(2), price: errorFormat(market) }[unit];
}

/** A log model's volatilities are proportions, and a price model's are in the price's units. */
export const volatilityUnit = ({ link }: Calibration): Unit => (link === 'log' ? 'fraction' : 'price');

const STATUSES: Readonly<Record<ParameterEstimate['status'], string>> = {
  estimated: 'Estimated',
  fixed: 'Fixed',
  'on-bound': 'On its bound',
  unidentified: 'Not identified',
};

export function parameterColumns({ market, settings }: Calibration): Column<ParameterEstimate>[] {
  const format = (row: ParameterEstimate): NumberFormat => unitFormat(row.unit, market);
  return [
    { header: 'Parameter', value: (row) => (row.unit === 'price' ? `${row.label} (${priceUnit(market)})` : row.label) },
    { header: 'Name', value: (row) => row.name, help: 'Its name on the command line.' },
    { header: 'Value', value: (row) => row.value, format },
    {
      header: 'Standard error',
      value: (row) => row.standardError,
      format: (row) => ({ ...format(row), decimals: format(row).decimals + 1 }),
      help:
        settings.estimator === 'papers'
          ? 'It takes pricing errors to be independent, and so is a lower limit.'
          : 'It allows for pricing errors that persist, unless a note below says otherwise.',
    },
    { header: 'Status', value: (row) => STATUSES[row.status] },
    { header: 'Meaning', value: (row) => row.meaning },
  ];
}

const ERROR_LAYOUT_NAMES: Readonly<Record<CalibrationSettings['errors'], string>> = {
  auto: 'Automatic',
  single: 'One for all quotes',
  bucket: 'By maturity bucket',
  column: 'By nearby',
};
export const errorLayoutName = (layout: CalibrationSettings['errors']): string => ERROR_LAYOUT_NAMES[layout];

export const ESTIMATOR_NAMES: Readonly<Record<CalibrationSettings['estimator'], string>> = {
  auto: 'Automatic',
  moves: 'Match the market’s moves',
  papers: 'As in the papers',
};

/** What was fitted and how well, as labelled text. */
export function calibrationFacts(calibration: Calibration): [label: string, value: string][] {
  const { market, settings, likelihood, inSample, outOfSample } = calibration;
  const error = ({ rootMeanSquare, relative }: Calibration['inSample']): string =>
    `${formatNumber(rootMeanSquare, errorFormat(market))} ${priceUnit(market)} (${formatNumber(relative, percent(2))})`;
  const contracts = settings.nearbys ? `Nearbys ${settings.nearbys.join(', ')}` : 'All';
  const facts: ([string, string] | null)[] = [
    ['Model', calibration.modelName],
    ['Market', `${market.name} (${market.id})`],
    ['Period', `${calibration.from} to ${calibration.to}`],
    [
      'Data',
      `${countOf(inSample.quotes, 'quote')} on ${countOf(calibration.dates, 'date')}${settings.sampling === 'weekly' ? ', one a week' : ''}`,
    ],
    [
      'Contracts',
      settings.minDays > 0 ? `${contracts}, with at least ${countOf(settings.minDays, 'day')} to run` : contracts,
    ],
    ['Seasonality', settings.seasonality === 'on' ? 'By delivery month' : 'None'],
    ['Seasonal volatility', settings.seasonalVolatility === 'on' ? 'By month of the year' : 'None'],
    calibration.implied && ['Implied volatilities', `Matched on ${calibration.implied.date}`],
    ['Estimator', ESTIMATOR_NAMES[settings.estimator]],
    likelihood && ['Measurement error', errorLayoutName(settings.errors)],
    likelihood && ['Search', `${countOf(settings.starts, 'starting point')}, seed ${settings.seed}`],
    likelihood && ['Log-likelihood', formatNumber(likelihood.value, decimal(2))],
    likelihood && [
      'AIC and BIC, of prices',
      [likelihood.aic, likelihood.bic].map((value) => formatNumber(value, decimal(1))).join(' and '),
    ],
    ['RMS error, in sample', error(inSample)],
    outOfSample && ['RMS error, out of sample', error(outOfSample)],
  ];
  return facts.filter((fact) => fact !== null);
}

export const GROUPING_NAMES: Readonly<Record<ErrorGrouping, string>> = {
  maturity: 'Maturity',
  nearby: 'Nearby',
  year: 'Year',
  month: 'Month',
};

export function errorColumns({ market, outOfSample }: Calibration, grouping: ErrorGrouping): Column<ErrorRow>[] {
  const of = (part: 'inSample' | 'outOfSample', group: string): Column<ErrorRow>[] => [
    { group, header: 'Quotes', value: (row) => row[part]?.quotes ?? null, format: COUNT },
    {
      group,
      header: 'Mean',
      value: (row) => row[part]?.mean ?? null,
      format: signed(errorFormat(market)),
      help: `Model less market, in ${priceUnit(market)}.`,
    },
    {
      group,
      header: 'RMS',
      value: (row) => row[part]?.rootMeanSquare ?? null,
      format: errorFormat(market),
      help: `Root mean square, in ${priceUnit(market)}.`,
    },
    { group, header: 'RMS / price', value: (row) => row[part]?.relative ?? null, format: percent(2) },
  ];
  return [
    { header: GROUPING_NAMES[grouping], value: (row) => row.label },
    ...of('inSample', 'In sample'),
    ...(outOfSample ? of('outOfSample', 'Out of sample') : []),
  ];
}

export function volatilityColumns(calibration: Calibration): Column<TenorVolatility>[] {
  const format = unitFormat(volatilityUnit(calibration), calibration.market);
  return [
    { header: 'Months to run', value: (row) => row.months, format: COUNT },
    { header: 'Model', value: (row) => row.model, format },
    {
      header: 'Realised',
      value: (row) => row.realised,
      format,
      help: 'From the changes in the price of one delivery date, over the fitted dates.',
    },
  ];
}

export const IMPLIED_COLUMNS: readonly Column<ImpliedOption>[] = [
  { header: 'Option on', value: (row) => row.contract },
  {
    header: 'Implied',
    value: (row) => row.market,
    format: percent(2),
    help: 'At the money. The calibration prices it at this.',
  },
  { header: 'From history', value: (row) => row.historical, format: percent(2) },
  {
    header: 'Scale',
    value: (row) => row.scale,
    format: decimal(3),
    help: 'What multiplies the model’s volatility of this delivery.',
  },
];

export function contractColumns({ market }: Calibration): Column<DayFit['contracts'][number]>[] {
  const format = decimal(market.priceDecimals);
  return [
    { header: 'Contract', value: (row) => (row.fitted ? row.label : `${row.label}, not fitted`) },
    { header: 'Market', value: (row) => row.market, format },
    { header: 'Model', value: (row) => row.model, format },
    {
      header: 'Error',
      value: (row) => row.model - row.market,
      format: signed(errorFormat(market)),
      help: 'Model less market.',
    },
  ];
}

export const RANKING_COLUMNS: readonly Column<Ranked>[] = [
  { header: 'Run', value: ({ run }) => run.id, format: COUNT },
  {
    header: 'Model',
    value: ({ run }) =>
      [
        run.result.modelName,
        run.result.settings.seasonality === 'on' && 'seasonal',
        run.result.settings.estimator === 'papers' && 'papers’ estimator',
      ]
        .filter(Boolean)
        .join(', '),
  },
  {
    header: 'Period',
    value: ({ run: { result } }) =>
      `${result.from} to ${result.to}${result.settings.sampling === 'weekly' ? ', weekly' : ''}`,
  },
  {
    header: 'Rank',
    value: ({ standing }) => (standing ? standingText(standing) : 'No likelihood'),
    help: 'By BIC. Likelihoods compare only within a set, whose fits explain exactly the same quotes.',
  },
  {
    header: 'ΔBIC',
    value: ({ standing }) => standing?.excessBic ?? null,
    format: COUNT,
    help: 'Above the best of its set. More than 10 is decisive.',
  },
  {
    header: 'ΔAIC',
    value: ({ standing }) => standing?.excessAic ?? null,
    format: COUNT,
    help: 'Above the best of its set.',
  },
  {
    header: 'Error',
    value: ({ run }) => run.result.inSample.relative,
    format: percent(2),
    help: 'Root-mean-square pricing error over the mean price.',
  },
  {
    header: 'Out of sample',
    value: ({ run }) => run.result.outOfSample?.relative ?? null,
    format: percent(2),
    help: 'The same, on the dates after the fit ends.',
  },
  { header: 'Warnings', value: ({ run }) => run.result.notices.length, format: COUNT },
];

export const CATALOGUE_COLUMNS: readonly Column<ModelListing>[] = [
  { header: 'Model', value: (model) => model.id },
  { header: 'Fitted by', value: (model) => model.method },
  { header: 'What it is', value: (model) => model.summary },
];
