import { cache } from '../../../shared/domain/cache.ts';
import type { Specification } from '../../../shared/domain/specifications.ts';
import type { Catalogue } from './entry.ts';

/** What a symbol's root stands for. */
export interface Product {
  readonly market: Specification;
  /** The units in a contract that is smaller than the market's own. */
  readonly size?: number;
  /** For the root of an option. */
  readonly exercise?: 'american' | 'european';
  readonly cash?: boolean;
}

/** Mini and micro futures, which settle at the full contract's price, and so can stand on its prices while they have none. */
const SMALL_CONTRACTS = new Map<string, readonly [market: string, size: number]>(
  Object.entries({
    QM: ['CL', 500],
    MCL: ['CL', 100],
    QG: ['NG', 2500],
    MNG: ['NG', 1000],
    QO: ['GC', 50],
    MGC: ['GC', 10],
    QC: ['HG', 12_500],
    MHG: ['HG', 2500],
    XC: ['ZC', 1000],
    XW: ['ZW', 1000],
    XK: ['ZS', 1000],
  } as const),
);

/** Futures on equity indices, interest rates, currencies and coins. */
const FINANCIAL =
  /^(?:M?(?:ES|NQ|YM)|RTY|M2K|EMD|NKD|VXM?|Z[BNFTQ]|UB|TN|SR[13]|M?6[ABCEJMNS]|DX|BTC|MBT|ETH|MET|FDAX|FDXM|FESX|FGB[LMSX])$/;

const products = cache<Product | undefined>();

/** By a market's id or name, or an exchange's root: `CL`, `/CL`, `Crude oil futures`, `MCL`, `LO`. */
export function productCalled(name: string, catalogue: Catalogue): Product | undefined {
  return products(catalogue, [], () => findProduct(name, catalogue), name);
}

function findProduct(name: string, catalogue: Catalogue): Product | undefined {
  const root = name.replace(/^[/@]|\s+(?:futures?|options?)$/gi, '').toUpperCase();
  const own = catalogue.market(name) ?? catalogue.market(root);
  const [id, size] = SMALL_CONTRACTS.get(root) ?? [];
  const full = id === undefined ? undefined : catalogue.market(id);
  const isPriced = (market: Specification): boolean => catalogue.priceLevel(market.id) !== undefined;
  if (full && (!own || (isPriced(full) && !isPriced(own)))) return { market: full, size };
  return own ? { market: own } : catalogue.option(root);
}

export function isFinancial(root: string, catalogue: Catalogue): boolean {
  return FINANCIAL.test(root.replace(/^[/@]/, '').toUpperCase()) && !productCalled(root, catalogue);
}
