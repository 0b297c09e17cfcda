import { memoised } from '../../../shared/domain/cache.ts';
import { toIso, type Day } from '../../../shared/domain/dates.ts';
import { notice, type Notice } from '../../../shared/domain/notices/index.ts';
import type { VolatilityFactor } from '../factors/factor.ts';
import { markingSurfaceOn, type MarketData } from '../market/market-data.ts';
import { smileAt, type Surface } from '../market/surfaces/surface.ts';
import type { Price } from './market-prices.ts';

/** Where on a surface an option's volatility for one price is read. */
export interface Reading {
  readonly price: Price;
  readonly expiry: Day;
  /** At the money when left out. */
  readonly strike?: number;
}

export interface OptionVolatility extends VolatilityFactor {
  readonly slot: number;
  readonly value: number;
}

/** What the markets of one portfolio share. */
interface Shared {
  readonly data: MarketData;
  readonly asOf: Day;
  readonly nextSlot: number;
  add(factor: OptionVolatility): OptionVolatility;
  notify(notice: Notice): void;
}

/** One market's implied volatilities as they are known on the as-of date. */
export class MarketVolatilities {
  /** Undefined for a market that has none, or none recent enough. */
  readonly surface: Surface | undefined;
  private readonly shared: Shared;
  private readonly market: string;
  private readonly known = new Map<string, OptionVolatility>();
  private readonly smileAt = memoised((expiry: Day) => this.surface && smileAt(this.surface, expiry));

  constructor(shared: Shared, market: string) {
    this.surface = markingSurfaceOn(shared.data, market, shared.asOf);
    this.shared = shared;
    this.market = market;
  }

  /** On a surface by contract, an option that no smile expires with takes the last smile of its own future. */
  private expiryFor({ price, expiry }: Reading): Day {
    const slices = this.surface?.slices ?? [];
    if (slices.some((slice) => slice.expiry === expiry)) return expiry;
    return slices.filter(({ future }) => future === price.month).at(-1)?.expiry ?? expiry;
  }

  /** Options share a factor wherever nothing could move their volatilities apart. */
  factorFor(reading: Reading, isMark: boolean): OptionVolatility {
    const { shared, market, surface } = this;
    const { price, strike = 0 } = reading;
    const expiry = this.expiryFor(reading);
    const hasSmiles = shared.data.surfaces.has(market) && strike > 0 && price.value > 0;
    const struck = hasSmiles ? { strike, delivery: price.delivery } : undefined;
    const key = [expiry, isMark, struck?.strike, struck?.delivery].join();
    let factor = this.known.get(key);
    if (!factor) {
      const smile = this.smileAt(expiry);
      factor = shared.add({
        kind: 'volatility',
        market,
        expiry,
        struck,
        smile,
        isMark,
        slot: shared.nextSlot,
        value: 1,
      });
      this.known.set(key, factor);
      if (isMark && surface && surface.day < shared.asOf) {
        shared.notify(notice('stale-surface', { market, asOf: toIso(shared.asOf), used: toIso(surface.day) }));
      }
    }
    return factor;
  }
}
