// What a network's whole run comes to, in SI. `hours` count from the start of the run.
import type { ViolationKind } from './hydraulic-state.js';

export interface JunctionSummary {
  id: string;
  /** While it draws water, or at any step if it never does. */
  leastPressure: number;
  hours: number;
  /** Above its minimum then. Absent where it has none. */
  margin?: number;
}

export interface TankSummary {
  id: string;
  startLevel: number;
  lowestLevel: number;
  lowestHours: number;
  /** The highest level in the second half of the run. */
  refilledLevel: number;
  refilledHours: number;
  /** What `refilledLevel` has to reach. */
  requiredLevel: number;
  /** It empties in the model as given, and so may in a design. */
  emptiesAsGiven: boolean;
}

export interface PumpSummary {
  id: string;
  runningHours: number;
  greatestFlow: number;
  greatestFlowHours: number;
  kilowattHours: number;
  /** It runs beyond its curve in the model as given, and so may in a design. */
  beyondCurveAsGiven: boolean;
}

/** When a limit is nearest to being broken. */
export interface BindingLimit {
  kind: ViolationKind;
  /** The junction, link, source or pump. */
  id: string;
  hours: number;
  /** How far inside the limit, in the unit of a `Violation`'s amount; negative where it is broken. */
  margin: number;
}

export interface PeriodSummary {
  /** How long a run was checked. */
  hours: number;
  /** The model's own duration, which is longer where only the first week was. */
  modelHours: number;
  steps: number;
  /** The moment of the least pressure margin, or without limits of the least pressure, among those who draw water. */
  tightestHours: number;
  /** Those that water reaches. */
  junctions: JunctionSummary[];
  tanks: TankSummary[];
  pumps: PumpSummary[];
  /** For each tank and pump, and for the few tightest of every other kind. Tightest first within a kind. */
  bindingLimits: BindingLimit[];
  /** Drawn by all pumps over the run. */
  kilowattHours: number;
  /** The same in the model as given. Absent where it has no pipes of its own yet. */
  kilowattHoursAsGiven?: number;
  /** Under `SUPPLY`: the moments at which each link was failed. */
  failureHours: number[];
}
