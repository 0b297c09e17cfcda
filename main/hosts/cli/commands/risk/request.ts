import { InvalidArgumentError, type Command } from '@commander-js/extra-typings';
import type { RiskRequest } from '../../../../../shared/contract/risk.ts';
import { toDay } from '../../../../../shared/domain/dates.ts';
import { MONTH_CODES, toIsoMonth } from '../../../../../shared/domain/months.ts';
import type { Analysis, HedgeContract } from '../../../../../shared/domain/risk/analyses.ts';
import { breachesOf, describeBreach, type LimitCheck } from '../../../../../shared/domain/risk/limits.ts';
import { riskSettings, type RiskSettings } from '../../../../../shared/domain/risk/settings.ts';
import { SCHEME_IDS } from '../../../../../shared/domain/schemes.ts';
import { validated } from '../../../../../shared/domain/validation.ts';
import { monthOn } from '../../../../files/contract-names.ts';
import { fractionArgument, numberArgument } from '../../arguments.ts';
import type { Cli, Output } from '../../cli.ts';
import { currencyOption, portfolioIdOf, withPortfolioFlags, type PortfolioFlags } from '../portfolio-flags.ts';
import { schemeSettingsFrom, withSchemeFlags, type SchemeFlags } from '../scheme-flags.ts';

type RiskFlags = PortfolioFlags & { scheme?: string; level?: number; currency?: string } & SchemeFlags;

export function withRiskFlags(command: Command): Command<[], RiskFlags> {
  return withSchemeFlags(
    withPortfolioFlags(command)
      .addOption(currencyOption)
      .option('--scheme <id>', `one of ${SCHEME_IDS.join(', ')}`)
      .option('--level <level>', 'the confidence level, such as 0.99 or 99%', fractionArgument),
  ).addHelpText('after', '\nA setting that is left out takes the portfolio’s saved value.');
}

/** The portfolio's saved settings, with the flags laid over them. */
export async function requestFrom(cli: Cli, flags: RiskFlags): Promise<RiskRequest & { settings: RiskSettings }> {
  const portfolioId = await portfolioIdOf(cli, flags.portfolio);
  const saved = await cli.call('risk.settings', { portfolioId });
  const { scheme = saved.scheme, level = saved.level } = flags;
  const settings = validated(riskSettings, { ...saved, ...schemeSettingsFrom(flags), scheme, level });
  return { portfolioId, asOf: flags.asOf, currency: flags.currency, settings };
}

/** `Crude as of 2024-06-28: FHS, 99%, 1 day`. */
export function heading(portfolio: string, { asOf, simulated }: Omit<Analysis, 'currency'>, what: string): string {
  return `${portfolio} as of ${asOf}: ${what}${simulated ? ' (simulated data)' : ''}`;
}

/** Any breach among the limits is warned of, and decides the exit status. */
export function withBreaches(output: Output, limits: readonly LimitCheck[], currency: string): Output {
  const breaches = breachesOf(limits).map((breach) => describeBreach(breach, currency));
  if (breaches.length === 0) return output;
  return { ...output, warnings: [...(output.warnings ?? []), ...breaches], status: 'breach' };
}

const CONTRACT_CODE = new RegExp(`^(.+)([${MONTH_CODES}])(\\d\\d)$`);

/** `CLZ24`, as `history` writes it: the market's id, the month's letter and two digits of the year. */
export function contractArgument(text: string): HedgeContract {
  const [, market, letter, yearDigits] = CONTRACT_CODE.exec(text.toUpperCase()) ?? [];
  if (!market || !letter || !yearDigits) throw new InvalidArgumentError('It must name a contract such as CLZ24.');
  const named = { kind: 'month', monthOfYear: MONTH_CODES.indexOf(letter) + 1, yearDigits } as const;
  return { market, month: toIsoMonth(monthOn(named, toDay(new Date().toISOString().slice(0, 10)))) };
}

export interface ContractAmount extends HedgeContract {
  readonly amount: number;
}

/** `CLZ24:-5`, gathered over repeats of the flag. */
export function contractAmountArgument(text: string, earlier: ContractAmount[] = []): ContractAmount[] {
  const [, contract, amount] = /^(.+):(.+)$/.exec(text) ?? [];
  if (!contract || !amount) throw new InvalidArgumentError('It must be a contract and a number, such as CLZ24:-5.');
  return [...earlier, { ...contractArgument(contract), amount: numberArgument(amount) }];
}
