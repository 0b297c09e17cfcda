import { toIso } from '../../../../../shared/domain/dates.ts';
import { notice } from '../../../../../shared/domain/notices/index.ts';
import { exerciseValue } from '../at-expiry.ts';
import type { Outlook, Path, Payoff } from '../outlook.ts';

/** The first observation that meets the trigger, or −1. */
export function triggeredAt({ terms: { trigger }, last }: Outlook, { slope, curvature }: Path): number {
  const [first, second] = [trigger === 'curvature' ? curvature : slope, trigger === 'slope' ? slope : curvature];
  for (let i = 0; i <= last; i++) if (first[i]! < 0 && second[i]! < 0) return i;
  return -1;
}

/** Escobar and Seco's example 8: an option that is exercised, or lapses, as soon as the curve turns. */
export const americanSlope: Payoff = {
  onPath: (outlook) => (path) => {
    const i = triggeredAt(outlook, path);
    return i < 0 ? 0 : outlook.discounts[i]! * exerciseValue(outlook.terms, path.future[i]!);
  },

  endedOn(outlook) {
    const day = outlook.days[triggeredAt(outlook, outlook.expected)];
    return day !== undefined && day <= outlook.curve.day ? day : undefined;
  },

  notices(outlook) {
    const i = triggeredAt(outlook, outlook.expected);
    const day = outlook.days[i] ?? Infinity;
    if (day <= outlook.curve.day) return [notice('trigger-met', { date: toIso(day) })];
    return i === 0 ? [notice('trigger-met', {})] : [];
  },
};
