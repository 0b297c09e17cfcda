import { useState } from 'react';
import { problemOf, type Problem } from '../../shared/domain/errors.ts';
import { calibrationSettings, type CalibrationSettings } from '../../shared/domain/models/calibration.ts';
import { call } from '../api/client.ts';

/** What the Calibrate button will do. */
export interface Plan extends Omit<CalibrationSettings, 'model'> {
  readonly models: readonly string[];
}

export interface PlanProps {
  readonly plan: Plan;
  readonly onChange: (change: Partial<Plan>) => void;
}

/** One, two and three factors, and Gabillon's beam: enough to see what each added factor buys. */
export const DEFAULT_PLAN: Plan = {
  ...calibrationSettings.parse({}),
  models: ['one-factor', 'schwartz-smith', 'cortazar-naranjo-3', 'gabillon'],
};

interface Calibrating {
  /** Starts a job for each model. One that fails or is cancelled does not stop the others. */
  readonly run: (market: string, plan: Plan) => Promise<number[]>;
  readonly running: boolean;
  readonly problems: readonly Problem[];
}

export function useCalibrating(): Calibrating {
  const [running, setRunning] = useState(false);
  const [problems, setProblems] = useState<readonly Problem[]>([]);

  async function run(market: string, { models, ...settings }: Plan): Promise<number[]> {
    setRunning(true);
    setProblems([]);
    const outcomes = await Promise.allSettled(
      models.map((model) => call('models.calibrate', { market, settings: { ...settings, model } })),
    );
    const failures = outcomes.flatMap((outcome) => (outcome.status === 'rejected' ? [problemOf(outcome.reason)] : []));
    const distinct = new Map(
      failures.filter(({ code }) => code !== 'cancelled').map((problem) => [problem.message, problem]),
    );
    setProblems([...distinct.values()]);
    setRunning(false);
    return outcomes.flatMap((outcome) => (outcome.status === 'fulfilled' ? [outcome.value.id] : []));
  }

  return { run, running, problems };
}
