import { cache, memoised } from '../../../../shared/domain/cache.ts';
import { toIso, type Day } from '../../../../shared/domain/dates.ts';
import { Failure } from '../../../../shared/domain/errors.ts';
import { notice, type Noticed } from '../../../../shared/domain/notices/index.ts';
import { RECALIBRATION_DAYS } from '../../../../shared/domain/schemes.ts';
import { curvesOf, marketsIn, type CurveSection } from '../../factors/factor.ts';
import { replayedAll } from '../../factors/index.ts';
import type { Stepper } from '../../factors/paths.ts';
import type { CurveModel } from '../../market/curve-model.ts';
import { indexOnOrBefore } from '../../market/history.ts';
import { tradingDaysFrom } from '../../market/joint-moves.ts';
import { historyOf } from '../../market/market-data.ts';
import { seededRandom } from '../../numerics/random.ts';
import { ascendingOrder } from '../../numerics/statistics.ts';
import { normalShocks } from './normal-shocks.ts';
import { checkTableSize } from './resampling.ts';
import { curvePaths, type Scheme, type SchemeRequest } from './scheme.ts';
import { windowOf } from './window.ts';

const DAYS_PER_WEEKDAY = 7 / 5;

/** No model has more, and each is kept for every day of every draw. */
const MOST_FACTORS = 5;

interface MarketDraws extends Noticed {
  readonly model: CurveModel;
  /** The change in a delivery's (log) price by a day, in each draw. */
  changeOf(delivery: Day, day: Day): (draw: number) => number;
}

function savedModel({ portfolio, settings }: SchemeRequest, market: string): CurveModel {
  const chosen = [...portfolio.data.calibrations].filter(
    ([id, model]) => settings.calibrations.includes(id) && model.market === market,
  );
  if (chosen.length === 1) return chosen[0]![1];
  throw new Failure(
    'invalid-input',
    `The MODEL scheme needs one saved calibration of ${market}, and ${chosen.length === 0 ? 'none was' : `${chosen.length} were`} chosen.`,
    'Calibrate a model under Models and choose it in the settings, or name it with --calibration.',
  );
}

const refits = cache<CurveModel>();

/** Refits count from the first day of the history, so that a forecast does not depend on where a backtest began. */
function refittedModel(request: SchemeRequest, saved: CurveModel): CurveModel {
  const { portfolio, settings, progress } = request;
  const history = historyOf(portfolio.data, saved.market);
  const index = indexOnOrBefore(history, portfolio.asOf);
  const day = history.days[index - (index % (settings.recalibrateEvery ?? RECALIBRATION_DAYS))]!;
  return refits(
    portfolio.data,
    [saved, day],
    () => saved.refitted(history, portfolio.data.rates, day, progress),
    saved.market,
  );
}

function marketDraws(request: SchemeRequest, market: string, stream: number, horizon: Day): MarketDraws {
  const { portfolio, settings } = request;
  const { asOf } = portfolio;
  const saved = savedModel(request, market);
  const isScheduled = settings.recalibrateEvery !== undefined;
  const model = isScheduled || saved.fittedTo > asOf ? refittedModel(request, saved) : saved;
  // Models step in calendar time, in which Friday is three days from Monday, but no trading day is riskier for that.
  const scale = Math.sqrt((DAYS_PER_WEEKDAY * settings.horizon) / (horizon - asOf));
  const { draws, seed } = settings;
  checkTableSize(draws, (horizon - asOf) * MOST_FACTORS);
  const random = seededRandom(seed, asOf + stream * 2 ** 20);
  const changes = model.drawChanges(historyOf(portfolio.data, market), { asOf, horizon, draws, random });
  const refit = { model: saved.name, asOf: toIso(asOf), fittedTo: toIso(model.fittedTo) };
  return {
    model,
    notices: model === saved || isScheduled ? [] : [notice('refitted', refit)],
    changeOf(delivery, day) {
      const changeIn = changes(delivery, day);
      return (draw) => scale * changeIn(draw);
    },
  };
}

/**
 * Each model knows one market. Their draws are paired by rank (Iman and Conover), so that the prices to which the portfolio
 * is most exposed move together as they did over the window. Gives each market's draw in each scenario.
 */
function pairedDraws(request: SchemeRequest, draws: readonly MarketDraws[], horizon: Day): Int32Array[] {
  const { portfolio, settings } = request;
  const anchors = curvesOf(portfolio).map(({ first, end, factors }) => {
    const largest = ascendingOrder(portfolio.deltas.slice(first, end).map((delta) => -Math.abs(delta)))[0]!;
    return { factor: first + largest, delivery: factors[largest]!.delivery };
  });
  const { markets, moves } = windowOf(portfolio.data, portfolio, { size: settings.window });
  const replayed = replayedAll(portfolio, { data: portfolio.data, markets, moves });
  const pastChanges = anchors.map(({ factor }) =>
    Float64Array.from(replayed, (values) => values[factor]! - portfolio.today[factor]!),
  );
  const joint = normalShocks(
    pastChanges,
    anchors.map(() => 0),
    request,
  );
  return anchors.map(({ delivery }, market) => {
    const changeOf = draws[market]!.changeOf(delivery, horizon);
    const byChange = ascendingOrder(Float64Array.from({ length: settings.draws }, (_, draw) => changeOf(draw)));
    const paired = new Int32Array(settings.draws);
    ascendingOrder(joint.of(market)).forEach((scenario, rank) => {
      paired[scenario] = byChange[rank]!;
    });
    return paired;
  });
}

function stepperOf(curve: CurveSection, draws: MarketDraws, days: readonly Day[], pairing?: Int32Array): Stepper {
  const { first, today, factors } = curve;
  const changesBy = memoised((step: number) => factors.map(({ delivery }) => draws.changeOf(delivery, days[step]!)));
  const isLog = draws.model.link === 'log';
  return (prices, width) => (scenario, _from, to) => {
    changesBy(to).forEach((changeIn, i) => {
      for (let path = 0; path < width; path++) {
        const change = changeIn(pairing?.[scenario + path] ?? scenario + path);
        prices[(first + i) * width + path] = today[i]! + (isLog ? Math.abs(today[i]!) * Math.expm1(change) : change);
      }
    });
  };
}

/** Draws of each market's calibrated model, from its factors today, added to market prices. */
export const calibratedScheme: Scheme = (request) => {
  const { portfolio, settings } = request;
  const markets = marketsIn(portfolio);
  const days = tradingDaysFrom(portfolio.data, markets, portfolio.asOf, settings.horizon);
  const draws = markets.map((market, stream) => marketDraws(request, market, stream, days.at(-1)!));
  const pairings = markets.length > 1 ? pairedDraws(request, draws, days.at(-1)!) : undefined;
  const notices = draws.flatMap((market) => market.notices);
  if (pairings) notices.push(notice('separate-models', {}));
  if (curvesOf(portfolio).some(({ today }, i) => draws[i]!.model.link === 'log' && today.some((price) => price <= 0))) {
    notices.push(notice('no-log-prices', {}));
  }
  const steps = { count: settings.draws, days };
  return {
    ...steps,
    sources: undefined,
    span: { from: Math.min(...draws.map(({ model }) => model.fittedFrom)), to: portfolio.asOf },
    notices,
    pathsOf: curvePaths(markets, steps, (curve, market) => stepperOf(curve, draws[market]!, days, pairings?.[market])),
  };
};
