import type { Command, OptionValues } from '@commander-js/extra-typings';
import type { SchemeSettings } from '../../../../shared/domain/schemes.ts';
import { listArgument, numberArgument } from '../arguments.ts';

export type SchemeFlags = Partial<Record<'horizon' | 'window' | 'draws' | 'seed' | 'floor' | 'offset', number>> & {
  calibration?: number[];
};

function idsArgument(text: string, earlier: number[] = []): number[] {
  return [...earlier, ...listArgument(text).map(numberArgument)];
}

/** The settings that every scheme takes. */
export function withSchemeFlags<Flags extends OptionValues>(
  command: Command<[], Flags>,
): Command<[], Flags & SchemeFlags> {
  command
    .option('--horizon <days>', 'trading days ahead', numberArgument)
    .option('--window <days>', 'daily moves to read, in place of each scheme’s own number', numberArgument)
    .option('--draws <count>', 'scenarios to draw, where a scheme or horizon draws them', numberArgument)
    .option('--seed <number>', 'of the random draws', numberArgument)
    .option(
      '--floor <share>',
      'for FHS, the least volatility as a share of its long-run level; 0 for none',
      numberArgument,
    )
    .option('--offset <years>', 'added to the time to delivery in the quadratic curve, from 0 to 1', numberArgument)
    .option('--calibration <ids>', 'for a calibrated scheme, a saved calibration of each market', idsArgument);
  return command;
}

/** Only the settings that were given. */
export function schemeSettingsFrom(flags: SchemeFlags): Partial<SchemeSettings> {
  const {
    horizon,
    window,
    draws,
    seed,
    floor: volatilityFloor,
    offset: originOffset,
    calibration: calibrations,
  } = flags;
  const settings = { horizon, window, draws, seed, volatilityFloor, originOffset, calibrations };
  return Object.fromEntries(Object.entries(settings).filter(([, value]) => value !== undefined));
}
