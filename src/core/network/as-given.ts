// The network with the pipes that the user's model has.
import { NONE, walk } from '../graph/graph.js';
import { modelOf } from './model.js';
import { hasPeriod, whenOpen } from './period.js';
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
  const { graph, rules, hasDemand } = modelOf(hasPeriod(problem) ? whenOpen(problem) : problem);
  const isLaid = (edge: number): boolean => rules.present[edge] === 1 || problem.links[edge].given !== undefined;
  const { depth } = walk(graph, (edge) => isLaid(edge) && rules.open[edge] === 1);
  return hasDemand.every((draws, node) => !draws || depth[node] !== NONE);
}
