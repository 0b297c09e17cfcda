import { Failure } from '../../../../../shared/domain/errors.ts';
import { formatNumber, percent } from '../../../../../shared/domain/format.ts';
import { describePositionIn } from '../../../../../shared/domain/portfolios/describe.ts';
import { futureOf, type HedgeContract, type WhatIf } from '../../../../../shared/domain/risk/analyses.ts';
import { breachesOf } from '../../../../../shared/domain/risk/limits.ts';
import { describeSettings } from '../../../../../shared/domain/risk/settings.ts';
import { HEDGE_COLUMNS, whatIfColumns, whatIfRows } from '../../../../../shared/views/risk/analysis-tables.ts';
import { limitColumns } from '../../../../../shared/views/risk/tables.ts';
import { listArgument } from '../../arguments.ts';
import type { Commands } from '../../cli.ts';
import { paragraphs, textTable } from '../../text.ts';
import { dated } from '../portfolio-flags.ts';
import { contractAmountArgument, contractArgument, heading, requestFrom, withRiskFlags } from './request.ts';

function effectText(answer: WhatIf): string {
  const { currency, limits } = answer;
  return paragraphs(
    textTable(whatIfColumns(currency), whatIfRows(answer)),
    limits.length > 0 && textTable(limitColumns(currency), limits),
  );
}

function contractsArgument(text: string, earlier: HedgeContract[] = []): HedgeContract[] {
  return [...earlier, ...listArgument(text).map(contractArgument)];
}

export const whatIfCommands: Commands = (program, perform) => {
  withRiskFlags(program.command('what-if'))
    .description('show what trades would do to VaR and the limits, without saving them')
    .option('--future <contract:lots>', 'a futures trade such as CLZ24:-5; repeat it for more', contractAmountArgument)
    .option('--with <portfolio>', 'try all the positions of another portfolio, of any type')
    .action((flags) =>
      perform(async (cli) => {
        const others = flags.with === undefined ? undefined : await cli.call('portfolios.named', { name: flags.with });
        const futures = (flags.future ?? []).map((trade) => futureOf(trade, trade.amount));
        const trades = [...futures, ...(others?.positions ?? [])];
        if (trades.length === 0)
          throw new Failure('invalid-request', 'There is no trade to try.', 'Give --future or --with.');
        const request = await requestFrom(cli, flags);
        const answer = await cli.call('risk.whatIf', { ...request, trades });
        const markets = new Map((await cli.call('markets.list', {})).map(({ market }) => [market.id, market]));
        return dated(cli, flags.asOf, answer, {
          json: answer,
          text: paragraphs(
            heading(flags.portfolio, answer, describeSettings(request.settings)),
            answer.trades.map((trade) => describePositionIn(markets.get(trade.market), trade)).join('\n'),
            effectText(answer),
          ),
          notices: answer.notices,
          status: breachesOf(answer.limits).length > 0 ? 'breach' : 'done',
        });
      }),
    );

  withRiskFlags(program.command('hedge'))
    .description('find the lots in chosen futures that leave the least variance of P&L')
    .requiredOption('--contracts <list>', 'the futures to use, such as CLZ24,CLM25', contractsArgument)
    .option('--fractions', 'do not round to whole lots')
    .action((flags) =>
      perform(async (cli) => {
        const request = await requestFrom(cli, flags);
        const hedge = await cli.call('risk.hedge', {
          ...request,
          contracts: flags.contracts,
          wholeLots: !flags.fractions,
        });
        return dated(cli, flags.asOf, hedge, {
          json: hedge,
          text: paragraphs(
            heading(flags.portfolio, hedge, describeSettings(request.settings)),
            textTable(HEDGE_COLUMNS, hedge.legs),
            `It removes ${formatNumber(hedge.varianceRemoved, percent())} of the variance of P&L.`,
            effectText(hedge),
          ),
          notices: hedge.notices,
        });
      }),
    );
};
