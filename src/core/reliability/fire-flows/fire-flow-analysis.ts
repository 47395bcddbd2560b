// How much each hydrant can draw before some junction falls to the residual pressure, in SI.

/** In metres: the 20 psi of most fire codes. */
export const USUAL_FIRE_PRESSURE = 14;
/** In cubic metres a second. The search ends here, as it must where nothing lies between a hydrant and a reservoir. */
export const MOST_FIRE_FLOW = 10;

/** The accuracy of a flow, as a share of it. A design sized exactly to its fire is not short by this much. */
const SAME_FLOW = 0.002;

export interface FireFlowOptions {
  /** What every junction with demand, and the hydrant, must keep. The default is the fire's, or else 14 m. */
  residualPressure?: number;
  /** The demands on top of which a fire draws. The default is the peak of a model's run, or else the first loading. */
  loadingId?: string;
  /** Lets a junction that is below the residual pressure without any fire limit no hydrant but its own. */
  ignoreLowJunctions?: boolean;
}

export interface HydrantFlow {
  junctionId: string;
  /** On top of the junction's own demand. */
  availableFlow: number;
  /** What the problem's fire draws here. Absent where it states none. */
  requiredFlow?: number;
  /** The first to fall to the residual pressure. Absent where none does, or no source reaches the hydrant. */
  limitingJunctionId?: string;
  /** At the hydrant, without a fire. Absent where no source reaches it. */
  staticPressure?: number;
  /** At the hydrant, while it draws the available flow. */
  flowingPressure?: number;
}

export interface FireFlowSummary extends Pick<FireFlowOptions, 'ignoreLowJunctions'> {
  residualPressure: number;
  /** Absent at the peak of a run. */
  loadingId?: string;
  /** Of that peak. */
  hours?: number;
  /** Hydrants that give less than their required flow. */
  shortCount: number;
  /** Junctions with demand that are below the residual pressure without any fire, lowest first. */
  lowJunctionIds: string[];
}

export interface FireFlowAnalysis extends FireFlowSummary {
  /** Least available flow first. */
  hydrants: HydrantFlow[];
}

export function isShort({ availableFlow, requiredFlow = 0 }: HydrantFlow): boolean {
  return availableFlow < requiredFlow * (1 - SAME_FLOW);
}
