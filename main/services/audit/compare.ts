import type { Comparison, Difference } from '../../../shared/domain/audit/findings.ts';
import { toIso } from '../../../shared/domain/dates.ts';
import { Failure } from '../../../shared/domain/errors.ts';
import { describePosition } from '../../../shared/domain/portfolios/describe.ts';
import { positionKeys, type Position } from '../../../shared/domain/positions.ts';
import { curveKey } from '../../../shared/domain/rates.ts';
import { describeLimit } from '../../../shared/domain/risk/limits.ts';
import type { RiskInputs } from '../../../shared/domain/risk/run.ts';
import { describeStress } from '../../../shared/domain/risk/stress.ts';
import { termLabel } from '../../../shared/domain/surfaces.ts';
import { describeNotice } from '../../../shared/views/notices/index.ts';
import type { SurfaceHistory } from '../../quant/market/surfaces/surface.ts';
import type { Db } from '../../store/database.ts';
import { storedRun } from '../runs/load.ts';
import { recordedDataOf, type RecordedData } from '../runs/snapshot.ts';
import { inArea, pairFigures, valueFindings, type Finding } from './differences.ts';
import { loadAnyRun } from './kinds.ts';
import { priceFindings } from './price-findings.ts';

/** Positions are matched by their terms, since their order and numbering mean nothing. */
function* positionFindings(first: readonly Position[], second: readonly Position[]): Generator<Finding> {
  const byTerms = (positions: readonly Position[]): Map<string, Position | undefined> =>
    new Map(positionKeys(positions).map((key, i) => [key, positions[i]]));
  const [inFirst, inSecond] = [byTerms(first), byTerms(second)];
  for (const [key, held] of new Map([...inFirst, ...inSecond])) {
    if (!held) continue;
    const item = describePosition(held) + (held.tradePrice === undefined ? '' : ` at ${held.tradePrice}`);
    const [was, is] = [inFirst.get(key), inSecond.get(key)];
    if (was && is) yield* valueFindings(was, is, 0, [item]);
    else yield { item, first: was ? 'held' : null, second: is ? 'held' : null };
  }
}

/** Lists go by name, so that adding one limit does not make every later one differ. */
function settingsOf(inputs: Partial<RiskInputs>): object {
  const { settings, limits = [], stressTests = [], dataNotices, olderFlags, previousPositions } = inputs;
  return {
    ...settings,
    portfolio: inputs.portfolio?.name,
    'as-of date': inputs.asOf,
    limit: Object.fromEntries(limits.map((limit) => [describeLimit(limit), limit.amount])),
    'settings for limits': limits.length > 0 ? inputs.limitSettings : null,
    stressTest: Object.fromEntries(stressTests.map((test) => [test.name, describeStress(test)])),
    dataWarnings: dataNotices?.map(describeNotice),
    'open flags before the window': olderFlags?.length,
    'positions the day before': previousPositions?.length,
  };
}

/** A risk run has every kind of input; the other kinds have some of them. */
function inputDifferences(first: Partial<RiskInputs>, second: Partial<RiskInputs>): Difference[] {
  return [
    ...inArea('Settings', valueFindings(settingsOf(first), settingsOf(second))),
    ...inArea('Positions', positionFindings(first.positions ?? [], second.positions ?? [])),
  ];
}

const smilesOf = (history?: SurfaceHistory): object =>
  Object.fromEntries(
    (history?.smiles ?? []).map(({ day, term, values }) => [`${termLabel(term)} on ${toIso(day)}`, values.join(', ')]),
  );

function dataDifferences(first: RecordedData, second: RecordedData): Difference[] {
  const markets = [...new Set([...first.histories.keys(), ...second.histories.keys()])];
  const common = markets.filter((id) => first.histories.has(id) && second.histories.has(id));
  const views = {
    Specification: (data: RecordedData) => Object.fromEntries(common.map((id) => [id, data.histories.get(id)?.market])),
    Volatilities: ({ surfaces }: RecordedData) =>
      Object.fromEntries(
        [...surfaces].flatMap(([id, { own, proxy }]) => [
          [id, smilesOf(own)],
          [`${id} proxy`, smilesOf(proxy)],
        ]),
      ) as object,
    Rates: ({ rates, currency }: RecordedData) => ({
      'reporting currency': currency,
      flat: rates.flat,
      exchange: rates.exchange,
      zeroCurves: Object.fromEntries(
        rates.zeroCurves.map((curve) => [curveKey(curve), { years: curve.years, rates: curve.rates }]),
      ),
      ...Object.fromEntries(
        (rates.exchangeHistories ?? []).map(({ from, to, quotes }) => [
          `${from}/${to}`,
          Object.fromEntries(quotes.map(([day, rate]) => [toIso(day), rate])),
        ]),
      ),
    }),
    Calibrations: (data: RecordedData) => ({
      used: data.calibrationIds.map(String),
      extending: Object.fromEntries(data.extensions),
    }),
  };
  return [
    ...markets.flatMap((id) => inArea('Prices', priceFindings(id, first.histories.get(id), second.histories.get(id)))),
    ...(['Volatilities', 'Specification', 'Rates', 'Calibrations'] as const).flatMap((area) =>
      inArea(area, valueFindings(views[area](first), views[area](second))),
    ),
  ];
}

export function compareRuns(db: Db, firstId: number, secondId: number): Comparison {
  const [first, second] = [storedRun(db, firstId).header, storedRun(db, secondId).header];
  if (first.kind !== second.kind) {
    throw new Failure(
      'invalid-input',
      `Run ${firstId} is a ${first.kind} run and run ${secondId} a ${second.kind} run.`,
      'Compare two of one kind.',
    );
  }
  const differences = [
    ...inArea('Program', valueFindings(first.programVersion, second.programVersion, 0, ['version'])),
    ...inputDifferences(loadAnyRun(db, firstId).inputs, loadAnyRun(db, secondId).inputs),
    ...(first.fingerprint === second.fingerprint
      ? []
      : dataDifferences(recordedDataOf(db, firstId), recordedDataOf(db, secondId))),
  ];
  return { first, second, figures: pairFigures(first.figures, second.figures), differences };
}
