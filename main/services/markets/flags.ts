import { createHash } from 'node:crypto';
import { toIso, type Day } from '../../../shared/domain/dates.ts';
import { Failure } from '../../../shared/domain/errors.ts';
import type { FlagAction, FlagView } from '../../../shared/domain/markets/flags.ts';
import { notice, type Notice } from '../../../shared/domain/notices/index.ts';
import type { Specification } from '../../../shared/domain/specifications.ts';
import type { History } from '../../quant/market/history.ts';
import { findFlags } from '../../quant/market/quality/index.ts';
import type { Flag } from '../../quant/market/quality/scan.ts';
import { acceptedFlags, acceptFlags, reopenFlags } from '../../store/accepted-flags.ts';
import { consistently, transaction, type Db } from '../../store/database.ts';
import { derived } from '../../store/derived.ts';
import { readMarket } from '../../store/markets.ts';
import { editQuotes, listQuoteEdits, type QuoteChange } from '../../store/quote-edits.ts';
import { historyState, quotesAfterExpiry, readHistory } from '../../store/quotes.ts';
import type { Context } from '../context.ts';
import { isConstantMaturity, quotedProducts } from './catalogue.ts';

type FlagsById = ReadonlyMap<string, Flag>;

function idOf({ kind, from, to, quotes }: Flag): string {
  const content = Float64Array.from([to, ...quotes.flatMap(({ month, settle }) => [month, settle])]);
  return `${kind}-${toIso(from)}-${createHash('sha256').update(content).digest('hex').slice(0, 6)}`;
}

function scanMarket(db: Db, market: Specification): [id: string, flag: Flag][] {
  const history = readHistory(db, market);
  const constantMaturity = isConstantMaturity(db, market.id);
  const flags = findFlags({
    history,
    afterExpiry: quotesAfterExpiry(db, market.id),
    constantMaturity,
    products: quotedProducts(db, market),
  });
  const excluded = new Set(listQuoteEdits(db, market.id).flatMap(({ day, settle }) => (settle === null ? [day] : [])));
  // The user who excluded some prices needs no flag to say that they are gone.
  const isOwnGap = ({ kind, from, to }: Flag): boolean =>
    (kind === 'missing' || kind === 'thin') && excluded.has(from) && excluded.has(to);
  return flags.filter((flag) => !isOwnGap(flag)).map((flag) => [idOf(flag), flag]);
}

/** Every risk run asks, and the prices seldom change. */
export function flagsOf(db: Db, market: Specification): FlagsById {
  return consistently(db, () => {
    const subject = { market: market.id, kind: 'flags', state: historyState(db, market) } as const;
    return new Map(derived(db, subject, () => scanMarket(db, market)));
  });
}

function actionsOn({ kind, quotes, factor }: Flag, accepted: boolean): FlagAction[] {
  if (accepted) return ['reopen'];
  if (factor !== undefined) return ['rescale', 'exclude', 'accept'];
  return kind === 'expired' || quotes.length === 0 ? ['accept'] : ['exclude', 'accept'];
}

/** The latest first. */
export function listFlags(db: Db, market: Specification): FlagView[] {
  const accepted = acceptedFlags(db, market.id);
  return [...flagsOf(db, market)].map(([id, flag]) => ({
    id,
    kind: flag.kind,
    from: toIso(flag.from),
    to: toIso(flag.to),
    message: flag.message,
    quoteCount: flag.quotes.length,
    accepted: accepted.has(id),
    actions: actionsOn(flag, accepted.has(id)),
  }));
}

function changesFor(flags: readonly Flag[], action: 'exclude' | 'rescale'): QuoteChange[] {
  return flags.flatMap(({ quotes, factor = 1 }) =>
    quotes.map(({ day, month, span, settle }) => ({
      day,
      month,
      span,
      // Twelve digits drop the binary dust of multiplying by 0.01.
      settle: action === 'exclude' ? null : Number((settle * factor).toPrecision(12)),
    })),
  );
}

export function resolveFlags({ db, now }: Context, name: string, ids: readonly string[], action: FlagAction): void {
  transaction(db, () => {
    const market = readMarket(db, name);
    const known = flagsOf(db, market);
    const accepted = acceptedFlags(db, market.id);
    const flags = ids.map((id) => {
      const flag = known.get(id);
      if (!flag) {
        throw new Failure(
          'not-found',
          `${market.id} has no flag ${id}.`,
          'Its prices may have changed: list them again.',
        );
      }
      const actions = actionsOn(flag, accepted.has(id));
      if (actions.includes(action)) return flag;
      throw new Failure('invalid-input', `You cannot ${action} flag ${id}.`, `You can ${actions.join(' or ')} it.`);
    });
    if (action === 'accept') acceptFlags(db, market.id, ids, now());
    else if (action === 'reopen') reopenFlags(db, market.id, ids);
    else editQuotes(db, market.id, changesFor(flags, action), now());
  });
}

const FLAGS_NAMED = 3;

/** For a result that read a market's prices from one day to another: a notice if any of them has an open flag. */
export function dataNotices(db: Db, { market }: Pick<History, 'market'>, from: Day, to: Day): Notice[] {
  const flags = listFlags(db, market).filter(
    (flag) => !flag.accepted && flag.kind !== 'expired' && flag.to >= toIso(from) && flag.from <= toIso(to),
  );
  if (flags.length === 0) return [];
  const first = flags.slice(0, FLAGS_NAMED).map(({ kind, from: date }) => ({ kind, date }));
  return [notice('open-flags', { market: market.id, count: flags.length, first })];
}
