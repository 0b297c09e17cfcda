import { required } from '../../../shared/domain/errors.ts';
import { underlyingMonth } from '../../../shared/domain/markets/options.ts';
import { contractLabel, monthOfYear, toMonth } from '../../../shared/domain/months.ts';
import type { Position } from '../../../shared/domain/positions.ts';
import { MAP_REMEDY } from '../mapping.ts';
import type { Entry } from './entry.ts';
import { isUnitName } from './headings.ts';
import { ANOTHERS_SIDE } from './roles.ts';
import { sidedNumberIn } from './words.ts';

// Free text cannot be read, but it can show that a row means something other than what was read.

const SALE = /^(?:sell|sold|sld|short)$/i;
const CANCELLATION = /^(?:cancel+ed|void(?:ed)?|busted|cxld?)\b/i;
const SMALL = /\b(?:micro|mini)\b/i;
const SIZE = /^([\d,]+) ?(\p{L}+)$/u;

function doubtIn(text: string, heading: string, held: Position, entry: Entry): string | undefined {
  const market = required(entry.catalogue.market(held.market));
  const isFullSize = held.quantityIn === 'lots' && !SMALL.test(market.name);
  const [, size, unit = ''] = SIZE.exec(text) ?? [];
  const isSale = SALE.test(text) || sidedNumberIn(text)?.sign === -1;
  if (held.quantity > 0 && isSale && entry.filled('side').length === 0 && !ANOTHERS_SIDE.test(heading))
    return 'speaks of a sale, but the position is long.';
  if (
    CANCELLATION.test(text) ||
    (/^(?:cancel|void|delet|terminat)\w*(?:date|time|on|at)$/.test(heading) && /\d/.test(text))
  )
    return 'may mean that the trade no longer stands.';
  if (/^(?:grand |sub-?)?total$/i.test(text) && !ANOTHERS_SIDE.test(heading)) return 'may mark a total of other rows.';
  const sizes = [market.lotSize, Math.abs(held.quantity) * market.lotSize];
  if (
    isFullSize &&
    (SMALL.test(text) || (size && isUnitName(unit) && !sizes.includes(Number(size.replaceAll(',', '')))))
  )
    return `speaks of another size than ${market.id}'s lot of ${market.lotSize} ${market.unit}.`;
  return undefined;
}

/** A description or an underlying that names a month has to name the position's, or the future that its option is on. */
function checkMonth(entry: Entry, held: Position): void {
  const market = required(entry.catalogue.market(held.market));
  const months =
    held.type === 'option'
      ? [toMonth(held.month), underlyingMonth(market, held)]
      : held.type === 'future' && held.contract.kind === 'month'
        ? [toMonth(held.contract.month)]
        : [];
  for (const { text, place } of months.length > 0
    ? [...entry.filled('underlying'), ...entry.filled('description')]
    : []) {
    const named = entry.catalogue.symbol(text)?.month?.monthOfYear;
    if (named !== undefined && !months.map(monthOfYear).includes(named))
      throw entry.failureAt(place, `names another month than ${contractLabel(required(months[0]))}.`, MAP_REMEDY);
  }
}

export function checkRemarks(entry: Entry, held: Position): void {
  checkMonth(entry, held);
  for (const { text, place } of entry.remarks()) {
    const cause = doubtIn(text, entry.columns.keys[place] ?? '', held, entry);
    if (cause) throw entry.failureAt(place, cause, MAP_REMEDY);
  }
}
