// The result of designing, in SI.
import type { CostDrivers, Diagnosis, LowerBound } from './explanation.js';
import type { Buildability } from './buildability.js';
import type { HydraulicState, Verification, Violation } from './hydraulic-state.js';
import type { DesignedValve, ShutOffSummary } from './isolation.js';
import type { PeriodSummary } from './period-summary.js';
import type { Plan, PlannedLink, PumpDuty } from './plan.js';
import type { DesignedReducer, PressureZone } from './reducers.js';
import type { DesignedTank } from './storage.js';

export interface Cost {
  total: number;
  pipes: number;
  sourceRaising: number;
  pumpCapital: number;
  /** Present value. */
  pumpEnergy: number;
  /** Where the problem has `shutOffs`. */
  isolationValves?: number;
  /** Where the problem has `pressureZones`. */
  reducers?: number;
  /** Where the problem has `storage`. */
  tanks?: number;
}

/** `TREE` links alone connect every demand; a `LOOP` link adds a second path. */
export type LinkRole = 'TREE' | 'LOOP';

export interface DesignedLink extends PlannedLink {
  role: LinkRole;
  cost: number;
}

export interface DesignedSource {
  id: string;
  head: number;
  raise: number;
  cost: number;
}

export interface DesignedPump {
  id: string;
  duties: PumpDuty[];
  /** The largest power drawn, in kilowatts. */
  power: number;
  capitalCost: number;
  energyCost: number;
}

/** `CONNECTED` promises a path after any one link fails, not pressure. `SUPPLY` promises water at pressure. */
export type RedundancyLevel = 'NONE' | 'CONNECTED' | 'SUPPLY';

/** A link whose failure no design could make good. */
export interface UnprotectedLink {
  linkId: string;
  /** `NO_OTHER_ROUTE`: no candidate goes round it. `NOT_ENOUGH_HEAD`: the other routes fall short at any size. */
  reason: 'NO_OTHER_ROUTE' | 'NOT_ENOUGH_HEAD';
  /** How many junctions suffer, and the first few of them. */
  junctionCount: number;
  junctionIds: string[];
}

/** The level that the design was made for and checked at. */
export interface Redundancy {
  level: RedundancyLevel;
  /** `SUPPLY` only: the share of demand that is met after a failure. */
  failureDemand?: number;
  /** The exceptions to the level. Empty at `NONE`. */
  unprotectedLinks: UnprotectedLink[];
  /** Where there are exceptions: how many junctions have demand. */
  demandCount?: number;
}

/** A plan that EPANET has confirmed. It lists every link that carries water, every source and every pump site. */
export interface Design extends Plan {
  cost: Cost;
  links: DesignedLink[];
  sources: DesignedSource[];
  pumps: DesignedPump[];
  tanks?: DesignedTank[];
  /** These two where the problem has `pressureZones`. The highest zone comes first. */
  reducers?: DesignedReducer[];
  zones?: PressureZone[];
  /** These two where the problem has `shutOffs`. */
  isolationValves?: DesignedValve[];
  shutOffs?: ShutOffSummary;
  /** As EPANET solved them, one for each loading. For a run without loadings, the one is its tightest moment. */
  states: HydraulicState[];
  /** Where the design was made and checked for a model's whole run. */
  period?: PeriodSummary;
  verification: Verification;
  redundancy: Redundancy;
  /** Absent in a design that an earlier version stored. */
  buildability?: Buildability;
  /** Every tree was priced, and this design's tree is the cheapest. */
  treeProvenOptimal: boolean;
  /** These two are absent from a design that an earlier version stored. */
  lowerBound?: LowerBound;
  costDrivers?: CostDrivers;
}

export interface CandidateTree {
  linkIds: string[];
  /** Sized to meet the limits, with the loops that `BEST` prices beside it at their cheapest. Absent where it cannot be. */
  cost?: number;
  /** How many trees had been priced when it was found. */
  treesPriced: number;
  elapsedSeconds: number;
}

export type StopReason = 'COMPLETED' | 'TIME_LIMIT' | 'CANCELLED';

export type StrategyName =
  'WHOLE_RUN' | 'THESIS' | 'THESIS_THEN_LOOPS' | 'TREE' | 'TREE_OR_LOOPS' | 'TREE_WITH_COVER' | 'LOOPED_NETWORK';

export interface DesignOutcome {
  /** Absent where no feasible design was found. */
  design?: Design;
  /** Where none was found: how the nearest attempt falls short, worst first. */
  violations: Violation[];
  /** Where none was found, unless the run was cancelled: why, and what would give one. */
  diagnosis?: Diagnosis;
  /** A bounded set in the order found: the start, improvements thinned evenly, and the best few. */
  candidateTrees: CandidateTree[];
  treesPriced: number;
  elapsedSeconds: number;
  stopReason: StopReason;
  strategy: StrategyName;
}
