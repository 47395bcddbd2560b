// The one function that designs.
import type { DesignOutcome } from '../network/design.js';
import { InputError } from '../network/fault.js';
import { withoutForbidden } from '../network/forbidden.js';
import type { Problem } from '../network/problem.js';
import type { DesignHooks } from '../search/events.js';
import { withDefaults, type DesignOptions } from '../search/options.js';
import { designPipes } from './design-pipes.js';
import type { Designer } from './diagnosis.js';
import { explained } from './explained.js';
import { designFaults } from './faults.js';
import { withDay } from './tank-day.js';
import { designWithTanks, type PipeDesigner } from './tanks/design-tanks.js';

/**
 * Designs the cheapest network that it can find, and has EPANET confirm it. It keeps its thread busy until it is done.
 *
 * @throws InputError where the problem cannot be designed with these options.
 */
export async function design(
  problem: Problem,
  givenOptions: Partial<DesignOptions> = {},
  hooks: DesignHooks = {},
): Promise<DesignOutcome> {
  const startedAt = performance.now();
  const faults = designFaults(problem, givenOptions);
  if (faults.length > 0) throw new InputError(faults);

  return explained(withoutForbidden(problem), withDefaults(givenOptions, problem.units), hooks, startedAt, search);
}

const search: Designer = async (problem, options, hooks, startedAt) => {
  const forPipes: PipeDesigner = (...request) => designPipes(...request, startedAt);
  if (!problem.storage) return forPipes(problem, options, hooks);
  const outcome = await designWithTanks(problem, problem.storage, options, hooks, { startedAt, designPipes: forPipes });
  return outcome.design ? { ...outcome, design: await withDay(problem, outcome.design) } : outcome;
};
