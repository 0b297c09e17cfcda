import { z } from 'zod';
import { isoDate } from '../domain/dates.ts';
import { calibrationSettings, type ModelListing, type SavedCalibration } from '../domain/models/calibration.ts';
import type { DayFit, Diagnostics } from '../domain/models/diagnostics.ts';
import { recordId } from '../domain/references.ts';
import { byId, command, job, nothing, query } from './method.ts';

const market = z.string().trim().min(1).max(40);

export const modelsContract = {
  'models.catalogue': query(nothing).returns<ModelListing[]>(),

  /** One model to a job, so that several run side by side. `rate` stands in for the workspace's interest rates. */
  'models.calibrate': job(
    'Calibration',
    z.object({ market, settings: calibrationSettings.prefault({}), rate: z.number().min(-1).max(1).optional() }),
  ).returns<SavedCalibration>(),

  /** The newest first. */
  'models.list': query(z.object({ market: market.optional() })).returns<SavedCalibration[]>(),
  'models.get': query(byId).returns<SavedCalibration>(),
  'models.diagnostics': query(byId).returns<Diagnostics>(),
  /** On the last fitted date, unless another is given. */
  'models.day': query(byId.extend({ date: isoDate.optional() })).returns<DayFit>(),

  /** For each market that has one, the calibration that prices deliveries past its last contract. */
  'models.extensions': query(nothing).returns<{ market: string; id: number }[]>(),
  /** Null leaves the market with none. */
  'models.extendWith': command(z.object({ market, id: recordId.nullable() })).returns<null>(),
};
