import { layPipes } from '../../core/network/as-built.js';
import { InputError } from '../../core/network/fault.js';
import type { Plan } from '../../core/network/plan.js';
import type { Problem } from '../../core/network/problem.js';
import { builtProblem } from './built-problem.js';

/**
 * The problem for the next phase of works. What the plan builds is existing, and may get a parallel pipe unless the
 * link was an existing one that allowed none. Links that were not built stay as candidates.
 *
 * @throws InputError where the plan has new tanks.
 */
export function nextPhase(problem: Problem, plan: Plan): Problem {
  if (plan.tanks?.length) {
    const message =
      'A design with new tanks has no next phase, as a problem with storage cannot hold tanks that exist. Import its EPANET file, which has them, and reinforce that model.';
    throw new InputError([{ code: 'UNSUPPORTED', message, path: ['storage'] }]);
  }
  const existing = new Set(problem.links.filter((link) => link.existing).map((link) => link.id));
  const { origins } = layPipes(problem, plan);
  const wasExisting = (id: string): boolean =>
    origins.get(id)?.kind !== 'STANDBY' && existing.has(origins.get(id)?.linkId ?? id);
  const built = builtProblem(problem, plan);
  const links = built.links.map((link) =>
    link.existing && !link.closed && !wasExisting(link.id) ? { ...link, allowParallel: true } : link,
  );
  return { ...built, links };
}
