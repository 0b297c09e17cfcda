import { attemptOr, outcomeOf } from '../../../shared/domain/attempt.ts';
import { bookTree, isWithin } from '../../../shared/domain/books.ts';
import { toIso, type Day, type IsoDate } from '../../../shared/domain/dates.ts';
import { Failure, required, type Problem } from '../../../shared/domain/errors.ts';
import type {
  PortfolioSummary,
  PositionFilter,
  StoredPosition,
  ValuedPortfolio,
} from '../../../shared/domain/portfolios/portfolio.ts';
import { blankValue, type PnlGrid, type Valuation } from '../../../shared/domain/portfolios/valuation.ts';
import { marketsOf, type Position } from '../../../shared/domain/positions.ts';
import { pricePortfolio } from '../../quant/pricing/price-portfolio.ts';
import { valuePositions } from '../../quant/pricing/valuation.ts';
import { pnlGrid } from '../../quant/risk/stress/grid.ts';
import { consistently, type Db } from '../../store/database.ts';
import { listStatements } from '../../store/ledger-entries.ts';
import { findMarket } from '../../store/markets.ts';
import { readPositions } from '../../store/portfolios.ts';
import { quotedMarkets } from '../../store/quotes.ts';
import { datingMarkets, heldPortfolio } from '../ledger/holdings.ts';
import { ledgerCurrency, statementOn } from '../ledger/markets.ts';
import { heldOn } from '../ledger/open.ts';
import { pricedMarkets } from '../risk/unpriced.ts';
import { summaryOf } from './catalogue.ts';
import { marketDataFor, marketDataOn, valuationDayOf } from './market-data.ts';

export interface ValueRequest extends PositionFilter {
  readonly id: number;
  readonly asOf?: IsoDate;
  readonly rate?: number;
  readonly currency?: string;
}

/** A market that has no prices yet leaves the positions in the others to be valued. */
function valuationOf(db: Db, positions: readonly Position[], request: ValueRequest): Valuation {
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
  const { data, asOf } = marketDataFor(
    { db },
    priced.length > 0 ? priced : positions,
    request.asOf,
    request.rate,
    request.currency,
  );
  const valuation = valuePositions(priced, data, asOf);
  let next = 0;
  const values = problems.map((problem) =>
    problem ? blankValue('unpriced', problem) : required(valuation.positions[next++]),
  );
  return { ...valuation, positions: values };
}

const distinct = (labels: readonly string[]): string[] => [...new Set(labels)].sort((a, b) => a.localeCompare(b));

/** The stored rows, which can be edited, unless the ledger holds others on that day. Those have no ids of their own. */
function rowsOn(
  db: Db,
  portfolio: PortfolioSummary,
  asOf?: IsoDate,
): { rows: StoredPosition[]; values: Position[]; day?: Day; isEditable: boolean } {
  const stored = readPositions(db, portfolio.id);
  const asStored = { rows: stored, values: stored.map((row) => row.position), isEditable: true };
  if (!portfolio.ledger) return asStored;
  const day = attemptOr(
    () => valuationDayOf(db, pricedMarkets(db, datingMarkets(db, portfolio, asOf)), asOf),
    () => undefined,
  );
  const values = day === undefined ? [...heldPortfolio(db, portfolio.id, asOf).positions] : heldOn(db, portfolio, day);
  const files = listStatements(db, portfolio.id);
  const isLatest = files.length > 0 && statementOn(files, day === undefined ? asOf : toIso(day)) === files.at(-1);
  if (isLatest && values.length === stored.length) return { ...asStored, values, day };
  return { rows: values.map((position, index) => ({ id: -1 - index, position })), values, day, isEditable: false };
}

const filterOf =
  ({ book, tag }: PositionFilter) =>
  (held: Position): boolean =>
    (!book || isWithin(held.book, book)) && (!tag || held.tags.includes(tag));

export function gridOf(db: Db, request: ValueRequest, market: string | undefined): PnlGrid {
  return consistently(db, () => {
    const portfolio = summaryOf(db, request.id, request.currency);
    const { values, day } = rowsOn(db, portfolio, request.asOf);
    const asked = { ...request, currency: portfolio.currency, asOf: day === undefined ? request.asOf : toIso(day) };
    const held = values.filter(filterOf(request));
    const valuation = valuationOf(db, held, asked);
    const priced = held.filter((_, i) => !valuation.positions[i]?.problem);
    const { data, asOf } = marketDataFor({ db }, priced, valuation.asOf, request.rate, valuation.currency);
    if (market !== undefined && !data.histories.has(market))
      throw new Failure('not-found', `The portfolio holds nothing in ${market}.`);
    return pnlGrid(pricePortfolio(priced, data, asOf), market);
  });
}

export function valuePortfolio(db: Db, asked: ValueRequest): ValuedPortfolio {
  const { id } = asked;
  return consistently(db, () => {
    const portfolio = summaryOf(db, id, asked.currency);
    const request = { ...asked, currency: portfolio.currency };
    const { name } = portfolio;
    const { rows: all, values, day, isEditable } = rowsOn(db, portfolio, request.asOf);
    const passes = filterOf(request);
    const stored = all.filter(({ position }) => passes(position));
    const positions = values.filter(passes);
    return {
      id,
      name,
      books: bookTree(all.map(({ position }) => position.book)),
      tags: distinct(all.flatMap(({ position }) => position.tags)),
      hasLedger: portfolio.ledger !== undefined,
      isEditable,
      stored,
      markets: marketsOf(positions).flatMap((market) => findMarket(db, market) ?? []),
      valuation: outcomeOf(() => {
        if (stored.length === 0 && all.length > 0)
          throw new Failure('not-found', `No position of "${name}" has that book or tag.`);
        if (day === undefined) return valuationOf(db, positions, request);
        if (positions.length > 0) return valuationOf(db, positions, { ...request, asOf: toIso(day) });
        const { data } = marketDataOn(db, { markets: datingMarkets(db, portfolio, toIso(day)), asOf: toIso(day) });
        return { ...valuePositions([], data, day), currency: ledgerCurrency(db, portfolio, day) };
      }),
    };
  });
}
