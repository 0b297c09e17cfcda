import { outcomeOf } from '../../../shared/domain/attempt.ts';
import type { IsoDate } from '../../../shared/domain/dates.ts';
import { Failure, required, type Problem } from '../../../shared/domain/errors.ts';
import type { PositionFilter, ValuedPortfolio } from '../../../shared/domain/portfolios/portfolio.ts';
import { blankValue, type Valuation } from '../../../shared/domain/portfolios/valuation.ts';
import { marketsOf, type Position } from '../../../shared/domain/positions.ts';
import { valuePositions } from '../../quant/pricing/valuation.ts';
import { consistently, type Db } from '../../store/database.ts';
import { findMarket } from '../../store/markets.ts';
import { portfolioNameOf, readPositions } from '../../store/portfolios.ts';
import { quotedMarkets } from '../../store/quotes.ts';
import { marketDataFor } from './market-data.ts';

interface Request extends PositionFilter {
  readonly id: number;
  readonly asOf?: IsoDate;
  readonly rate?: number;
}

/** A market that has no prices yet leaves the positions in the others to be valued. */
function valuationOf(db: Db, positions: readonly Position[], request: Request): Valuation {
  const quoted = new Set(quotedMarkets(db).map((market) => market.id));
  const unquoted = marketsOf(positions).filter((id) => !quoted.has(id));
  const problems = positions.map((held): Problem | undefined => {
    const market = unquoted.length > 0 ? marketsOf([held]).find((id) => unquoted.includes(id)) : undefined;
    if (market === undefined) return undefined;
    return {
      code: 'insufficient-data',
      message: `${market} has no prices in this workspace.`,
      remedy: 'Import its settlements first.',
    };
  });
  const priced = positions.filter((_, i) => !problems[i]);
  const { data, asOf } = marketDataFor({ db }, priced.length > 0 ? priced : positions, request.asOf, request.rate);
  const valuation = valuePositions(priced, data, asOf);
  let next = 0;
  const values = problems.map((problem) =>
    problem ? blankValue('unpriced', problem) : required(valuation.positions[next++]),
  );
  return { ...valuation, positions: values };
}

const distinct = (labels: readonly string[]): string[] => [...new Set(labels)].sort((a, b) => a.localeCompare(b));

export function valuePortfolio(db: Db, request: Request): ValuedPortfolio {
  const { id, book, tag } = request;
  return consistently(db, () => {
    const name = portfolioNameOf(db, id);
    const all = readPositions(db, id);
    const stored = all.filter(
      ({ position }) => (!book || position.book === book) && (!tag || position.tags.includes(tag)),
    );
    const positions = stored.map((row) => row.position);
    return {
      id,
      name,
      books: distinct(all.flatMap(({ position }) => position.book ?? [])),
      tags: distinct(all.flatMap(({ position }) => position.tags)),
      stored,
      markets: marketsOf(positions).flatMap((market) => findMarket(db, market) ?? []),
      valuation: outcomeOf(() => {
        if (stored.length === 0 && all.length > 0)
          throw new Failure('not-found', `No position of "${name}" has that book or tag.`);
        return valuationOf(db, positions, request);
      }),
    };
  });
}
