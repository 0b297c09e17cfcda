import { memoised } from '../../../shared/domain/cache.ts';
import type { ImportOptions } from '../../../shared/domain/imports/options.ts';
import { builtInMarket } from '../../../shared/domain/markets/built-in.ts';
import { optionCalled } from '../../../shared/domain/markets/options.ts';
import type { Specification } from '../../../shared/domain/specifications.ts';
import type { NamedSmile } from '../../files/layouts/smile-rows.ts';
import { INDICES } from '../../files/layouts/volatility-headings.ts';
import type { Notes } from '../../files/notes.ts';
import { Question } from '../../files/question.ts';
import type { Reading } from '../../files/read-files.ts';
import type { Db } from '../../store/database.ts';
import { findMarket, findOrDraftMarket, listMarkets } from '../../store/markets.ts';
import { marketInCaptions } from './destinations.ts';

/** One sheet's smiles of one product. */
export interface SmileGroup {
  readonly reading: Reading;
  readonly symbol: string | undefined;
  readonly smiles: NamedSmile[];
}

export interface SurfaceRoute {
  readonly market: Specification;
  readonly groups: readonly SmileGroup[];
}

function groupsOf(reading: Reading): SmileGroup[] {
  const bySymbol = new Map<string | undefined, SmileGroup>();
  for (const smile of reading.smiles) {
    if (!bySymbol.has(smile.root)) bySymbol.set(smile.root, { reading, symbol: smile.root, smiles: [] });
    bySymbol.get(smile.root)?.smiles.push(smile);
  }
  return [...bySymbol.values()];
}

/** Which market each sheet's smiles are for. Those that name none are left out when others do. */
export function routeSurfaces(
  db: Db,
  readings: readonly Reading[],
  options: ImportOptions,
  notes: Notes,
): SurfaceRoute[] {
  const groups = readings.flatMap(groupsOf);
  if (groups.length === 0) return [];
  const markets = listMarkets(db);
  const wanted = options.market === undefined ? undefined : findOrDraftMarket(db, options.market);
  const called = memoised((symbol: string): Specification | undefined =>
    symbol === wanted?.id
      ? wanted
      : (optionCalled(symbol, markets)?.market ?? findMarket(db, INDICES[symbol] ?? symbol)),
  );
  function marketOf({ symbol, reading }: SmileGroup): Specification | undefined {
    if (symbol !== undefined) return called(symbol);
    // ICE lists WTI as T, and Bloomberg adds an A for the active contract.
    const tab = (reading.captions[0] ?? '').replace(/\bICE T\b/, 'CL');
    const words = tab.match(/\b[A-Z]{2,}\b/g) ?? [];
    const inTab = words
      .map((word) => called(word) ?? (word.endsWith('A') ? called(word.slice(0, -1)) : undefined))
      .find(Boolean);
    const inCaptions = inTab ?? marketInCaptions([tab, ...reading.captions.slice(-1)]);
    return inCaptions && called(inCaptions.id);
  }
  const named = new Map(groups.map((group) => [group, marketOf(group)]));
  const ids = [...new Set([...named.values()].flatMap((market) => market?.id ?? []))];
  const symbols = new Set(groups.map(({ symbol }) => symbol));
  const picks = options.products?.map((product) => product.toUpperCase());
  const isPicked = (group: SmileGroup): boolean =>
    !picks || picks.some((pick) => pick === group.symbol || pick === named.get(group)?.id);
  const picked = groups.filter(isPicked);

  let chosen = picked.filter((group) => named.get(group) && (!wanted || named.get(group)?.id === wanted.id));
  if (wanted && chosen.length === 0 && ids.length <= 1 && (symbols.size === 1 || picks)) {
    chosen = picked;
    const [other] = [...named.values()].filter((market) => market !== undefined);
    if (other && builtInMarket(wanted.id)) {
      notes.warn('market-against-title', {
        sheet: picked[0]?.reading.label ?? '',
        name: other.name,
        market: wanted.id,
      });
    }
  }
  if (chosen.length === 0) {
    const label = groups[0]?.reading.label ?? '';
    throw ids.length > 0
      ? new Question(
          'market',
          `The volatilities are for ${ids.join(', ')}, and none was chosen.`,
          'Name one with --market, or pick sheets with --sheet.',
        )
      : new Question('market', `${label} does not say which market it is for.`, 'Name the market, as in --market CL.');
  }
  const left = groups.filter((group) => !chosen.includes(group));
  const leftNames = [...new Set(left.map(({ symbol, reading }) => symbol ?? (reading.captions[0] || reading.label)))];
  if (left.length > 0) notes.warn('surfaces-left-out', { names: leftNames.slice(0, 6), count: leftNames.length });

  const routes = new Map<string, { market: Specification; groups: SmileGroup[] }>();
  for (const group of chosen) {
    const market = wanted ?? named.get(group);
    if (market) routes.set(market.id, { market, groups: [...(routes.get(market.id)?.groups ?? []), group] });
  }
  return [...routes.values()];
}
