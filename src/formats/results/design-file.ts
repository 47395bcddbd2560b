// Results in the problem's own units, with the same shape and names as in SI.
import type { Design } from '../../core/network/design.js';
import type { HydraulicState, Violation, ViolationKind } from '../../core/network/hydraulic-state.js';
import type { PeriodSummary } from '../../core/network/period-summary.js';
import type { Segment } from '../../core/network/plan.js';
import type { Problem } from '../../core/network/problem.js';
import type { Units } from '../../core/network/units.js';
import { converterOf, convertFields, type Quantity } from '../shared/units.js';
import { checksInWords } from './words.js';

export interface DesignFile extends Design {
  units: Units;
  currency?: string;
  /** What was checked and what was not, in words. */
  checked: string[];
}

export const SEGMENT = { diameter: 'diameter', length: 'length', roughness: 'roughness' } as const;
export const DUTY = { flow: 'flow', head: 'length' } as const;
const SECOND_STATE = { headDifference: 'length' } as const;
const AMOUNTS: Partial<Record<ViolationKind, Quantity>> = {
  MIN_PRESSURE: 'length',
  MAX_PRESSURE: 'length',
  MAX_VELOCITY: 'length',
  MAX_SUPPLY: 'flow',
  DISCONNECTED: 'flow',
  TANK_EMPTY: 'length',
  TANK_NOT_REFILLED: 'length',
  PUMP_BEYOND_CURVE: 'flow',
};

export function designToFile(problem: Problem, design: Design): DesignFile {
  const { fromSi } = converterOf(problem);
  const segments = (run: Segment[]): Segment[] => run.map((segment) => convertFields(segment, SEGMENT, fromSi));
  const { smallestMargin, violations, secondStates } = design.verification;
  return {
    units: problem.units,
    currency: problem.currency,
    ...design,
    checked: checksInWords(problem, design),
    sources: design.sources.map((source) => convertFields(source, { head: 'length', raise: 'length' }, fromSi)),
    links: design.links.map((link) => ({
      ...link,
      segments: segments(link.segments),
      standbySegments: segments(link.standbySegments),
    })),
    pumps: design.pumps.map((pump) => ({
      ...pump,
      duties: pump.duties.map((duty) => convertFields(duty, DUTY, fromSi)),
    })),
    states: design.states.map((state) => stateToFile(problem, state)),
    ...(design.period && { period: periodToFile(problem, design.period) }),
    verification: {
      ...design.verification,
      ...(secondStates && { secondStates: secondStates.map((second) => convertFields(second, SECOND_STATE, fromSi)) }),
      smallestMargin: smallestMargin && convertFields(smallestMargin, { margin: 'length' }, fromSi),
      violations: violations.map((violation) => violationToFile(problem, violation)),
    },
  };
}

export function stateToFile(
  problem: Problem,
  { loadingId, sources, junctions, links, secondState }: HydraulicState,
): HydraulicState {
  const { fromSi } = converterOf(problem);
  const heads = { demand: 'flow', head: 'length', pressure: 'length', margin: 'length' } as const;
  return {
    loadingId,
    sources: sources.map((source) => convertFields(source, { head: 'length', outflow: 'flow' }, fromSi)),
    junctions: junctions.map((junction) => convertFields(junction, heads, fromSi)),
    links: links.map((link) => convertFields(link, { flow: 'flow', velocity: 'length', headLoss: 'length' }, fromSi)),
    ...(secondState && { secondState: convertFields(secondState, SECOND_STATE, fromSi) }),
  };
}

export function periodToFile(problem: Problem, summary: PeriodSummary): PeriodSummary {
  const { fromSi } = converterOf(problem);
  const levels = {
    startLevel: 'length',
    lowestLevel: 'length',
    refilledLevel: 'length',
    requiredLevel: 'length',
  } as const;
  return {
    ...summary,
    junctions: summary.junctions.map((junction) =>
      convertFields(junction, { leastPressure: 'length', margin: 'length' }, fromSi),
    ),
    tanks: summary.tanks.map((tank) => convertFields(tank, levels, fromSi)),
    pumps: summary.pumps.map((pump) => convertFields(pump, { greatestFlow: 'flow' }, fromSi)),
    bindingLimits: summary.bindingLimits.map((limit) => convertFields(limit, { margin: AMOUNTS[limit.kind] }, fromSi)),
  };
}

export function violationToFile(problem: Problem, violation: Violation): Violation {
  return convertFields(violation, { amount: AMOUNTS[violation.kind] }, converterOf(problem).fromSi);
}
