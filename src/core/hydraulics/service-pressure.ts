// The minimum pressure of junctions where no water is drawn: zero, or what they have as given if that is lower.
import { planAsGiven } from '../network/as-given.js';
import { unservedJunctions } from '../network/loadings.js';
import { modelOf } from '../network/model.js';
import type { Junction, Loading, Problem } from '../network/problem.js';
import { EpanetSolver } from './epanet/epanet-solver.js';
import { siteHeads } from './solution.js';

/** The problem with those minimums written out, so that whatever reads it finds the same limits. */
export async function withServiceAsGiven(problem: Problem): Promise<Problem> {
  const unserved = unservedJunctions(problem);
  if (unserved.size === 0 || !problem.limits) return problem;
  const suctions = await suctionsAsGiven(problem, unserved);
  const withMinimum = (junction: Junction): Junction => {
    const suction = problem.loadings.length === 0 ? suctions.at(0)?.get(junction.id) : undefined;
    return unserved.has(junction.id) ? { ...junction, minPressure: suction ?? 0 } : junction;
  };
  return {
    ...problem,
    junctions: problem.junctions.map(withMinimum),
    loadings: problem.loadings.map((loading, index) => withMinimums(loading, suctions.at(index))),
  };
}

/** By loading, then by junction id: the pressures below zero. None where the network as given does not work. */
async function suctionsAsGiven(problem: Problem, ids: Set<string>): Promise<(Map<string, number> | undefined)[]> {
  const plan = planAsGiven(problem);
  if (!plan) return [];
  const model = modelOf(problem);
  const epanet = await EpanetSolver.open(model, plan);
  return model.loadings.map(({ id: loadingId, demand }) => {
    const heads = epanet.solve({ demand, siteHeads: siteHeads(model, plan, loadingId) })?.heads;
    if (!heads || heads.some((head, node) => Number.isNaN(head) && demand[node] !== 0)) return undefined;
    const pressures = problem.junctions.map(
      ({ id, elevation }, index) => [id, heads[model.graph.sourceCount + index] - elevation] as const,
    );
    return new Map(pressures.filter(([id, pressure]) => ids.has(id) && pressure < 0));
  });
}

/** A minimum that the loading sets for a junction stands. */
function withMinimums(loading: Loading, minimums = new Map<string, number>()): Loading {
  if (minimums.size === 0) return loading;
  const entries = new Map(loading.junctions?.map((entry) => [entry.id, entry]));
  for (const [id, minimum] of minimums) {
    entries.set(id, { ...entries.get(id), id, minPressure: entries.get(id)?.minPressure ?? minimum });
  }
  return { ...loading, junctions: [...entries.values()] };
}
