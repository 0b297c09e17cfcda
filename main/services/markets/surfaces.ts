import { surfacesContract } from '../../../shared/contract/surfaces.ts';
import { cache } from '../../../shared/domain/cache.ts';
import { toDay, toIso, type IsoDate } from '../../../shared/domain/dates.ts';
import { Failure, required } from '../../../shared/domain/errors.ts';
import { notice, type Notice } from '../../../shared/domain/notices/index.ts';
import { marketsOf, type Position } from '../../../shared/domain/positions.ts';
import type {
  SmileView,
  SurfaceFlag,
  SurfaceFlagAction,
  SurfaceView,
  VolatilityHistory,
} from '../../../shared/domain/surfaces.ts';
import type { MarketData } from '../../quant/market/market-data.ts';
import { dropFlags, surfaceFlags, type FoundFlag } from '../../quant/market/surfaces/quality.ts';
import { realisedVolatilities } from '../../quant/market/surfaces/realised.ts';
import { dayEndsOf, smileAt, surfaceOn, type Slice } from '../../quant/market/surfaces/surface.ts';
import { acceptedFlags, acceptFlags, reopenFlags } from '../../store/accepted-flags.ts';
import { transaction, type Db } from '../../store/database.ts';
import { readMarket } from '../../store/markets.ts';
import { storedSmiles } from '../../store/observations.ts';
import { priceSourceOf, readHistory } from '../../store/quotes.ts';
import { ratesState, readRates } from '../../store/rates.ts';
import { excludedSmiles, importedSurface, readSurfaces, surfaceProxy, surfaceSourceOf } from '../../store/surfaces.ts';
import { implement, type Context } from '../context.ts';
import { quotedMarket } from './catalogue.ts';

const DRAWN_POINTS = 61;
/** How far past its quotes a smile is drawn, in log moneyness. */
const DRAWN_MARGIN = 0.1;

export function smileViews(slices: readonly Slice[]): SmileView[] {
  return slices.map(({ term, expiry, years, smile: fit }) => {
    const smile = fit();
    const [low, high] = [
      Math.min(...smile.logMoneyness) - DRAWN_MARGIN,
      Math.max(...smile.logMoneyness) + DRAWN_MARGIN,
    ];
    const drawn = Array.from({ length: DRAWN_POINTS }, (_, i) => low + ((high - low) * i) / (DRAWN_POINTS - 1));
    return {
      term,
      expiry: toIso(expiry),
      years,
      atTheMoney: smile.at(0),
      quotes: smile.logMoneyness.map((at, i) => [Number(Math.exp(at).toPrecision(12)), required(smile.quotes[i])]),
      fitted: drawn.map((at) => [Math.exp(at), smile.at(at)]),
    };
  });
}

function surfaceView(db: Db, market: string, date: IsoDate | undefined): SurfaceView {
  const choices = {
    proxy: readSurfaces(db, market)?.proxy?.market ?? null,
    others: storedSmiles.subjects(db).filter((id) => id !== market),
  };
  const own = readSurfaces(db, market)?.own;
  const [first, last] = [own?.smiles[0], own?.smiles.at(-1)];
  const surface = own && first && surfaceOn(own, readRates(db), date ? Math.max(toDay(date), first.day) : Infinity);
  if (!surface || !last) return { ...choices, surface: null };
  const span = { firstDate: toIso(first.day), lastDate: toIso(last.day), dayCount: dayEndsOf(own).length };
  return {
    ...choices,
    surface: { market: own.market, ...span, date: toIso(surface.day), smiles: smileViews(surface.slices) },
  };
}

function volatilityHistory(db: Db, name: string, tenor: number): VolatilityHistory {
  const market = readMarket(db, name);
  const [own, rates] = [readSurfaces(db, market.id)?.own, readRates(db)];
  const implied = (own ? dayEndsOf(own) : []).flatMap((end) => {
    const { day } = required(own?.smiles[end]);
    const surface = own && surfaceOn(own, rates, day);
    return surface?.day === day ? [[toIso(day), smileAt(surface, day + tenor)(0)] as const] : [];
  });
  const realised = quotedMarket(db, priceSourceOf(db, market.id))
    ? realisedVolatilities(readHistory(db, market), tenor)
    : [];
  return { implied, realised: realised.map(([day, volatility]) => [toIso(day), volatility]) };
}

