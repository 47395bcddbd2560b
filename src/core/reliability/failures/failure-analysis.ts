// What the failure of each link or segment does to a network, in SI. Every loss is measured against the intact network.
import type { ValvePlace } from '../../network/isolation.js';

export interface FailureOptions {
  /** The loading that links are reported and ranked under. The default is the first. */
  loadingId?: string;
  /** The pressure that delivers a junction's whole demand, where the problem sets no minimum for it. */
  requiredPressure?: number;
}

export interface FailureHooks {
  /** The fraction done, a few times a second at most. */
  onProgress?: (fraction: number) => void;
  /** Polled. Once true, the analysis throws `AnalysisStopped`. */
  shouldStop?: () => boolean;
}

export class AnalysisStopped extends Error {
  override name = 'AnalysisStopped';

  constructor() {
    super('The analysis was stopped before it finished.');
  }
}

/**
 * Places in `FailureAnalysis.junctions`, as `[start, end, start, end, ...]` with each end excluded. Junctions that
 * suffer together stand together there, so a link's list stays short however many junctions it names.
 */
export type JunctionRuns = number[];

export interface Failure {
  /** 1 for the most demand not served. */
  rank: number;
  /** Junctions with demand that no source reaches any more. */
  cutOffCount: number;
  cutOff: JunctionRuns;
  /** Junctions that are still connected but get less water. */
  shortCount: number;
  short: JunctionRuns;
  /** The flow that both kinds lose together. */
  unservedDemand: number;
  /** False where the equations had no solution, so that only the junctions cut off are counted. */
  balanced: boolean;
  /** 0 for pumps and valves. */
  breaksPerYear: number;
  repairHours: number;
  /** Cubic metres a year that its breaks are expected to cost, over all loadings. */
  unservedVolumePerYear: number;
}

export interface LinkFailure extends Failure {
  /** A link, pump or valve. */
  linkId: string;
}

/** The shut-off of all that lies between valves. Its own junctions are among those cut off. */
export interface SegmentFailure extends Failure {
  /** Empty for a junction with valves all round it. */
  linkIds: string[];
  /** What has to be closed: isolation valves, pumps, control valves and the outlets of sources. */
  valves: ValvePlace[];
  /** Those of the junctions cut off that lie outside the segment, and the flow that they lose. */
  downstreamCount: number;
  downstream: JunctionRuns;
  downstreamDemand: number;
}

export interface JunctionReliability {
  id: string;
  /** The share of the year in which no failure takes water from it; 0 where no source reaches it at all. */
  availability: number;
  unservedVolumePerYear: number;
  /** With each burst closing its whole segment. */
  availabilityBySegment?: number;
}

export interface FailureAnalysis {
  loadingId: string;
  totalDemand: number;
  /** What the network fails to deliver with every link in service. */
  intactUnservedDemand: number;
  /** Todini's index. Absent where the sources have no power to spare over the required heads. */
  resilienceIndex?: number;
  /** Expected cubic metres a year, over all loadings. */
  unservedVolumePerYear: number;
  /** Every link, pump and valve that is built and open, by rank. */
  links: LinkFailure[];
  /** Every junction with demand, in the order that `JunctionRuns` refer to. */
  junctions: JunctionReliability[];
  /** By rank. Only where the network has isolation valves or control valves, or the plan places them. */
  segments?: SegmentFailure[];
  /** With each burst closing its whole segment. */
  unservedVolumePerYearBySegment?: number;
}

/** For instance `inRuns(analysis.junctions, link.cutOff)`. */
export function inRuns<T>(junctions: T[], runs: JunctionRuns): T[] {
  return runs.flatMap((start, index) => (index % 2 === 0 ? junctions.slice(start, runs[index + 1]) : []));
}
