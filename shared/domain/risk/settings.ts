import type { z } from 'zod';
import { countOf, formatLevel } from '../format.ts';
import { confidenceLevel, DEFAULT_SCHEME, schemeId, schemeSettings } from '../schemes.ts';

/** The level at which Basel's market risk rules take expected shortfall. */
export const BASEL_ES_LEVEL = 0.975;
/** The daily moves in a stressed window: about a year. */
export const STRESSED_WINDOW = 250;

export const riskSettings = schemeSettings.extend({
  scheme: schemeId.default(DEFAULT_SCHEME),
  level: confidenceLevel.default(0.99),
});
export type RiskSettings = z.infer<typeof riskSettings>;

export const DEFAULT_RISK_SETTINGS: RiskSettings = riskSettings.parse({});

/** Parsing puts the keys in one order. */
export function sameSettings(a: RiskSettings, b: RiskSettings): boolean {
  return JSON.stringify(riskSettings.parse(a)) === JSON.stringify(riskSettings.parse(b));
}

/** `FHS, 99%, 1 day`. */
export function describeSettings({ scheme, level, horizon }: RiskSettings): string {
  return `${scheme}, ${formatLevel(level)}, ${countOf(horizon, 'day')}`;
}
