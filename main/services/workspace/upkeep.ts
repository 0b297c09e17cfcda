import { existsSync, statSync } from 'node:fs';
import { z } from 'zod';
import { command, job, nothing } from '../../../shared/contract/method.ts';
import { Failure } from '../../../shared/domain/errors.ts';
import { backUp, checkIntegrity, dataVersion } from '../../store/maintenance.ts';
import { deleteStartedJob, insertStartedJob } from '../../store/started-jobs.ts';
import { implement } from '../context.ts';

/** A larger workspace is not read through each time it opens; damage in it is reported when it is met. */
const CHECKED_ON_OPENING_BYTES = 64 * 2 ** 20;

/** What hosts ask of a workspace on their own account. These can take a path, so the renderer never reaches them. */
export const upkeepContract = {
  'upkeep.check': command(z.object({ thorough: z.boolean() })).returns<null>(),
  'upkeep.addSample': command(nothing).returns<null>(),
  'upkeep.backUp': job('Backup', z.object({ destination: z.string() })).returns<null>(),
  'upkeep.dataVersion': command(nothing).returns<number>(),
  'upkeep.jobStarted': command(z.object({ id: z.string(), title: z.string() })).returns<null>(),
  'upkeep.jobEnded': command(z.object({ id: z.string() })).returns<null>(),
};

export const feature = implement(upkeepContract, {
  'upkeep.check': ({ thorough }, { db }) => {
    if (thorough || statSync(db.name).size <= CHECKED_ON_OPENING_BYTES) checkIntegrity(db);
    return null;
  },

  'upkeep.addSample': async (_, context) => {
    await (await import('./sample.ts')).addSample(context);
    return null;
  },

  'upkeep.backUp': ({ destination }, { db }) => {
    if (existsSync(destination)) {
      throw new Failure(
        'conflict',
        `${destination} already exists, and a backup never replaces a file.`,
        'Choose another name.',
      );
    }
    checkIntegrity(db);
    backUp(db, destination);
    return null;
  },

  'upkeep.dataVersion': (_, { db }) => dataVersion(db),

  'upkeep.jobStarted': ({ id, title }, { db, now }) => {
    insertStartedJob(db, { id, title, startedAt: now(), processId: process.pid });
    return null;
  },

  'upkeep.jobEnded': ({ id }, { db }) => {
    deleteStartedJob(db, id);
    return null;
  },
});
