// Available fire flows in the problem's units: as data, as a table and in words.
import type { Problem } from '../../core/network/problem.js';
import type { Units } from '../../core/network/units.js';
import { listed, quoted } from '../../core/network/validation/place.js';
import {
  isShort,
  type FireFlowAnalysis,
  type FireFlowSummary,
  type HydrantFlow,
} from '../../core/reliability/fire-flows/fire-flow-analysis.js';
import { counted } from '../shared/notes.js';
import { convertFields, unitConverter, unitLabels, type Convert, type Quantities } from '../shared/units.js';
import type { Sheet } from '../tables/table.js';
import { scalesOf } from './scales.js';
import { hoursFigure, pressureInWords } from './words.js';

const HYDRANT_FLOW: Quantities<HydrantFlow> = {
  availableFlow: 'flow',
  requiredFlow: 'flow',
  staticPressure: 'length',
  flowingPressure: 'length',
};

export function convertHydrant(hydrant: HydrantFlow, fromSi: Convert): HydrantFlow & { isShort: boolean } {
  return { ...convertFields(hydrant, HYDRANT_FLOW, fromSi), isShort: isShort(hydrant) };
}

export function fireFlowsToFile({ units }: Problem, analysis: FireFlowAnalysis): object {
  const { fromSi } = unitConverter(units);
  const { hydrants, ...summary } = convertFields(analysis, { residualPressure: 'length' }, fromSi);
  const checked = fireFlowsInWords(units, analysis);
  return { units, ...summary, checked, hydrants: hydrants.map((hydrant) => convertHydrant(hydrant, fromSi)) };
}

export function fireFlowTable(problem: Problem, hydrants: HydrantFlow[]): Sheet {
  const [{ pressure, flow }, scale] = [unitLabels(problem.units), scalesOf(problem)];
  const noteOn = (hydrant: HydrantFlow): string | undefined => {
    if (hydrant.staticPressure === undefined) return 'no source reaches it';
    if (isShort(hydrant)) return 'short';
    return hydrant.limitingJunctionId === undefined ? 'at least' : undefined;
  };
  const rows = hydrants.map((hydrant) => [
    hydrant.junctionId,
    ...[hydrant.availableFlow, hydrant.requiredFlow].map(scale.flow),
    hydrant.limitingJunctionId,
    ...[hydrant.staticPressure, hydrant.flowingPressure].map(scale.pressure),
    noteOn(hydrant),
  ]);
  const flows = [`Available (${flow})`, `Required (${flow})`];
  const pressures = [`Static pressure (${pressure})`, `Flowing pressure (${pressure})`];
  return { name: 'Hydrants', rows: [['Hydrant', ...flows, 'Limited by', ...pressures, 'Note'], ...rows] };
}

/** What was checked and what was not. Takes the summary in SI. */
export function fireFlowsInWords(units: Units, summary: FireFlowSummary): string[] {
  const { residualPressure, loadingId = '', hours, lowJunctionIds: low, ignoreLowJunctions } = summary;
  const residual = pressureInWords(units, residualPressure);
  const moment =
    hours === undefined
      ? `loading ${quoted(loadingId)}`
      : `the peak of the run, at hour ${hoursFigure(hours)}, with tanks, pumps and valves as they are then`;
  const effect = ignoreLowJunctions
    ? 'They were ignored, except as hydrants, and a fire takes them lower still.'
    : 'So no hydrant has any flow to give, unless such junctions are ignored.';
  return [
    `Each hydrant draws alone, on top of ${moment}, until it or a junction with demand falls to ${residual}.`,
    ...(low.length > 0
      ? [`Below that without any fire: ${counted(low.length, 'junction')} (${listed(low)}). ${effect}`]
      : []),
    "Velocities, the ends of pumps' curves, the greatest supply of sources, losses in the hydrant itself and how long storage lasts were not checked.",
  ];
}
