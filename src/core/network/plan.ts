// What is to be built, by id.
import type { PlannedValve } from './isolation.js';
import type { PipeSize } from './problem.js';

export interface Segment extends PipeSize {
  length: number;
}

export interface PlannedLink {
  id: string;
  /** The new pipe, in order from `from` to `to`. On an existing link it is the parallel pipe, or empty. */
  segments: Segment[];
  /** A second new pipe along the link, laid apart so that it fails separately. Usually empty. */
  standbySegments: Segment[];
}

export interface PumpDuty {
  loadingId: string;
  flow: number;
  head: number;
}

/** What to build, in SI. Whatever it does not list stays as the problem has it. */
export interface Plan {
  links: PlannedLink[];
  sources: { id: string; head: number }[];
  /** Pump sites. One adds its duty's head under that loading whatever the flow; without a duty it adds none. */
  pumps: { id: string; duties: PumpDuty[] }[];
  /** New ones. */
  isolationValves?: PlannedValve[];
}

/** Builds nothing: the network as it lies. */
export const EMPTY_PLAN: Plan = { links: [], sources: [], pumps: [] };
