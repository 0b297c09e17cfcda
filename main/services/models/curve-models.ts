import { z } from 'zod';
import { Failure } from '../../../shared/domain/errors.ts';
import { canExtend } from '../../../shared/domain/models/calibration.ts';
import type { CurveModel } from '../../quant/market/curve-model.ts';
import { curveModel } from '../../quant/models/curve-model.ts';
import { transaction, type Db } from '../../store/database.ts';
import { setting } from '../../store/settings.ts';
import { loadRun } from '../runs/load.ts';
import { calibrationRun } from './run-kind.ts';

const extensions = setting('curve-extensions', z.array(z.tuple([z.string(), z.number()])), []);

export function curveModelOf(db: Db, calibrationId: number): CurveModel {
  return curveModel(loadRun(db, calibrationRun, calibrationId).result, `calibration ${calibrationId}`);
}

/** For each market that has one, the calibration that prices deliveries past its last contract. */
export function extensionsOf(db: Db): Map<string, number> {
  return new Map(extensions.read(db));
}

function checkExtends(db: Db, market: string, id: number): void {
  const { result } = loadRun(db, calibrationRun, id);
  if (result.market.id !== market) {
    throw new Failure(
      'invalid-input',
      `Calibration ${id} was fitted to ${result.market.id}, not ${market}.`,
      `Choose a calibration of ${market}.`,
    );
  }
  if (!canExtend(result)) {
    throw new Failure(
      'invalid-input',
      `${result.modelName} is a polynomial in maturity, which runs away past the last contract.`,
      'Extend the curve with a log model, such as Schwartz–Smith.',
    );
  }
}

export function chooseExtension(db: Db, market: string, id: number | null): void {
  if (id !== null) checkExtends(db, market, id);
  transaction(db, () => {
    const others = extensions.read(db).filter(([other]) => other !== market);
    extensions.write(db, id === null ? others : [...others, [market, id]]);
  });
}
