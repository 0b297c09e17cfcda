import { toIso } from '../../../shared/domain/dates.ts';
import { required } from '../../../shared/domain/errors.ts';
import { marketSpec, priceUnit } from '../../../shared/domain/market.ts';
import { notice } from '../../../shared/domain/notices/index.ts';
import { leaseOf, type ProjectRequest, type ProjectValuation } from '../../../shared/domain/pricer/project.ts';
import { oldImplied } from '../../quant/market/curve-model.ts';
import { historyOf } from '../../quant/market/market-data.ts';
import { ratesIn, yieldCurveOn } from '../../quant/market/rates.ts';
import { curveModel } from '../../quant/models/curve-model.ts';
import { isHundredfoldOff } from '../../quant/pricing/off-market.ts';
import { valueProject } from '../../quant/pricing/real-options/index.ts';
import { projectMarket } from '../../quant/pricing/real-options/project-market.ts';
import type { Context } from '../context.ts';
import { calibrationRun } from '../models/run-kind.ts';
import { marketDataOn } from '../portfolios/market-data.ts';
import { loadRun } from '../runs/load.ts';

export function projectValuation(request: ProjectRequest, { db, progress }: Context): ProjectValuation {
  const { project, simulation } = request;
  const { result: calibration } = loadRun(db, calibrationRun, request.calibration);
  const model = curveModel(calibration, `calibration ${request.calibration}`);
  const { data, asOf } = marketDataOn(db, { markets: [model.market], asOf: request.asOf, rate: request.rate });
  const history = historyOf(data, model.market);
  const rates = yieldCurveOn(ratesIn(data.rates, history.market.currency), asOf);
  const values = valueProject(project, projectMarket(calibration, model, history, asOf, rates), simulation, progress);
  const rate = rates(project.production.length);
  const doubts = calibration.notices.filter(({ code }) =>
    ['no-maximum', 'unidentified', 'loose-long-price'].includes(code),
  );
  return {
    ...values,
    market: marketSpec.parse(history.market),
    asOf: toIso(asOf),
    model: model.name,
    project: { ...project, leaseYears: leaseOf(project) },
    rate,
    quotedTo: toIso(required(history.expiries.at(-1))),
    simulation,
    notices: [
      ...oldImplied(model, asOf),
      model.fittedTo > asOf && notice('later-volatilities', { model: model.name, fittedTo: calibration.to }),
      rate === 0 && request.rate === undefined && notice('undiscounted-project', {}),
      doubts.length > 0 && notice('loose-calibration', { model: model.name }),
      isHundredfoldOff(project.unitCost, values.spot) &&
        project.unitCost > 0 &&
        notice('far-unit-cost', { cost: project.unitCost, unit: priceUnit(history.market) }),
    ].filter((found) => found !== false),
  };
}
