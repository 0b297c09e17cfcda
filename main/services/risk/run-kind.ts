import { money } from '../../../shared/domain/format.ts';
import { isIncomplete } from '../../../shared/domain/notices/index.ts';
import { riskInputs, riskResult, type RiskInputs, type RiskResult } from '../../../shared/domain/risk/run.ts';
import { describeSettings } from '../../../shared/domain/risk/settings.ts';
import { headlinesOf } from '../../../shared/views/risk/headline.ts';
import { assessRisk } from '../../quant/risk/assess.ts';
import type { RunKind } from '../runs/run-kind.ts';

export const riskRun: RunKind<RiskInputs, RiskResult> = {
  name: 'risk',
  inputs: riskInputs,
  result: riskResult,
  compute: assessRisk,
  summarise: ({ portfolio, asOf, settings }, result) => ({
    title: describeSettings(settings) + (isIncomplete(result.notices) ? ' (incomplete)' : ''),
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
