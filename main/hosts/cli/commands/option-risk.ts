import { unwrap } from '../../../../shared/domain/errors.ts';
import { incomplete } from '../../../../shared/domain/notices/index.ts';
import { greekLadderColumns, greekRows, pnlGridColumns } from '../../../../shared/views/portfolios/greeks.ts';
import type { Commands } from '../cli.ts';
import { paragraphs, textTable } from '../text.ts';
import { currencyOption, portfolioIdOf, withPortfolioFlags } from './portfolio-flags.ts';

export const greeksCommand: Commands = (program, perform) => {
  withPortfolioFlags(program.command('greeks'))
    .description('show the Greeks of options by month, and a grid of P&L for price against volatility')
    .option('--market <id>', 'in the grid, move this market alone')
    .option('--book <name>', 'only the positions of this book')
    .addOption(currencyOption)
    .action(({ portfolio, market, ...rest }) =>
      perform(async (cli) => {
        const request = { id: await portfolioIdOf(cli, portfolio), ...rest };
        const { asOf, currency, greeks, positions, ...valuation } = unwrap(
          (await cli.call('portfolios.value', request)).valuation,
        );
        const grid = await cli.call('portfolios.grid', { ...request, market });
        const notices = [
          ...incomplete(positions.flatMap(({ problem }) => problem?.message ?? [])),
          ...valuation.notices,
        ];
        const text = paragraphs(
          `${portfolio} as of ${asOf}`,
          greeks.length > 0 ? textTable(greekLadderColumns(currency), greekRows(greeks)) : 'It holds no options.',
          textTable(pnlGridColumns(grid), grid.rows),
        );
        return { json: { asOf, currency, greeks, grid, notices }, text, notices };
      }),
    );
};
