import { Option, type Command } from '@commander-js/extra-typings';
import type { IsoDate } from '../../../../shared/domain/dates.ts';
import { ranked } from '../../../../shared/domain/notices/index.ts';
import { asOfNotices, type Dated } from '../../../../shared/domain/portfolios/as-of.ts';
import { standingNotices } from '../../../../shared/views/official/tables.ts';
import { currencyArgument, dateArgument } from '../arguments.ts';
import type { Cli, Output } from '../cli.ts';

export type PortfolioFlags = { portfolio: string; asOf?: IsoDate };

export function withPortfolioFlags(command: Command): Command<[], PortfolioFlags> {
  return command
    .requiredOption('--portfolio <name>', 'the portfolio')
    .option('--as-of <date>', 'the date (default: that of the latest prices)', dateArgument);
}

export const currencyOption = new Option(
  '--currency <code>',
  'report in this currency, in place of the portfolio’s',
).argParser(currencyArgument);

export async function portfolioIdOf({ call }: Cli, name: string): Promise<number> {
  return (await call('portfolios.find', { name })).id;
}

/**
 * A script reads the figures and seldom their date, so it is warned when they are older than it would expect. A saved
 * run is also set beside what was reported for its date.
 */
export async function dated(
  { call }: Cli,
  asked: IsoDate | undefined,
  figures: Dated & { readonly id?: number },
  output: Output,
): Promise<Output> {
  const notices = asOfNotices(asked, figures, await call('markets.list', {}));
  const standing = figures.id === undefined ? undefined : await call('days.standing', { runId: figures.id });
  if (!standing?.day) return { ...output, notices: [...notices, ...(output.notices ?? [])] };
  const { day: reported, relation } = standing;
  return {
    ...output,
    json: { ...(output.json as object), reported, recomputed: relation !== 'reported' && relation !== 'same' },
    notices: ranked([...standingNotices(standing), ...notices, ...(output.notices ?? [])]),
  };
}
