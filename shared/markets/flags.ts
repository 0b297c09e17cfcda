export const FLAG_KINDS = ['units', 'zero', 'spike', 'roll', 'stale', 'closed', 'thin', 'missing', 'expired'] as const;
export type FlagKind = (typeof FLAG_KINDS)[number];

export const FLAG_LABELS: Readonly<Record<FlagKind, string>> = {
  units: 'Change of units',
  zero: 'Zero price',
  spike: 'Spike',
  roll: 'Roll off the calendar',
  stale: 'Stale curve',
  closed: 'Exchange closed',
  thin: 'Thin day',
  missing: 'Missing days',
  expired: 'After expiry',
};
