import type { Entry } from './entry.ts';

const LIVE = /^(?:|live|open|active|new|amend(?:ed)?|filled|executed|done|confirmed|verified|booked|cleared|matched)$/i;
const DEAD = /^(?:cancel(?:l?ed)?|cxl|void(?:ed)?|deleted?|rejected|busted)$/i;

export function isCancelled(entry: Entry): boolean {
  const status = entry.text('status');
  if (LIVE.test(status) || DEAD.test(status)) return DEAD.test(status);
  throw entry.failure('status', 'does not say whether the trade stands.', 'Write live or cancelled.');
}
