// A confirmed design with its isolation valves. They stand open, so EPANET's verdict holds.
import type { Design } from '../network/design.js';
import type { Problem } from '../network/problem.js';
import { placeValves } from '../reliability/shut-offs/place-valves.js';
import type { Budget } from '../search/budget.js';

export async function withValves(problem: Problem, design: Design, budget: Budget): Promise<Design> {
  if (!problem.shutOffs) return design;
  const placement = await placeValves(problem, design, problem.shutOffs, budget);
  const isolationValves = placement.isolationValves.reduce((sum, { cost }) => sum + cost, 0);
  return {
    ...design,
    ...placement,
    cost: { ...design.cost, isolationValves, total: design.cost.total + isolationValves },
  };
}
