import { modelsContract } from '../../../shared/contract/models.ts';
import { modelCalled, MODELS } from '../../quant/models/registry.ts';
import { readMarket } from '../../store/markets.ts';
import { listRuns } from '../../store/runs.ts';
import { implement } from '../context.ts';
import { loadMarketData } from '../market-data.ts';
import { loadRun } from '../runs/load.ts';
import { performRun } from '../runs/perform.ts';
import { chooseExtension, extensionsOf } from './curve-models.ts';
import { dayFitOf, diagnosticsOf } from './diagnostics.ts';
import { calibrationRun } from './run-kind.ts';

export const feature = implement(modelsContract, {
  'models.catalogue': () => MODELS.map(({ id, name, summary, method, link }) => ({ id, name, summary, method, link })),

  'models.calibrate'({ market: name, settings, rate }, context) {
    const model = modelCalled(settings.model);
    const market = readMarket(context.db, name).id;
    const data = loadMarketData(context.db, { markets: [market], rate, extended: false });
    // Several calibrations run at once, so each names its model in the list of jobs.
    const progress: typeof context.progress = (fraction) => context.progress(fraction, `${model.name} on ${market}`);
    return performRun(
      { ...context, progress },
      calibrationRun,
      { market, settings: { ...settings, model: model.id } },
      data,
    );
  },

  'models.list'({ market }, { db }) {
    const wanted = market === undefined ? undefined : readMarket(db, market).id;
    return listRuns(db, { kind: 'calibration' })
      .filter(({ subject }) => wanted === undefined || subject === wanted)
      .map(({ id }) => loadRun(db, calibrationRun, id));
  },

  'models.get': ({ id }, { db }) => loadRun(db, calibrationRun, id),
  'models.diagnostics': ({ id }, { db }) => diagnosticsOf(db, id),
  'models.day': ({ id, date }, { db }) => dayFitOf(db, id, date),

  'models.extensions': (_, { db }) => [...extensionsOf(db)].map(([market, id]) => ({ market, id })),
  'models.extendWith'({ market, id }, { db }) {
    chooseExtension(db, readMarket(db, market).id, id);
    return null;
  },
});
