import type { IsoDate } from '../../../shared/domain/dates.ts';
import { Failure } from '../../../shared/domain/errors.ts';
import { marketsOf, type Position } from '../../../shared/domain/positions.ts';
import { valuePositions } from '../../quant/pricing/valuation.ts';
import type { Db } from '../../store/database.ts';
import { quotedMarkets } from '../../store/quotes.ts';
import { marketDataFor } from '../portfolios/market-data.ts';

/** The markets that set the as-of date when positions may be left out: those that have prices, if any do. */
export function pricedMarkets(db: Db, markets: readonly string[]): readonly string[] {
  const quoted = quotedMarkets(db).map(({ id }) => id);
  const priced = markets.filter((id) => quoted.includes(id));
  return priced.length > 0 ? priced : markets;
}

/** The positions that can be priced on a day, and why each of the others cannot. */
export function withoutUnpriced(
  db: Db,
  all: readonly Position[],
  asOf: IsoDate,
): { positions: Position[]; unpriced: string[] } {
  const markets = pricedMarkets(db, marketsOf(all));
  const lacking = (held: Position): string | undefined => marketsOf([held]).find((id) => !markets.includes(id));
  const quoted = all.filter((held) => lacking(held) === undefined);
  const { data, asOf: day } = marketDataFor({ db }, quoted, asOf);
  const problems = valuePositions(quoted, data, day).positions.map(({ problem }) => problem);
  const positions = quoted.filter((_, i) => !problems[i]);
  const unpriced = [
    ...all.flatMap((held) => lacking(held) ?? []).map((id) => `${id} has no prices.`),
    ...problems.flatMap((problem) => problem?.message ?? []),
  ];
  if (positions.length === 0) throw new Failure('insufficient-data', `No position can be priced. ${unpriced[0] ?? ''}`);
  return { positions, unpriced };
}
