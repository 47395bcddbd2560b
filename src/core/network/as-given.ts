// The network with the pipes that the user's model has.
import { NONE, walk } from '../graph/graph.js';
import { edgeRulesOf, graphOf } from './topology.js';
import { loadingsOf, nodesWithDemand } from './loadings.js';
import { everDraws } from './patterns.js';
import { hasPeriod } from './period.js';
import type { Plan } from './plan.js';
import type { Problem } from './problem.js';

/** Lays each link's `given` size. Undefined where no pipe lies or is given, or a demand would be cut off. */
export function planAsGiven(problem: Problem): Plan | undefined {
  if (!problem.links.some(({ existing, given }) => existing ?? given) || !joinsEveryDemand(problem)) return undefined;
  const links = problem.links.flatMap(({ id, length, given, existing }) =>
    given && !existing ? { id, segments: [{ ...given, length }], standbySegments: [] } : [],
  );
  return { links, sources: [], pumps: [] };
}

/** In a run, what is closed at the start may open. Which way water passes is left to the solvers. */
function joinsEveryDemand(problem: Problem): boolean {
  const { links, junctions } = problem;
  const graph = graphOf(problem);
  const { open, present } = edgeRulesOf(problem);
  const isRun = hasPeriod(problem);
  const isLaid = (edge: number): boolean => present[edge] === 1 || links[edge].given !== undefined;
  const { depth } = walk(graph, (edge) => isLaid(edge) && (isRun || open[edge] === 1));
  const hasDemand = nodesWithDemand(graph, loadingsOf(problem, graph));
  return junctions.every((junction, index) => {
    const node = graph.sourceCount + index;
    return depth[node] !== NONE || !(hasDemand[node] || (isRun && everDraws(junction)));
  });
}
