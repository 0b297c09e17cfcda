import { addWeekdays, toIso, type Day } from '../../../../shared/domain/dates.ts';
import { Failure } from '../../../../shared/domain/errors.ts';
import { RECALIBRATION_DAYS } from '../../../../shared/domain/schemes.ts';
import type { CurveModel } from '../../market/curve-model.ts';
import { indexOnOrBefore } from '../../market/history.ts';
import { historyOf } from '../../market/market-data.ts';
import { seededRandom } from '../../numerics/random.ts';
import { ascendingOrder } from '../../numerics/statistics.ts';
import { normalShocks } from './normal-shocks.ts';
import { checkTableSize } from './paths.ts';
import { replayedPrices } from './replay.ts';
import { deliveriesOf, nodesByMarket, placeOfMarket, pricesByMarket } from './scheme.ts';
import type { CurveWriter, MarketNodes, PricedNodes, Scheme, SchemeRequest } from './scheme.ts';
import { windowOf } from './window.ts';

const DAYS_PER_WEEKDAY = 7 / 5;

/** One market's model, and its draws for any deliveries. Each draw is the same state whichever are asked for. */
interface MarketDraws {
  readonly model: CurveModel;
  readonly warnings: readonly string[];
  changesOf(deliveries: readonly Day[]): (draw: number, place: number) => number;
}

function savedModel({ past, settings }: SchemeRequest, market: string): [id: number, model: CurveModel] {
  const chosen = [...past.data.calibrations].filter(
    ([id, model]) => settings.calibrations.includes(id) && model.market === market,
  );
  if (chosen.length === 1) return chosen[0]!;
  throw new Failure(
    'invalid-input',
    `The MODEL scheme needs one saved calibration of ${market}, and ${chosen.length === 0 ? 'none was' : `${chosen.length} were`} chosen.`,
    'Calibrate a model under Models and choose it in the settings, or name it with --calibration.',
  );
}

/** Refits count from the first day of the history, so that a forecast does not depend on where a backtest began. */
function refittedModel(request: SchemeRequest, id: number, saved: CurveModel): CurveModel {
  const { past, book, settings, progress } = request;
  const history = historyOf(past.data, saved.market);
  const place = indexOnOrBefore(history, book.asOf);
  const day = history.days[place - (place % (settings.recalibrateEvery ?? RECALIBRATION_DAYS))]!;
  return past.remember(`calibration ${id}`, String(day), () => saved.refitted(history, past.data.rates, day, progress));
}

function marketDraws(request: SchemeRequest, market: string, stream: number, horizon: Day): MarketDraws {
  const { past, book, settings } = request;
  const { asOf } = book;
  const [id, saved] = savedModel(request, market);
  const isScheduled = settings.recalibrateEvery !== undefined;
  const model = isScheduled || saved.fittedTo > asOf ? refittedModel(request, id, saved) : saved;
  // A model steps to each delivery within the horizon. With every day among them, it always takes the same steps.
  const everyDay = Array.from({ length: horizon - asOf }, (_, day) => asOf + day + 1);
  // Models keep calendar time, in which Friday is three days from Monday, but no trading day is riskier for that.
  const scale = Math.sqrt((DAYS_PER_WEEKDAY * settings.horizon) / (horizon - asOf));
  return {
    model,
    warnings:
      model === saved || isScheduled
        ? []
        : [
            `${saved.name} has seen prices after ${toIso(asOf)}, so it was fitted afresh to those up to ${toIso(model.fittedTo)}.`,
          ],
    changesOf(wanted) {
      const deliveries = [...wanted, ...everyDay];
      checkTableSize(settings.draws, deliveries.length + book.nodes.length);
      const random = seededRandom(settings.seed, asOf + stream * 2 ** 20);
      const changes = model.drawChanges(historyOf(past.data, market), {
        asOf,
        horizon,
        deliveries,
        draws: settings.draws,
        random,
      });
      return (draw, place) => scale * changes[draw * deliveries.length + place]!;
    },
  };
}

/**
 * Each model knows one market. Their draws are paired by rank (Iman and Conover), so that the prices to which the book
 * is most exposed move together as they did over the window. Gives each market's draw in each scenario.
 */
function pairedDraws(
  request: SchemeRequest,
  groups: readonly MarketNodes[],
  draws: readonly MarketDraws[],
): Int32Array[] {
  const { past, book, settings } = request;
  const anchors = groups.map(
    ({ first, end }) => first + ascendingOrder(book.deltas.slice(first, end).map((delta) => -Math.abs(delta)))[0]!,
  );
  const { markets, moves } = windowOf(past, book, { size: settings.window });
  const replayed = moves.map((move) => replayedPrices(book, markets, move));
  const pastChanges = anchors.map((node) =>
    Float64Array.from(replayed, (prices) => prices[node]! - book.prices[node]!),
  );
  const joint = normalShocks(
    pastChanges,
    anchors.map(() => 0),
    request,
  );
  return anchors.map((node, market) => {
    const changeOf = draws[market]!.changesOf([book.nodes[node]!.delivery]);
    const byChange = ascendingOrder(Float64Array.from({ length: settings.draws }, (_, draw) => changeOf(draw, 0)));
    const paired = new Int32Array(settings.draws);
    ascendingOrder(joint.of(market)).forEach((scenario, rank) => {
      paired[scenario] = byChange[rank]!;
    });
    return paired;
  });
}

function curveWriter(target: PricedNodes, group: MarketNodes, draws: MarketDraws, pairing?: Int32Array): CurveWriter {
  const changeOf = draws.changesOf(deliveriesOf(target, group));
  const isLog = draws.model.link === 'log';
  return (scenario, prices) => {
    for (let node = group.first; node < group.end; node++) {
      const change = changeOf(pairing?.[scenario] ?? scenario, node - group.first);
      prices[node] = target.prices[node]! + (isLog ? Math.abs(target.prices[node]!) * Math.expm1(change) : change);
    }
  };
}

/** Draws of each market's calibrated model, from its factors today, added to market prices. */
export const calibratedScheme: Scheme = (request) => {
  const { book, settings } = request;
  const day = addWeekdays(book.asOf, settings.horizon);
  const groups = nodesByMarket(book);
  const markets = groups.map(({ market }) => market);
  const draws = markets.map((market, stream) => marketDraws(request, market, stream, day));
  const pairings = markets.length > 1 ? pairedDraws(request, groups, draws) : undefined;
  const warnings = draws.flatMap((market) => market.warnings);
  if (pairings) warnings.push('Each market has its own model, joined to the others by one correlation of its prices.');
  const lacksLog = ({ first, end }: MarketNodes, market: number): boolean =>
    draws[market]!.model.link === 'log' && book.prices.subarray(first, end).some((price) => price <= 0);
  if (groups.some(lacksLog)) {
    warnings.push('A log model has no price at or below zero, so such a price moves in proportion to its size.');
  }
  return {
    count: settings.draws,
    day,
    sources: undefined,
    span: { from: Math.min(...draws.map(({ model }) => model.fittedFrom)), to: book.asOf },
    warnings,
    at: (target) =>
      pricesByMarket(target, (group) => {
        const market = placeOfMarket(markets, group.market);
        return curveWriter(target, group, draws[market]!, pairings?.[market]);
      }),
  };
};
