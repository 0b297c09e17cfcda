import { Failure, unwrap } from '../../../../shared/domain/errors.ts';
import { countOf, formatNumber, money, signed } from '../../../../shared/domain/format.ts';
import { incomplete, isIncomplete, notice } from '../../../../shared/domain/notices/index.ts';
import { describePositionIn } from '../../../../shared/domain/portfolios/describe.ts';
import type { ValuedPortfolio } from '../../../../shared/domain/portfolios/portfolio.ts';
import type { Valuation } from '../../../../shared/domain/portfolios/valuation.ts';
import { greekLadderColumns } from '../../../../shared/views/portfolios/greeks.ts';
import { exposureColumns, ladderTable } from '../../../../shared/views/portfolios/ladder.ts';
import { figureColumns, positionNotices, positionRows } from '../../../../shared/views/portfolios/tables.ts';
import type { PositionRow } from '../../../../shared/views/portfolios/tables.ts';
import { fractionArgument } from '../arguments.ts';
import type { Commands, Output } from '../cli.ts';
import { paragraphs, textFacts, textTable } from '../text.ts';
import { currencyOption, dated, portfolioIdOf, withPortfolioFlags } from './portfolio-flags.ts';

/** A script would take a total of the others for the whole. */
function requireAllPriced(rows: readonly PositionRow[]): void {
  const problems = rows.flatMap((row) => row.figures.problem ?? []);
  const [first] = problems;
  if (!first) return;
  const lines = [...new Set(problems.map(({ message }) => `\n  ${message}`))];
  throw new Failure(
    first.code,
    `${countOf(problems.length, 'position')} cannot be valued:${lines.join('')}`,
    `${first.remedy ?? ''} To value the rest, add --skip-unpriced.`.trim(),
  );
}

function valuationText(name: string, valuation: Valuation, rows: readonly PositionRow[]): string {
  const { asOf, currency } = valuation;
  const withPnl = rows.filter(({ figures }) => figures.pnl !== null).length;
  const part = withPnl > 0 && withPnl < rows.length ? `, on ${withPnl} of ${countOf(rows.length, 'position')}` : '';
  const ladder = ladderTable(valuation.ladder);
  const { position, status, mark, value, pnl, delta, gamma, vega, theta } = figureColumns(currency);
  return paragraphs(
    textFacts([
      ['Portfolio', name],
      ['As of', asOf],
      ['Value', formatNumber(valuation.total, money(currency, 2))],
      ['P&L', formatNumber(valuation.pnl, signed(money(currency, 2))) + part],
    ]),
    textTable([position, status, mark, value, pnl, delta, gamma, vega, theta], rows),
    valuation.ladder.length > 0 && textTable(ladder.columns, ladder.rows),
    valuation.greeks.length > 0 && textTable(greekLadderColumns(currency), valuation.greeks),
    valuation.exposures.length > 0 && textTable(exposureColumns(currency), valuation.exposures),
  );
}

function outputOf(portfolio: ValuedPortfolio, valuation: Valuation, skipUnpriced?: boolean): Output {
  const rows = positionRows(portfolio);
  if (!skipUnpriced) requireAllPriced(rows);
  const simulated = portfolio.markets.some((market) => market.simulated);
  const notices = [
    ...incomplete(rows.flatMap(({ figures }) => figures.problem?.message ?? [])),
    ...valuation.notices,
    ...positionNotices(rows),
    ...(portfolio.hasLedger ? [notice('open-pnl', {})] : []),
  ];
  const positions = rows.map(({ market, position, figures }) => ({
    description: describePositionIn(market, position),
    ...figures,
    problem: undefined,
    position,
  }));
  return {
    json: { portfolio: portfolio.name, simulated, ...valuation, positions, notices },
    text: valuationText(
      portfolio.name + (simulated ? ' (simulated data)' : '') + (isIncomplete(notices) ? ' (incomplete)' : ''),
      valuation,
      rows,
    ),
    notices,
  };
}

export const valueCommand: Commands = (program, perform) => {
  withPortfolioFlags(program.command('value'))
    .description('value a portfolio, with its Greeks and its delta ladder in lots')
    .option(
      '--rate <rate>',
      "a flat, continuously compounded rate such as 0.05, in place of the workspace's",
      fractionArgument,
    )
    .addOption(currencyOption)
    .option('--book <name>', 'only the positions of this book')
    .option('--tag <tag>', 'only the positions with this tag')
    .option('--skip-unpriced', 'leave out positions that cannot be priced, and mark the result as incomplete')
    .action(({ portfolio: name, asOf, rate, currency, book, tag, skipUnpriced }) =>
      perform(async (cli) => {
        const id = await portfolioIdOf(cli, name);
        const portfolio = await cli.call('portfolios.value', { id, asOf, rate, currency, book, tag });
        const valuation = unwrap(portfolio.valuation);
        const figures = { asOf: valuation.asOf, markets: portfolio.markets.map((market) => market.id) };
        return dated(cli, asOf, figures, outputOf(portfolio, valuation, skipUnpriced));
      }),
    );
};
