import { riskContract } from '../../../shared/contract/risk.ts';
import { futureOf } from '../../../shared/domain/risk/analyses.ts';
import { describeNotice } from '../../../shared/views/notices/index.ts';
import { compareSchemes } from '../../quant/risk/compare.ts';
import { worstEpisodes } from '../../quant/risk/stress/episodes.ts';
import { findHedge, tryTrades } from '../../quant/risk/what-if.ts';
import * as store from '../../store/risk-controls.ts';
import { implement } from '../context.ts';
import { analyse } from './analyses.ts';
import { setCheckedLimit, withMarketId } from './controls.ts';
import { everyPosition, openScenario, openStress } from './drill-down.ts';
import { runRisk } from './run-risk.ts';
import { currentRisk, latestRisk, savedRisk, viewOf } from './saved.ts';

export const feature = implement(riskContract, {
  'risk.run': (request, context) => viewOf(runRisk(context, request)),
  'risk.current': (request, { db }) => currentRisk(db, request),
  'risk.latest': ({ portfolioId, asOf }, { db }) => latestRisk(db, portfolioId, asOf),
  'risk.get': ({ id }, { db }) => savedRisk(db, id),
  'risk.scenario': ({ id, scenario }, context) => openScenario(context, id, scenario),
  'risk.stressDetail': ({ id, name }, context) => openStress(context, id, name),
  'risk.positions': ({ id }, context) => everyPosition(context, id),

  'risk.compare': (request, { db, progress }) =>
    analyse(db, request, [], (portfolio, { settings }) => ({
      level: settings.level,
      schemes: compareSchemes(portfolio, settings, progress).map((figures) => ({
        ...figures,
        notes: figures.notices.map((one) => (one.code === 'scheme-failed' ? one.reason : describeNotice(one))),
      })),
    })),
  'risk.whatIf'({ trades: named, ...request }, { db, progress }) {
    const trades = named.map((trade) => withMarketId(db, trade));
    return analyse(db, request, trades, (portfolio, setup) => tryTrades(portfolio, trades, setup, progress));
  },
  'risk.hedge'({ contracts: named, wholeLots, ...request }, { db, progress }) {
    const contracts = named.map((contract) => withMarketId(db, contract));
    const futures = contracts.map((contract) => futureOf(contract, 1));
    return analyse(db, request, futures, (portfolio, setup) =>
      findHedge(portfolio, contracts, wholeLots, setup, progress),
    );
  },
  'risk.episodes': ({ days, count, ...request }, { db, progress }) =>
    analyse(db, request, [], (portfolio) => ({ episodes: worstEpisodes(portfolio, days, count, progress) })),

  'risk.settings': ({ portfolioId }, { db }) => store.readRiskSettings(db, portfolioId),
  'risk.saveSettings'({ portfolioId, settings }, { db }) {
    store.saveRiskSettings(db, portfolioId, settings);
    return settings;
  },

  'stress.list': (_, { db }) => store.listStressTests(db),
  'stress.save': ({ id, test }, { db }) => store.saveStressTest(db, withMarketId(db, test), id),
  'stress.delete'({ id }, { db }) {
    store.deleteStressTest(db, id);
    return null;
  },

  'limits.list': ({ portfolioId }, { db }) => store.listLimits(db, portfolioId),
  'limits.set': ({ portfolioId, limit }, { db }) => setCheckedLimit(db, portfolioId, limit),
  'limits.delete'({ id }, { db }) {
    store.deleteLimit(db, id);
    return null;
  },
});
