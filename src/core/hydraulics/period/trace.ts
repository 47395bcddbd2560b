// What EPANET found at each step of a run, in SI and by the model's indices.
import { SECONDS_AN_HOUR } from '../../network/operation.js';
import type { LinkPipes, Solution } from '../solution.js';

/** `Active`: a control valve holds its setting. */
export const EdgeStatus = { Closed: 0, Open: 1, Active: 2 } as const;

export interface Step {
  seconds: number;
  /** Until the next step; 0 for the last. */
  duration: number;
  /** By node; NaN where no source reaches. */
  heads: Float64Array;
  /** By node: what it draws, or where no source reaches, what it asks for. */
  demands: Float64Array;
  /** By edge, through all of its pipes. */
  flows: Float64Array;
  /** Through each of `Trace.sharedPipes`. */
  sharedFlows: Float64Array;
  /** By edge. Steps between which nothing switches have the same array. */
  statuses: Uint8Array;
  /** By pump. */
  speeds: number[];
  kilowatts: number[];
}

/** A new or standby pipe that has its link in common with another pipe. */
export interface SharedPipe {
  link: number;
  isStandby: boolean;
}

export interface Trace {
  steps: Step[];
  /** How long the run was meant to last. */
  seconds: number;
  /** When EPANET first found no solution, if it did. */
  unbalancedSeconds?: number;
  /** By link. */
  pipes: LinkPipes[];
  sharedPipes: SharedPipe[];
  /** By source: the added height, and the elevation that a tank's level then counts from. */
  raises: number[];
  floors: number[];
}

export function hoursOf({ seconds }: Step): number {
  return seconds / SECONDS_AN_HOUR;
}

/** The step in force at that time. */
export function stepAt({ steps }: Trace, hours: number): Step {
  const seconds = Math.round(hours * SECONDS_AN_HOUR);
  return steps.findLast((step) => step.seconds <= seconds) ?? steps[0];
}

/** NaN for a reservoir. */
export function levelOf({ floors }: Trace, { heads }: Step, source: number): number {
  return heads[source] - floors[source];
}

export function solutionOf({ pipes, sharedPipes }: Trace, { heads, demands, flows, sharedFlows }: Step): Solution {
  const newPipeFlows = Float64Array.from(pipes, ({ laid }, link) => (laid.length > 0 ? flows[link] : 0));
  const standbyFlows = new Float64Array(pipes.length);
  sharedPipes.forEach(({ link, isStandby }, index) => {
    (isStandby ? standbyFlows : newPipeFlows)[link] = sharedFlows[index];
  });
  return { heads, delivered: demands, flows, newPipeFlows, standbyFlows };
}
