import { InvalidArgumentError, Option } from '@commander-js/extra-typings';
import { Failure } from '../../../../shared/domain/errors.ts';
import { formatNumber } from '../../../../shared/domain/format.ts';
import { hasTerm, PAYOFF_SHEETS, payoffTitle, TERMS, type Term } from '../../../../shared/domain/pricer/payoffs.ts';
import { DEFAULT_SIMULATION, DEFAULT_WINDOW } from '../../../../shared/domain/pricer/quote.ts';
import type { Quote, QuoteRequest } from '../../../../shared/domain/pricer/quote.ts';
import { PAYOFF_IDS, payoffTerms, type PayoffId } from '../../../../shared/domain/pricer/trade.ts';
import * as tables from '../../../../shared/views/pricer/tables.ts';
import { dateArgument, fractionArgument, numberArgument } from '../arguments.ts';
import type { Commands } from '../cli.ts';
import { paragraphs, textFacts, textTable } from '../text.ts';
import { projectCommand } from './project.ts';

type Triple = [number, number, number];

function tripleArgument(text: string): Triple {
  const [first, second, third, ...more] = text.split(',').map((item) => numberArgument(item.trim()));
  if (first === undefined || second === undefined || third === undefined || more.length > 0) {
    throw new InvalidArgumentError('It must be three numbers, split by commas.');
  }
  return [first, second, third];
}

const timeArgument = (text: string): string | number =>
  /^\d{4}-/.test(text) ? dateArgument(text) : numberArgument(text);

const misuse = (message: string): Failure => new Failure('invalid-request', message);

function curveOf({
  market,
  asOf,
  factors,
}: {
  market?: string;
  asOf?: string;
  factors?: Triple;
}): QuoteRequest['curve'] {
  if (factors) return { kind: 'typed', level: factors[0], slope: factors[1], curvature: factors[2] };
  if (market === undefined) throw misuse('Give --market, or type a curve in with --factors.');
  return { kind: 'market', market, asOf };
}

interface VolatilityFlags {
  readonly volatilities?: Triple;
  readonly correlations?: Triple;
  readonly calibration?: number;
  readonly window?: number;
}

function volatilitiesOf({
  volatilities,
  correlations,
  calibration,
  window,
}: VolatilityFlags): QuoteRequest['volatilities'] {
  if (volatilities && correlations) {
    const [level, slope, curvature] = volatilities;
    const [levelSlope, levelCurvature, slopeCurvature] = correlations;
    return { kind: 'typed', values: { level, slope, curvature, levelSlope, levelCurvature, slopeCurvature } };
  }
  if (volatilities ?? correlations) throw misuse('Give --volatilities and --correlations together.');
  if (calibration !== undefined) return { kind: 'calibration', id: calibration };
  return { kind: 'history', window: window ?? DEFAULT_WINDOW };
}

/** A term that the payoff would ignore means that the user has another trade in mind. */
function refuseUnusedTerms(payoff: PayoffId, given: Partial<Record<Term, unknown>>): void {
  const unused = TERMS.find((term) => given[term] !== undefined && !hasTerm(payoff, term));
  if (unused === undefined) return;
  const flag = unused.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
  throw misuse(`--${flag} does not apply to the ${PAYOFF_SHEETS[payoff].label} payoff.`);
}

function quoteText(quote: Quote): string {
  const price = `${formatNumber(quote.price, tables.premiumFormat(quote))} ${tables.unitOf(quote)}`;
  return paragraphs(
    `${payoffTitle(quote.terms)}: ${price}. ${tables.precisionOf(quote)}.\n${quote.inWords}\n${tables.methodOf(quote)}.`,
    textTable(tables.sensitivityColumns(quote), tables.SENSITIVITIES),
    textFacts([
      ...tables.curveFacts(quote),
      ...tables.volatilityFacts(quote),
      ['Volatilities from', quote.volatilitySource],
    ]),
    quote.listing?.market.simulated && 'The prices of this market are simulated.',
    `${tables.vanillaTitle(quote)}\n${textTable(tables.vanillaColumns(quote), quote.vanillas)}`,
  );
}

const { shape } = payoffTerms;
const option = <Flags extends string>(flags: Flags, description: string): Option<Flags> =>
  new Option(flags, description);

const priceCommand: Commands = (program, perform) => {
  program
    .command('price')
    .description('price an option or a curve derivative under the quadratic model')
    .addOption(
      option('--payoff <name>', 'what it pays')
        .choices(PAYOFF_IDS)
        .default('european' as const),
    )
    .option('--market <id>', 'the market whose curve it starts from')
    .option('--as-of <date>', 'the day of that curve (default: the latest)', dateArgument)
    .addOption(option('--contract <name>', 'the underlying future, such as CLZ25 or 2025-12').conflicts('delivery'))
    .option('--delivery <date|years>', 'the underlying future by its last day', timeArgument)
    .option('--expiry <date|years>', 'when it pays (default: in half a year)', timeArgument)
    .addOption(option('--side <side>', 'default: call').choices(shape.side.options))
    .option('--strike <price>', 'in quoted units (default: at the money)', numberArgument)
    .addOption(
      option('--average <price>', 'what an Asian option averages (default: future)').choices(shape.average.options),
    )
    .addOption(
      option('--regime <shape>', 'when a conditional option pays (default: contango)').choices(shape.regime.options),
    )
    .addOption(option('--trigger <factor>', 'what must turn negative (default: slope)').choices(shape.trigger.options))
    .option('--slope-floor <slope>', 'of a best-slope lookback (default: today’s slope)', numberArgument)
    .option('--observed-from <date>', 'the first observation (default: the next weekday)', dateArgument)
    .addOption(
      option('--factors <level,slope,curvature>', 'a curve typed in, with no market')
        .argParser(tripleArgument)
        .conflicts(['market', 'asOf', 'contract']),
    )
    .option('--volatilities <level,slope,curvature>', 'in price units a year', tripleArgument)
    .option('--correlations <a,b,c>', 'level–slope, level–curvature and slope–curvature', tripleArgument)
    .addOption(
      option('--calibration <id>', 'take the volatilities from a saved quadratic or residual calibration')
        .argParser(numberArgument)
        .conflicts('volatilities'),
    )
    .addOption(
      option('--window <days>', `estimate them from this many price changes (default: ${DEFAULT_WINDOW})`)
        .argParser(numberArgument)
        .conflicts(['volatilities', 'calibration']),
    )
    .option('--rate <rate>', 'a flat interest rate, such as 0.03 or 3%', fractionArgument)
    .option('--paths <count>', 'for a payoff with no closed form', numberArgument, DEFAULT_SIMULATION.paths)
    .option('--seed <number>', 'of those paths', numberArgument, DEFAULT_SIMULATION.seed)
    .action((flags) => {
      refuseUnusedTerms(flags.payoff, flags);
      const simulation = { paths: flags.paths, seed: flags.seed };
      const request = { ...flags, curve: curveOf(flags), volatilities: volatilitiesOf(flags), simulation };
      return perform(
        async ({ call }) => {
          const quote = await call('pricer.quote', request);
          return { json: quote, text: quoteText(quote), notices: quote.notices };
        },
        { creates: request.curve.kind === 'typed' },
      );
    });
};

export const pricerCommands: Commands = (program, perform) => {
  priceCommand(program, perform);
  projectCommand(program, perform);
};
