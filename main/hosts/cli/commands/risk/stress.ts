import { Option, type Command } from '@commander-js/extra-typings';
import type { IsoDate } from '../../../../../shared/domain/dates.ts';
import { Failure } from '../../../../../shared/domain/errors.ts';
import { countOf } from '../../../../../shared/domain/format.ts';
import type { RiskView } from '../../../../../shared/domain/risk/run.ts';
import { describeStress, stressTest } from '../../../../../shared/domain/risk/stress.ts';
import type { SavedStressTest, StressTest } from '../../../../../shared/domain/risk/stress.ts';
import { validated } from '../../../../../shared/domain/validation.ts';
import { episodeColumns } from '../../../../../shared/views/risk/analysis-tables.ts';
import { stressColumns } from '../../../../../shared/views/risk/tables.ts';
import { dateArgument, numberArgument } from '../../arguments.ts';
import type { Cli, Commands, Output, Perform } from '../../cli.ts';
import { paragraphs, textFacts, textTable } from '../../text.ts';
import { currencyOption, dated, portfolioIdOf, withPortfolioFlags } from '../portfolio-flags.ts';
import { detailOutput } from './explain.ts';
import { contractAmountArgument, heading, withBreaches, type ContractAmount } from './request.ts';
import { extended, fxArgument, percentArgument, ratesArgument, shockArgument } from './stress-parts.ts';

interface ShockFlags extends Pick<StressTest, 'also' | 'rates' | 'currencies'> {
  readonly market?: string;
  readonly contract?: readonly ContractAmount[];
  readonly flip?: true;
  readonly from?: IsoDate;
  readonly to?: IsoDate;
}

const CURVE_FLAGS = ['level', 'slope', 'curvature'];
const NOT_REPLAY = [...CURVE_FLAGS, 'contract', 'flip'];

function testFrom(name: string, flags: ShockFlags): StressTest {
  const { contract = [], market = contract[0]?.market } = flags;
  if (contract.some((one) => one.market !== market?.toUpperCase())) {
    throw new Failure('invalid-request', 'The contracts of a stress test must all be of its one market.');
  }
  const isReplay = (flags.from ?? flags.to) !== undefined;
  const kind = contract.length > 0 ? 'contracts' : flags.flip ? 'flip' : isReplay ? 'replay' : 'curve';
  const changes = contract.map(({ month, amount }) => ({ month, change: amount }));
  return validated(stressTest, { ...flags, name, kind, market, changes });
}

async function savedTest(call: Cli['call'], name: string): Promise<SavedStressTest> {
  const saved = (await call('stress.list', {})).find(({ test }) => test.name.toLowerCase() === name.toLowerCase());
  if (saved) return saved;
  throw new Failure('not-found', `There is no stress test named "${name}".`, '`stress list` shows them.');
}

function addCommand(stress: Command, perform: Perform): void {
  stress
    .command('add')
    .description('save a stress test, for every portfolio')
    .argument('<name>', 'what to call it')
    .option('--market <id>', 'shock this market alone')
    .option('--level <change>', 'move every price by this much', numberArgument)
    .option('--slope <change>', 'and by this much for each year to delivery', numberArgument)
    .option('--curvature <change>', 'and by this much for each year squared', numberArgument)
    .addOption(
      new Option('--contract <contract:change>', 'move one contract, as in CLZ24:-5; repeat it for more')
        .argParser(contractAmountArgument)
        .conflicts(CURVE_FLAGS),
    )
    .addOption(
      new Option('--unit <unit>', 'of those changes (default: percent)').choices(['percent', 'price'] as const),
    )
    .addOption(
      new Option('--flip', 'turn backwardation into contango, or the reverse').conflicts([...CURVE_FLAGS, 'contract']),
    )
    .addOption(
      new Option('--from <date>', 'replay the move from this date').argParser(dateArgument).conflicts(NOT_REPLAY),
    )
    .addOption(new Option('--to <date>', 'to this one').argParser(dateArgument).conflicts(NOT_REPLAY))
    .option('--volatility <percent>', 'also change every option’s volatility by this share of itself', percentArgument)
    .option(
      '--shock <market:percent>',
      'also move this market, as in NG:20, or NG:20:50 with its volatility; repeat it for more',
      shockArgument,
    )
    .option('--rates <basis points>', 'also shift interest rates, as in 100 or USD:100', ratesArgument)
    .option('--fx <currency:percent>', 'also move a currency against all others, as in EUR:-10', fxArgument)
    .option('--append', 'add all this to the saved test of that name')
    .action((name, { shock, fx, append, ...flags }) =>
      perform(async ({ call }) => {
        const test = testFrom(name, { ...flags, also: shock, currencies: fx });
        const earlier = append && (await savedTest(call, name));
        const saved = await call(
          'stress.save',
          earlier ? { id: earlier.id, test: extended(earlier.test, test) } : { test },
        );
        return { json: saved, text: `Saved "${saved.test.name}". ${describeStress(saved.test)}` };
      }),
    );
}

function catalogueCommands(stress: Command, perform: Perform): void {
  stress
    .command('list')
    .description('list the saved stress tests')
    .action(() =>
      perform(async ({ call }) => {
        const saved = await call('stress.list', {});
        const lines = saved.map(({ test }) => [test.name, describeStress(test)] as const);
        return { json: saved, text: textFacts(lines) || 'There are no stress tests.' };
      }),
    );

  stress
    .command('remove')
    .description('delete a stress test')
    .argument('<name>', 'its name')
    .action((name) =>
      perform(async ({ call }) => {
        const saved = await savedTest(call, name);
        await call('stress.delete', saved);
        return { json: saved, text: `Removed "${saved.test.name}".` };
      }),
    );
}

function testsOutput(run: RiskView): Output {
  const { currency, books, stress: tests, notices } = run.result;
  return {
    json: { asOf: run.asOf, currency, books, tests },
    text: paragraphs(heading(run.subject, run, 'stress tests'), textTable(stressColumns(run.result), tests)),
    notices,
  };
}

export const stressCommands: Commands = (program, perform) => {
  const stress = program.command('stress').description('run, add and remove stress tests');

  withPortfolioFlags(stress.command('run', { isDefault: true }))
    .description('run every saved stress test (the default)')
    .option('--test <name>', 'open one: its curve move and P&L by position')
    .addOption(currencyOption)
    .action(({ portfolio, asOf, currency, test }) =>
      perform(async (cli) => {
        const run = await cli.call('risk.run', { portfolioId: await portfolioIdOf(cli, portfolio), asOf, currency });
        const limits = run.result.limits.filter(({ limit }) => limit.measure === 'stress');
        const output =
          test === undefined
            ? testsOutput(run)
            : detailOutput(run, test, await cli.call('risk.stressDetail', { id: run.id, name: test }));
        return dated(cli, asOf, run, withBreaches(output, limits, run.result.currency));
      }),
    );

  withPortfolioFlags(stress.command('episodes'))
    .description('list the stretches of history that would cost the portfolio most')
    .option('--days <number>', 'the trading days in each', numberArgument, 5)
    .option('--count <number>', 'how many to list', numberArgument, 10)
    .action(({ portfolio, ...request }) =>
      perform(async (cli) => {
        const found = await cli.call('risk.episodes', { ...request, portfolioId: await portfolioIdOf(cli, portfolio) });
        const title = heading(portfolio, found, `worst episodes of ${countOf(request.days, 'trading day')}`);
        const text = paragraphs(title, textTable(episodeColumns(found), found.episodes));
        return dated(cli, request.asOf, found, { json: found, text });
      }),
    );

  addCommand(stress, perform);
  catalogueCommands(stress, perform);
};