const knownFlags = cache<FoundFlag[]>();

/** They are found among all that was imported, so that an exclusion can be taken back. */
function flagsOf(db: Db, source: string): FoundFlag[] {
  const history = importedSurface(db, source);
  return knownFlags(history.smiles, [JSON.stringify(ratesState(db))], () => surfaceFlags(history, readRates(db)));
}

function listFlags(db: Db, market: string): SurfaceFlag[] {
  const source = surfaceSourceOf(db, market);
  if (source === undefined) return [];
  const [accepted, excluded] = [acceptedFlags(db, source), new Set(excludedSmiles(source).read(db))];
  function statusOf({ id, kind, smiles }: FoundFlag): SurfaceFlag['status'] {
    if (kind === 'absurd') return 'left out';
    return smiles.every((key) => excluded.has(key)) ? 'excluded' : accepted.has(id) ? 'accepted' : 'open';
  }
  return flagsOf(db, source).map((flag) => ({ ...flag, smiles: undefined, status: statusOf(flag) }));
}

function resolveFlags({ db, now }: Context, market: string, ids: readonly string[], action: SurfaceFlagAction): void {
  transaction(db, () => {
    const source = surfaceSourceOf(db, market) ?? market;
    const flags = new Map(flagsOf(db, source).map((flag) => [flag.id, flag]));
    const smiles = ids.flatMap((id) => {
      const flag = flags.get(id);
      if (!flag) throw new Failure('not-found', `The ${market} surface has no flag ${id}.`);
      if (flag.kind !== 'absurd') return flag.smiles;
      throw new Failure(
        'invalid-input',
        `The smiles of ${id} are always left out.`,
        'Import corrected quotes for them.',
      );
    });
    const excluded = new Set(excludedSmiles(source).read(db));
    for (const key of smiles) excluded[action === 'exclude' ? 'add' : 'delete'](key);
    excludedSmiles(source).write(db, [...excluded]);
    if (action === 'accept') acceptFlags(db, source, ids, now());
    else reopenFlags(db, source, ids);
  });
}

function setProxy(db: Db, market: string, name: string | null): void {
  const proxy = name === null ? null : readMarket(db, name).id;
  if (proxy === market) throw new Failure('invalid-input', `${market} cannot be its own proxy.`);
  if (proxy !== null && surfaceSourceOf(db, proxy) === undefined) {
    throw new Failure('not-found', `${proxy} has no volatility surface.`, 'Import one, or choose another market.');
  }
  surfaceProxy(market).write(db, proxy);
}

export const feature = implement(surfacesContract, {
  'surfaces.read': ({ market, date }, { db }) => surfaceView(db, readMarket(db, market).id, date),
  'surfaces.history': ({ market, tenorDays }, { db }) => volatilityHistory(db, market, tenorDays),
  'surfaces.flags': ({ market }, { db }) => listFlags(db, readMarket(db, market).id),
  'surfaces.resolve'({ market, flags, action }, context) {
    resolveFlags(context, readMarket(context.db, market).id, flags, action);
    return null;
  },
  'surfaces.setProxy'({ market, proxy }, { db }) {
    setProxy(db, readMarket(db, market).id, proxy);
    return null;
  },
});

/** The open false drops in the surfaces that move some positions' options. Even an old one can draw the stressed window. */
export function dropNotices(db: Db, data: MarketData, positions: readonly Position[]): Notice[] {
  return marketsOf(positions.filter((held) => 'volatility' in held)).flatMap((market) => {
    const own = data.surfaces.get(market)?.own;
    if (!own) return [];
    const accepted = acceptedFlags(db, own.market);
    const open = dropFlags(own, data.rates).filter(({ id }) => !accepted.has(id));
    const first = open.at(-1)?.from;
    return first === undefined ? [] : notice('surface-drops', { market: own.market, count: open.length, first });
  });
}
