// How a network behaves, in SI. Junctions that no source reaches and links that are not built are left out.
import type { DayCheck } from './tank-day.js';

export interface JunctionState {
  id: string;
  demand: number;
  head: number;
  pressure: number;
  /** Pressure above the minimum. Absent where no minimum is set. */
  margin?: number;
  /** In a design with marginal prices: what a metre more of minimum pressure here adds to the cost, and a unit more of demand. */
  pressurePrice?: number;
  demandPrice?: number;
}

/** A link, pump or valve. Flow and head loss are positive from `from` to `to`; a pump's head loss is negative. */
export interface EdgeState {
  id: string;
  /** Through all of its pipes together. */
  flow: number;
  /** In its fastest segment; 0 in a pump. */
  velocity: number;
  headLoss: number;
}

export interface SourceState {
  id: string;
  head: number;
  outflow: number;
}

/** The network has a second steady state, which our own solver found. What is reported is EPANET's. */
export interface SecondState {
  /** Where the two differ most. */
  junctionId: string;
  /** The head there in the second state, less the one reported. */
  headDifference: number;
}

/** A pump that passes more than the last flow of its curve, so that the head which it adds is a guess. */
export interface PumpOverrun {
  pumpId: string;
  flow: number;
  /** At the pump's speed. */
  curveEndFlow: number;
}

export interface HydraulicState {
  loadingId: string;
  sources: SourceState[];
  junctions: JunctionState[];
  /** Links, then pumps, then valves. */
  links: EdgeState[];
  secondState?: SecondState;
  /** Of an analysis. Absent where there are none. */
  pumpsBeyondCurve?: PumpOverrun[];
}

export type ViolationKind =
  | 'MIN_PRESSURE'
  | 'MAX_PRESSURE'
  | 'MAX_VELOCITY'
  | 'MAX_GRADIENT'
  | 'MAX_SUPPLY'
  | 'DISCONNECTED'
  | 'UNBALANCED'
  | 'TANK_EMPTY'
  | 'TANK_NOT_REFILLED'
  | 'PUMP_BEYOND_CURVE';

export interface Violation {
  kind: ViolationKind;
  /** The junction, link, source or pump. Absent for `UNBALANCED`, where EPANET found no solution. */
  id?: string;
  loadingId: string;
  /** The link that was out of service, if any. */
  failedLinkId?: string;
  /** The junction at which a fire was drawing, if any. */
  hydrantId?: string;
  /** With nothing drawn, and so under no loading in particular. */
  atRest?: true;
  /** The link whose class is too weak for the pressure at this junction. */
  linkId?: string;
  /** In a model's run: when it is worst. */
  hours?: number;
  /** How far beyond the limit, in the limit's unit: a level for a tank, a flow for a pump, the demand for `DISCONNECTED`. */
  amount: number;
}

/** The fires that EPANET confirmed, one at a time, and the tightest of them. */
export interface FireCheck {
  /** How many fires. */
  hydrants: number;
  /** Where the pressure is least, during the fire at `hydrantId`. */
  junctionId: string;
  hydrantId: string;
  /** Pressure above the fire's minimum. */
  margin: number;
  /** In a model's run: when the fires were drawn. */
  hours?: number;
}

/** What was checked with nothing drawn. */
export interface RestCheck {
  /** Each junction's maximum pressure was, and not only the classes. */
  includesMaxPressure: boolean;
  /** The new pipe whose class has least to spare, with the pressure at its lower end. Absent where none has a class. */
  tightestClass?: { linkId: string; pressure: number; margin: number };
}

/** EPANET's own verdict on a plan, under every loading. */
export interface Verification {
  feasible: boolean;
  epanetVersion: string;
  /** The least pressure above a minimum, with every link in service. Absent where no junction has a minimum. */
  smallestMargin?: { junctionId: string; loadingId: string; margin: number; hours?: number };
  /** Absent where the problem has no fire. */
  fire?: FireCheck;
  /** Absent where the plan has no new tanks. */
  day?: DayCheck;
  /** Absent where the problem has neither classes nor zones. */
  atRest?: RestCheck;
  /** Worst first. */
  violations: Violation[];
  /** The loadings under which there are two steady states. Absent where there are none. */
  secondStates?: (SecondState & { loadingId: string })[];
  /** In steady states. Absent where there are none. */
  pumpsBeyondCurve?: (PumpOverrun & { loadingId: string })[];
  /** The steady states had the model's leaks. Those of a design that an earlier version stored had not. */
  includesLeakage?: true;
}
