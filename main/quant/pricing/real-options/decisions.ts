import type { Expectation } from '../../numerics/least-squares-monte-carlo.ts';
import type { Schedule } from './cash-flows.ts';

// Each path carries a premium: what it goes on to earn beyond the plain value of producing without a stop, which is
// known exactly. An option that is never used then has no noise at all, and the regressions have less to explain.

export const PRODUCE = 0;
export const IDLE = 1;
export const ABANDON = 2;

/** One stage of the project at one step, on each path. */
export interface Moment {
  readonly step: number;
  readonly stage: number;
  readonly expectation: Expectation;
  /** The plain value of producing from now, and of producing from the next period. */
  readonly now: Float64Array;
  readonly delayed: Float64Array;
}

/** A built project that may be shut in, or abandoned, or both. */
export interface Operation {
  /** By stage, at the step last decided. */
  readonly open: readonly Float64Array[];
  /** Of the stage last decided: the estimate of its premium when open, and what is done when open and when shut. */
  readonly expected: Float64Array;
  readonly whenOpen: Uint8Array;
  readonly whenShut: Uint8Array;
  /** Steps must come in descending order, and the stages of each in ascending order. */
  decide(moment: Moment): void;
}

/** Brennan and Schwartz's mine: output that is shut in stays in the ground, to be produced later. */
export function operation(
  { project, stages, costAt }: Schedule,
  paths: number,
  may: { shutIn: boolean; abandon: boolean },
): Operation {
  const column = (): Float64Array => new Float64Array(paths);
  const open = Array.from({ length: stages + 1 }, column);
  const shut = Array.from({ length: stages }, column);
  const [ifOpen, ifShut, expected] = [column(), column(), column()];
  const [whenOpen, whenShut] = [new Uint8Array(paths), new Uint8Array(paths)];

  function decide({ step, stage, expectation, now, delayed }: Moment): void {
    const [onward, opened, closed] = [open[stage + 1]!, open[stage]!, shut[stage]!];
    expectation(onward, ifOpen);
    if (may.shutIn) expectation(closed, ifShut);
    const upkeep = may.shutIn ? (project.upkeep / project.decisionsPerYear) * costAt(step + 0.5) : Infinity;
    const abandonCost = may.abandon ? project.abandonCost * costAt(step) : Infinity;
    const [shutCost, restartCost] = [project.shutCost * costAt(step), project.restartCost * costAt(step)];
    for (let path = 0; path < paths; path++) {
      const idleGain = delayed[path]! - upkeep - now[path]!;
      const produce = Math.max(ifOpen[path]!, 0);
      const idle = idleGain + Math.max(ifShut[path]!, -restartCost);
      const abandon = -abandonCost - now[path]!;
      const idled = idleGain + closed[path]!;

      const bestOpen = Math.max(produce, idle - shutCost, abandon);
      const fromOpen = bestOpen === produce ? PRODUCE : bestOpen === abandon ? ABANDON : IDLE;
      opened[path] = fromOpen === PRODUCE ? onward[path]! : fromOpen === ABANDON ? abandon : idled - shutCost;
      const bestShut = Math.max(produce - restartCost, idle, abandon);
      const fromShut = bestShut === abandon ? ABANDON : bestShut === idle ? IDLE : PRODUCE;
      closed[path] = fromShut === PRODUCE ? onward[path]! - restartCost : fromShut === ABANDON ? abandon : idled;
      expected[path] = bestOpen;
      whenOpen[path] = fromOpen;
      whenShut[path] = fromShut;
    }
  }
  return { open, expected, whenOpen, whenShut, decide };
}

/** A project that is not built yet, and need never be. */
export interface Deferral {
  /** At the step last decided: the premium, its estimate, and whether to invest. */
  readonly premia: Float64Array;
  readonly expected: Float64Array;
  readonly invests: Uint8Array;
  /** What the project is worth on each path on the day it is built, or nothing. */
  readonly payoffs: Float64Array;
  /** At stage 0, just after `built` has been decided there. */
  decide(moment: Moment): void;
}

export function deferral({ project, lastChance, costAt }: Schedule, paths: number, built?: Operation): Deferral {
  const column = (): Float64Array => new Float64Array(paths);
  const [premia, expected, payoffs, ifWaiting, none] = [column(), column(), column(), column(), column()];
  const invests = new Uint8Array(paths);

  function decide({ step, expectation, now, delayed }: Moment): void {
    const investment = project.investment * costAt(step);
    const [flexibility, expectedFlexibility] = [built?.open[0] ?? none, built?.expected ?? none];
    const mayWait = step < lastChance;
    if (mayWait) expectation(premia, ifWaiting);
    for (let path = 0; path < paths; path++) {
      const invest = now[path]! + expectedFlexibility[path]! - investment;
      const wait = mayWait ? Math.max(delayed[path]! + ifWaiting[path]!, 0) : 0;
      invests[path] = Number(invest > wait);
      expected[path] = Math.max(invest, wait) - now[path]!;
      if (invest > wait) {
        premia[path] = flexibility[path]! - investment;
        payoffs[path] = now[path]! + premia[path]!;
      } else premia[path] = (mayWait ? delayed[path]! + premia[path]! : 0) - now[path]!;
    }
  }
  return { premia, expected, invests, payoffs, decide };
}
