// EPANET's verdict on a plan with a fire at each hydrant in turn.
import { edgesAt, otherEnd } from '../graph/graph.js';
import { withFireAt } from '../network/fires.js';
import type { FireCheck, Violation } from '../network/hydraulic-state.js';
import { modelOf, type Model } from '../network/model.js';
import type { Plan } from '../network/plan.js';
import type { Problem } from '../network/problem.js';
import { withReducers } from '../network/reducers.js';
import { EpanetSolver } from './epanet/epanet-solver.js';
import { edgesOfPlan } from './newton/network-solver.js';
import { pipesOf, siteHeads } from './solution.js';
import { nodeBreaches, pipeBreaches, UNBALANCED, worstFirst } from './verify.js';

/** Of each fire, only the worst few shortfalls are listed: one fire can leave thousands of junctions short. */
const LISTED_A_FIRE = 3;

export interface FireVerdict {
  violations: Violation[];
  /** Absent where the problem has no hydrant. */
  check?: FireCheck;
}

export async function verifyFires(problem: Problem, plan: Plan): Promise<FireVerdict> {
  if (!problem.fire) return { violations: [] };
  const model = modelOf(withReducers(problem, plan));
  const { fire, graph } = model;
  if (!fire) return { violations: [] };
  const [epanet, pipes] = [await EpanetSolver.open(model, plan), pipesOf(model, plan)];
  const hydrants = alongThePipes(model, plan).filter((node) => fire.flows[node] > 0);
  const heads = siteHeads(model, plan, fire.id);
  let check: FireCheck | undefined;
  const violations = hydrants.flatMap((hydrant) => {
    const [loading, hydrantId] = [withFireAt(fire, hydrant), graph.nodeIds[hydrant]];
    const solution = epanet.solve({ demand: loading.demand, siteHeads: heads, isNearLast: true });
    const breaches = solution
      ? [...nodeBreaches(model, loading, solution), ...pipeBreaches(model, pipes, loading, solution)]
      : [UNBALANCED];
    solution?.heads.forEach((head, node) => {
      const margin = head - loading.minHead[node];
      if (margin < (check?.margin ?? Infinity))
        check = { hydrants: hydrants.length, junctionId: graph.nodeIds[node], hydrantId, margin };
    });
    return breaches
      .map((breach) => ({ ...breach, loadingId: fire.id, hydrantId }))
      .sort(worstFirst)
      .slice(0, LISTED_A_FIRE);
  });
  return { violations: violations.sort(worstFirst), check };
}

/** Every node, depth first, so that each fire's flows are a good start for the next. */
function alongThePipes(model: Model, plan: Plan): number[] {
  const { graph } = model;
  const isBuilt = edgesOfPlan(model, plan);
  const seen = new Set<number>();
  const stack = [...graph.nodeIds.keys()].reverse();
  for (let node = stack.pop(); node !== undefined; node = stack.pop()) {
    if (seen.has(node)) continue;
    seen.add(node);
    for (const edge of edgesAt(graph, node)) if (isBuilt[edge]) stack.push(otherEnd(graph, edge, node));
  }
  return [...seen];
}
