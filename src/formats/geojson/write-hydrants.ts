import type { Problem } from '../../core/network/problem.js';
import type { FireFlowAnalysis } from '../../core/reliability/fire-flows/fire-flow-analysis.js';
import { nodePositions, PLACED_AUTOMATICALLY } from '../map/positions.js';
import { isGeographic } from '../map/drawing.js';
import { convertHydrant } from '../results/fire-flows.js';
import type { Notes } from '../shared/notes.js';
import { jsonText } from '../shared/text.js';
import { converterOf } from '../shared/units.js';
import { feature, mapMembers, OWN_COORDINATES } from './write.js';

/** A point for each hydrant. */
export function hydrantsGeoJson(problem: Problem, { hydrants }: FireFlowAnalysis, notes: Notes): string {
  const [positions, { fromSi }] = [nodePositions(problem), converterOf(problem)];
  if (problem.junctions.some(({ x }) => x === undefined)) notes.warn('MISSING', {}, PLACED_AUTOMATICALLY);
  else if (!problem.map?.crs && !isGeographic(problem, positions)) notes.unsupported(OWN_COORDINATES);
  const features = hydrants.map((hydrant) => {
    const { x, y } = positions.get(hydrant.junctionId) ?? {};
    return feature('Point', [x, y], convertHydrant(hydrant, fromSi));
  });
  return jsonText({ type: 'FeatureCollection', ...mapMembers(problem), units: problem.units, features });
}
