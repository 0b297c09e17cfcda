import type { CurrentRisk, RiskRequest } from '../../../shared/contract/risk.ts';
import { toDay, type IsoDate } from '../../../shared/domain/dates.ts';
import { MOST_POSITIONS_SAVED, shownInputs, type RiskView, type ShownRun } from '../../../shared/domain/risk/run.ts';
import { describeSettings } from '../../../shared/domain/risk/settings.ts';
import { PROGRAM_VERSION } from '../../../shared/domain/version.ts';
import { acceptedFlags } from '../../store/accepted-flags.ts';
import { hashOf } from '../../store/blobs.ts';
import { consistently, type Db } from '../../store/database.ts';
import { ledgerRevision } from '../../store/ledger-entries.ts';
import { findMarket } from '../../store/markets.ts';
import { officialRuns } from '../../store/official-days.ts';
import { positionsHash } from '../../store/portfolios.ts';
import { readRiskSettings } from '../../store/risk-controls.ts';
import { listRuns, runIdInState } from '../../store/runs.ts';
import { ledgerMarkets } from '../ledger/markets.ts';
import { marketDataState } from '../market-data.ts';
import { summaryOf } from '../portfolios/catalogue.ts';
import { loadRun, storedRun } from '../runs/load.ts';
import { riskRun } from './run-kind.ts';
import { controlsOf } from './setup.ts';

export function viewOf({ inputs, ...run }: ShownRun): RiskView {
  const { settings, limitSettings, positions } = inputs;
  return { ...run, settings, limitSettings, hasMorePositions: positions.length > MOST_POSITIONS_SAVED };
}

export const shownRun = (db: Db, id: number): ShownRun => loadRun(db, { ...riskRun, inputs: shownInputs }, id);
export const savedRisk = (db: Db, id: number): RiskView => viewOf(shownRun(db, id));

/**
 * A name for all that a run would read. Working it out reads no price, so a screen learns at once whether its figures
 * are current, however long the histories.
 */
export function stateOf(db: Db, request: RiskRequest): string {
  const { portfolioId } = request;
  const controls = controlsOf(db, request);
  const official = officialRuns(db, portfolioId).filter(({ asOf }) => asOf < controls.asOf);
  const before = official.at(-1)?.runId;
  // The positions of the day before may be in other markets.
  const earlier = before === undefined ? [] : storedRun(db, before).header.markets;
  const named = new Set([...ledgerMarkets(db, summaryOf(db, portfolioId), toDay(controls.asOf)), ...earlier]);
  const markets = [...named].filter((id) => findMarket(db, id));
  const accepted = markets.map((id) => [...acceptedFlags(db, id)]);
  const record = [ledgerRevision(db, portfolioId), official[0]?.asOf, before];
  const held = [positionsHash(db, portfolioId), record, request.skipUnpriced];
  return hashOf(JSON.stringify([PROGRAM_VERSION, controls, held, marketDataState(db, markets), accepted]));
}

export function currentRisk(db: Db, request: RiskRequest): CurrentRisk {
  const state = consistently(db, () => stateOf(db, request));
  const id = runIdInState(db, state);
  return id === undefined ? { missing: state } : { run: savedRisk(db, id) };
}

/** The newest run of `asOf`, or else of the latest date, that has the scheme, level and horizon of the saved settings. */
export function latestRisk(db: Db, portfolioId: number, asOf?: IsoDate): RiskView | null {
  const title = describeSettings(readRiskSettings(db, portfolioId));
  const [latest] = listRuns(db, { kind: 'risk', portfolioId })
    .filter((run) => run.title === title && run.asOf === (asOf ?? run.asOf))
    .sort((a, b) => toDay(b.asOf) - toDay(a.asOf));
  return latest ? savedRisk(db, latest.id) : null;
}
