import { InvalidArgumentError } from '@commander-js/extra-typings';
import { formatNumber, money } from '../../../../shared/domain/format.ts';
import {
  DECISIONS,
  parseAmount,
  parseProduction,
  PROJECT_SIMULATION,
  REAL_OPTIONS,
} from '../../../../shared/domain/pricer/project.ts';
import type { ProjectValuation } from '../../../../shared/domain/pricer/project.ts';
import { optionColumns, projectFacts, triggerColumns } from '../../../../shared/views/pricer/project.ts';
import { dateArgument, fractionArgument, numberArgument } from '../arguments.ts';
import type { Commands } from '../cli.ts';
import { paragraphs, textFacts, textTable } from '../text.ts';

const amountArgument = (text: string): number => parseAmount(text) ?? numberArgument(text);

function productionArgument(text: string): number[] {
  const years = parseProduction(text);
  if (!years)
    throw new InvalidArgumentError('It must be each year’s output, such as 0,2m,1.5mx3, with no thousands separators.');
  return years;
}

function projectText(valuation: ProjectValuation): string {
  const { market, value, options } = valuation;
  const amount = (worth: number): string => formatNumber(worth, money(market.currency));
  return paragraphs(
    `As it stands: ${amount(value)}. With its options: ${amount(value + options.all.value)}.`,
    textTable(optionColumns(valuation), REAL_OPTIONS),
    textTable(triggerColumns(valuation), DECISIONS),
    textFacts(projectFacts(valuation)),
    market.simulated && 'The prices of this market are simulated.',
  );
}

export const projectCommand: Commands = (program, perform) => {
  program
    .command('project')
    .description('value a field or mine, and its options to defer, shut in and abandon')
    .requiredOption('--calibration <id>', 'a saved calibration of the market that it sells into', numberArgument)
    .requiredOption(
      '--production <years>',
      'each year’s output in the market’s units, such as 0,2m,1.5mx3',
      productionArgument,
    )
    .requiredOption('--unit-cost <price>', 'of producing one unit, in quoted units', numberArgument)
    .requiredOption('--investment <amount>', 'such as 250m', amountArgument)
    .option('--fixed-cost <amount>', 'for each year of the profile', amountArgument)
    .option('--defer-years <years>', 'how long the investment may be put off (default: 5)', numberArgument)
    .option(
      '--lease-years <years>',
      'when unproduced output is lost (default: the profile, plus 5 or the years to defer)',
      numberArgument,
    )
    .option('--upkeep <amount>', 'for each year shut in', amountArgument)
    .option('--shut-cost <amount>', 'of shutting in', amountArgument)
    .option('--restart-cost <amount>', 'of restarting', amountArgument)
    .option('--abandon-cost <amount>', 'paid on abandoning or at the end; negative for salvage', amountArgument)
    .option('--cost-growth <rate>', 'of every cost, a year', fractionArgument)
    .option('--decisions-per-year <n>', 'default: 4', numberArgument)
    .option('--as-of <date>', 'the day of the curve (default: the latest)', dateArgument)
    .option('--rate <rate>', 'a flat interest rate, such as 0.03 or 3%', fractionArgument)
    .option(
      '--paths <count>',
      'half to learn the decisions and half to value them',
      numberArgument,
      PROJECT_SIMULATION.paths,
    )
    .option('--seed <number>', 'of those paths', numberArgument, PROJECT_SIMULATION.seed)
    .action(({ calibration, asOf, rate, paths, seed, ...project }) =>
      perform(async ({ call }) => {
        const valuation = await call('pricer.project', {
          calibration,
          asOf,
          rate,
          project,
          simulation: { paths, seed },
        });
        return { json: valuation, text: projectText(valuation), notices: valuation.notices };
      }),
    );
};
