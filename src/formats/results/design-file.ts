// Results in the problem's own units, with the same shape and names as in SI.
import type { Design } from '../../core/network/design.js';
import type { HydraulicState } from '../../core/network/hydraulic-state.js';
import type { PeriodSummary } from '../../core/network/period-summary.js';
import type { Problem } from '../../core/network/problem.js';
import type { Units } from '../../core/network/units.js';
import { converterOf, convertFields, type Convert } from '../shared/units.js';
import { convertBuildability } from './buildability.js';
import { convertDrivers } from './explanation.js';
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
  return {
    units: problem.units,
    currency: problem.currency,
    ...convertDesign(design, problem.units, converterOf(problem).fromSi),
    checked: checksInWords(problem, design),
    warnings: warningsInWords(design),
  };
}

/** Either way between SI and the units. */
export function convertDesign(design: Design, units: Units, convert: Convert): Design {
  const { smallestMargin, fire, atRest, violations, secondStates, pumpsBeyondCurve } = design.verification;
  return {
    ...design,
    ...(design.buildability && { buildability: convertBuildability(units, design.buildability, convert) }),
    ...(design.costDrivers && { costDrivers: convertDrivers(design.costDrivers, convert) }),
    sources: design.sources.map((source) => convertFields(source, quantities.DESIGNED_SOURCE, convert)),
    links: design.links.map((link) => ({
      ...link,
      segments: quantities.convertSegments(link.segments, convert),
      standbySegments: quantities.convertSegments(link.standbySegments, convert),
      ...(link.renewal && { renewal: quantities.convertRenewal(link.renewal, convert) }),
    })),
    pumps: design.pumps.map((pump) => quantities.convertDuties(pump, convert)),
    ...(design.tanks && { tanks: design.tanks.map((tank) => quantities.convertTank(tank, convert)) }),
    ...(design.reducers && {
      reducers: design.reducers.map((reducer) => quantities.convertReducer(reducer, convert)),
      zones: design.zones?.map((zone) => quantities.convertZone(zone, convert)),
    }),
    ...(design.shutOffs && {
      isolationValves: design.isolationValves?.map((valve) => convertFields(valve, { diameter: 'diameter' }, convert)),
      shutOffs: quantities.convertShutOffSummary(design.shutOffs, convert),
    }),
    states: design.states.map((state) => convertState(state, convert)),
    ...(design.period && { period: convertPeriod(design.period, convert) }),
    verification: {
      ...design.verification,
      ...(secondStates && {
        secondStates: secondStates.map((second) => convertFields(second, quantities.SECOND_STATE, convert)),
      }),
      ...(pumpsBeyondCurve && {
        pumpsBeyondCurve: pumpsBeyondCurve.map((pump) => convertFields(pump, quantities.PUMP_OVERRUN, convert)),
      }),
      ...(atRest && { atRest: quantities.convertRestCheck(atRest, convert) }),
      ...(fire && { fire: convertFields(fire, { margin: 'pressure' }, convert) }),
      smallestMargin: smallestMargin && convertFields(smallestMargin, { margin: 'pressure' }, convert),
      violations: violations.map((violation) => quantities.convertViolation(violation, convert)),
    },
  };
}

export const stateToFile = (problem: Problem, state: HydraulicState): HydraulicState =>
  convertState(state, converterOf(problem).fromSi);

function convertState(
  { loadingId, sources, junctions, links, secondState, pumpsBeyondCurve }: HydraulicState,
  convert: Convert,
): HydraulicState {
  return {
    loadingId,
    sources: sources.map((source) => convertFields(source, quantities.SOURCE_STATE, convert)),
    junctions: junctions.map((junction) => convertFields(junction, quantities.JUNCTION_STATE, convert)),
    links: links.map((link) => convertFields(link, quantities.LINK_STATE, convert)),
    ...(secondState && { secondState: convertFields(secondState, quantities.SECOND_STATE, convert) }),
    ...(pumpsBeyondCurve && {
      pumpsBeyondCurve: pumpsBeyondCurve.map((pump) => convertFields(pump, quantities.PUMP_OVERRUN, convert)),
    }),
  };
}

export const periodToFile = (problem: Problem, summary: PeriodSummary): PeriodSummary =>
  convertPeriod(summary, converterOf(problem).fromSi);

function convertPeriod(summary: PeriodSummary, convert: Convert): PeriodSummary {
  return {
    ...summary,
    junctions: summary.junctions.map((junction) => convertFields(junction, quantities.LEAST_PRESSURE, convert)),
    tanks: summary.tanks.map((tank) => convertFields(tank, quantities.TANK_LEVELS, convert)),
    pumps: summary.pumps.map((pump) => convertFields(pump, { greatestFlow: 'flow' }, convert)),
    bindingLimits: summary.bindingLimits.map((limit) =>
      convertFields(limit, { margin: quantities.LIMITED[limit.kind] }, convert),
    ),
  };
}
