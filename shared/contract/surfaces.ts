import { z } from 'zod';
import { isoDate } from '../domain/dates.ts';
import { SURFACE_FLAG_ACTIONS } from '../domain/surfaces.ts';
import type { SurfaceFlag, SurfaceView, VolatilityHistory } from '../domain/surfaces.ts';
import { command, query } from './method.ts';

const name = z.string().min(1).max(80);
const ofMarket = z.object({ market: name });

export const surfacesContract = {
  'surfaces.read': query(ofMarket.extend({ date: isoDate.optional() })).returns<SurfaceView>(),
  'surfaces.history': query(
    ofMarket.extend({ tenorDays: z.number().int().min(1).max(3660) }),
  ).returns<VolatilityHistory>(),
  'surfaces.flags': query(ofMarket).returns<SurfaceFlag[]>(),
  'surfaces.resolve': command(
    ofMarket.extend({ flags: z.array(name).min(1), action: z.enum(SURFACE_FLAG_ACTIONS) }),
  ).returns<null>(),
  'surfaces.setProxy': command(ofMarket.extend({ proxy: name.nullable() })).returns<null>(),
};
