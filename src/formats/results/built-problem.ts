import { asBuilt, layPipes } from '../../core/network/as-built.js';
import type { Plan } from '../../core/network/plan.js';
import type { Problem } from '../../core/network/problem.js';
import { textForPipes } from '../shared/inp-kept-lines.js';

/** As `asBuilt`, and what the user's EPANET file says of a link now applies to the pipes laid along it. */
export function builtProblem(problem: Problem, plan: Plan, loadingId?: string): Problem {
  const built = asBuilt(problem, plan, loadingId);
  if (!problem.epanet) return built;
  const pipes = new Map<string, string[]>();
  for (const [id, { linkId }] of layPipes(problem, plan).origins) pipes.set(linkId, [...(pipes.get(linkId) ?? []), id]);
  return { ...built, epanet: textForPipes(problem.epanet, (id) => pipes.get(id) ?? [id]) };
}
