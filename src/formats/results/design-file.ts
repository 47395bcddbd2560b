// Results in the problem's own units, with the same shape and names as in SI.
import type { Design } from '../../core/network/design.js';
import type { HydraulicState } from '../../core/network/hydraulic-state.js';
import type { PeriodSummary } from '../../core/network/period-summary.js';
import type { Problem } from '../../core/network/problem.js';
import type { Units } from '../../core/network/units.js';
import { converterOf, convertFields } from '../shared/units.js';
import { convertBuildability } from './buildability.js';
import * as quantities from './result-quantities.js';
import { checksInWords, warningsInWords } from './words.js';

export interface DesignFile extends Design {
  units: Units;
  currency?: string;
  /** What was checked and what was not, in words. */
  checked: string[];
  /** What a reader must know before relying on it. */
  warnings: string[];
}

export function designToFile(problem: Problem, design: Design): DesignFile {
  const { fromSi } = converterOf(problem);
  const { smallestMargin, fire, atRest, violations, secondStates, pumpsBeyondCurve } = design.verification;
  return {
    units: problem.units,
    currency: problem.currency,
    ...design,
    checked: checksInWords(problem, design),
    warnings: warningsInWords(design),
    ...(design.buildability && { buildability: convertBuildability(problem.units, design.buildability) }),
    sources: design.sources.map((source) => convertFields(source, quantities.DESIGNED_SOURCE, fromSi)),
    links: design.links.map((link) => ({
      ...link,
      segments: quantities.convertSegments(link.segments, fromSi),
      standbySegments: quantities.convertSegments(link.standbySegments, fromSi),
      ...(link.renewal && { renewal: quantities.convertRenewal(link.renewal, fromSi) }),
    })),
    pumps: design.pumps.map((pump) => quantities.convertDuties(pump, fromSi)),
    ...(design.tanks && { tanks: design.tanks.map((tank) => quantities.convertTank(tank, fromSi)) }),
    ...(design.reducers && {
      reducers: design.reducers.map((reducer) => quantities.convertReducer(reducer, fromSi)),
      zones: design.zones?.map((zone) => quantities.convertZone(zone, fromSi)),
    }),
    ...(design.shutOffs && {
      isolationValves: design.isolationValves?.map((valve) => convertFields(valve, { diameter: 'diameter' }, fromSi)),
      shutOffs: quantities.convertShutOffSummary(design.shutOffs, fromSi),
    }),
    states: design.states.map((state) => stateToFile(problem, state)),
    ...(design.period && { period: periodToFile(problem, design.period) }),
    verification: {
      ...design.verification,
      ...(secondStates && {
        secondStates: secondStates.map((second) => convertFields(second, quantities.SECOND_STATE, fromSi)),
      }),
      ...(pumpsBeyondCurve && {
        pumpsBeyondCurve: pumpsBeyondCurve.map((pump) => convertFields(pump, quantities.PUMP_OVERRUN, fromSi)),
      }),
      ...(atRest && { atRest: quantities.convertRestCheck(atRest, fromSi) }),
      ...(fire && { fire: convertFields(fire, { margin: 'pressure' }, fromSi) }),
      smallestMargin: smallestMargin && convertFields(smallestMargin, { margin: 'pressure' }, fromSi),
      violations: violations.map((violation) => quantities.convertViolation(violation, fromSi)),
    },
  };
}

export function stateToFile(
  problem: Problem,
  { loadingId, sources, junctions, links, secondState, pumpsBeyondCurve }: HydraulicState,
): HydraulicState {
  const { fromSi } = converterOf(problem);
  return {
    loadingId,
    sources: sources.map((source) => convertFields(source, quantities.SOURCE_STATE, fromSi)),
    junctions: junctions.map((junction) => convertFields(junction, quantities.JUNCTION_STATE, fromSi)),
    links: links.map((link) => convertFields(link, quantities.LINK_STATE, fromSi)),
    ...(secondState && { secondState: convertFields(secondState, quantities.SECOND_STATE, fromSi) }),
    ...(pumpsBeyondCurve && {
      pumpsBeyondCurve: pumpsBeyondCurve.map((pump) => convertFields(pump, quantities.PUMP_OVERRUN, fromSi)),
    }),
  };
}

export function periodToFile(problem: Problem, summary: PeriodSummary): PeriodSummary {
  const { fromSi } = converterOf(problem);
  return {
    ...summary,
    junctions: summary.junctions.map((junction) => convertFields(junction, quantities.LEAST_PRESSURE, fromSi)),
    tanks: summary.tanks.map((tank) => convertFields(tank, quantities.TANK_LEVELS, fromSi)),
    pumps: summary.pumps.map((pump) => convertFields(pump, { greatestFlow: 'flow' }, fromSi)),
    bindingLimits: summary.bindingLimits.map((limit) =>
      convertFields(limit, { margin: quantities.LIMITED[limit.kind] }, fromSi),
    ),
  };
}
