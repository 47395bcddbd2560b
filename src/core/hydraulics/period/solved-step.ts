// A solution of our own Newton solver, in the form of a step of EPANET's run.
import { SHUT_CONDUCTANCE } from '../newton/equations.js';
import type { NetworkSolver } from '../newton/network-solver.js';
import { EdgeStatus, type Step } from './trace.js';

/** `like` gives what the solver does not know. Whoever is cut off is beyond the help of wider pipes, and draws nothing. */
export function solvedStep({ heads, flows, conductances, delivered, newPipeFlows }: NetworkSolver, like: Step): Step {
  const statuses = Uint8Array.from(conductances, (conductance, edge) => {
    if (conductance > 2 * SHUT_CONDUCTANCE) return EdgeStatus.Open;
    return edge >= newPipeFlows.length && flows[edge] !== 0 ? EdgeStatus.Active : EdgeStatus.Closed;
  });
  const demands = delivered.map((demand, node) => (Number.isNaN(heads[node]) ? 0 : demand));
  return { ...like, seconds: 0, duration: 0, heads: heads.slice(), flows: flows.slice(), demands, statuses };
}
