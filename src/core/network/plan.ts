// What is to be built, by id.
import type { PlannedValve } from './isolation.js';
import type { PipeClass, PipeSize } from './problem.js';
import type { PlannedReducer } from './reducers.js';
import type { PlannedTank } from './storage.js';

export interface Segment extends PipeSize, PipeClass {
  length: number;
}

export type RenewalKind = 'REPLACED' | 'LINED';

/** What takes the place of an existing pipe. */
export interface Renewal {
  kind: RenewalKind;
  /** In order from `from` to `to`. A lined pipe is one segment, of its old diameter and its new roughness. */
  segments: Segment[];
}

/** With `renewal`, it lies in place of the existing pipe and not beside it. */
export interface LaidSegment extends Segment {
  renewal?: RenewalKind;
}

export interface PlannedLink {
  id: string;
  /** The new pipe, in order from `from` to `to`. On an existing link it is the parallel pipe, or empty. */
  segments: Segment[];
  /** A second new pipe along the link, laid apart so that it fails separately. Usually empty. */
  standbySegments: Segment[];
  /** Where the existing pipe is replaced or lined. `segments` is then empty. */
  renewal?: Renewal;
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
  /** Where the problem has `pressureZones`. */
  reducers?: PlannedReducer[];
  /** Where the problem has `storage`. */
  tanks?: PlannedTank[];
}

/** Builds nothing: the network as it lies. */
export const EMPTY_PLAN: Plan = { links: [], sources: [], pumps: [] };

/** The link's new, parallel or renewed pipe. */
export function laidAlong({ segments = [], renewal }: Partial<PlannedLink> = {}): LaidSegment[] {
  return renewal ? renewal.segments.map((segment) => ({ ...segment, renewal: renewal.kind })) : segments;
}
