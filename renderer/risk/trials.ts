import type { Position } from '../../shared/domain/positions.ts';
import type { RiskSettings } from '../../shared/domain/risk/settings.ts';
import { onSessionEvent } from '../api/client.ts';
import { observable, useObserved } from '../api/observable.ts';

/** What the user is trying on a portfolio without saving it. */
interface Trial {
  readonly settings?: RiskSettings;
  readonly trades: readonly Position[];
}

const NO_TRIAL: Trial = { trades: [] };
const trials = observable<Readonly<Record<number, Trial>>>({});

onSessionEvent((event) => {
  if (event.type === 'workspace-opened') trials.set({});
});

/** It lasts while the workspace is open, so that a look at another portfolio or screen loses nothing. */
export function useTrial(portfolioId: number): [Trial, (change: Partial<Trial>) => void] {
  function change(changed: Partial<Trial>): void {
    const all = trials.get();
    trials.set({ ...all, [portfolioId]: { ...NO_TRIAL, ...all[portfolioId], ...changed } });
  }
  return [useObserved(trials)[portfolioId] ?? NO_TRIAL, change];
}
