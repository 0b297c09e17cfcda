import type { TrafficLight, Validation, Zone } from '../../shared/domain/backtests/result.ts';
import { isTooShort } from '../../shared/domain/backtests/settings.ts';
import type { Tone } from '../components/figures.tsx';

const ZONE_TONES: Readonly<Record<Zone, Tone>> = { green: 'good', yellow: 'warning', red: 'bad' };

export const zoneTone = (light: TrafficLight): Tone => (isTooShort(light) ? 'neutral' : ZONE_TONES[light.zone]);

export const STANDING_TONES: Readonly<Record<Validation['standing'], Tone>> = {
  passes: 'good',
  doubtful: 'warning',
  fails: 'bad',
  untested: 'neutral',
};
