import type { Validation, Zone } from '../../shared/domain/backtests/result.ts';
import type { Tone } from '../components/figures.tsx';

export const ZONE_TONES: Readonly<Record<Zone, Tone>> = { green: 'good', yellow: 'warning', red: 'bad' };

export const STANDING_TONES: Readonly<Record<Validation['standing'], Tone>> = {
  passes: 'good',
  doubtful: 'warning',
  fails: 'bad',
  untested: 'neutral',
};
