import { money } from '../../../shared/format.ts';
import { headlinesOf } from '../../../shared/risk/headline.ts';
import { riskInputs, riskResult, type RiskInputs, type RiskResult } from '../../../shared/risk/run.ts';
import { describeSettings } from '../../../shared/risk/settings.ts';
import { assessRisk } from '../../quant/risk/assess.ts';
import type { RunKind } from '../runs/run-kind.ts';

export const riskRun: RunKind<RiskInputs, RiskResult> = {
  name: 'risk',
  inputs: riskInputs,
  result: riskResult,
  compute: assessRisk,
  summarise: ({ portfolio, asOf, settings }, result) => ({
    title: describeSettings(settings),
    subject: portfolio.name,
    portfolioId: portfolio.id,
    asOf,
    figures: headlinesOf(result, settings).map(({ key, label, value }) => ({
      key,
      label,
      value,
      format: money(result.currency),
    })),
  }),
};
