import type { PayoffId } from '../../../../../shared/domain/pricer/trade.ts';
import type { Payoff } from '../outlook.ts';
import { americanSlopeOptimal } from './american-slope-optimal.ts';
import { americanSlope } from './american-slope.ts';
import { asian } from './asian.ts';
import { contangoConditional } from './contango-conditional.ts';
import { curvatureFloor } from './curvature-floor.ts';
import { european } from './european.ts';
import { lookbackFactors } from './lookback-factors.ts';
import { lookbackLine } from './lookback-line.ts';
import { lookbackSlope } from './lookback-slope.ts';
import { lookforward } from './lookforward.ts';
import { slopeSwitch } from './slope-switch.ts';

export const PAYOFFS: Readonly<Record<PayoffId, Payoff>> = {
  european,
  asian,
  'contango-conditional': contangoConditional,
  'slope-switch': slopeSwitch,
  'curvature-floor': curvatureFloor,
  'lookback-line': lookbackLine,
  'lookback-factors': lookbackFactors,
  'lookback-slope': lookbackSlope,
  lookforward,
  'american-slope': americanSlope,
  'american-slope-optimal': americanSlopeOptimal,
};
