// Makes the design velocity one of the search's own limits, so that it chooses routes and loop flows to suit.
import { modelOf } from '../../network/model.js';
import { needsRun } from '../../network/period.js';
import type { Limits } from '../../network/problem.js';
import { Simulator } from '../../sizing/looped/simulator.js';
import { emptySizing, withAmplePipes } from '../../sizing/sizing.js';
import { pipeArea } from '../../hydraulics/head-loss.js';
import type { WholeJob } from '../draft.js';

/**
 * The same job where that would ask too much: the limit would hold in existing pipe too, or even the widest pipes
 * break it. A run's flows are too dear to find beforehand. Then only the sizes are bounded, link by link.
 */
export function withVelocityLimit(job: WholeJob, velocity: number): WholeJob {
  const { model } = job;
  const { problem } = model;
  const isTighter = velocity > 0 && model.loadings.some(({ maxVelocity }) => velocity < maxVelocity);
  if (!isTighter || needsRun(job.problem) || problem.links.some(({ existing }) => existing)) return job;

  const [simulator, widest] = [new Simulator(model), withAmplePipes(model, emptySizing(model), model.sizes.keys())];
  simulator.assess(widest);
  const canBeKept = simulator.cases.every(({ solver }) =>
    widest.pipes.every((pipe, link) =>
      pipe.every(({ diameter }) => Math.abs(solver.flows[link]) <= velocity * pipeArea(diameter)),
    ),
  );
  if (!canBeKept) return job;

  const slower = <Own extends Partial<Limits>>(own: Own): Own => ({
    ...own,
    maxVelocity: Math.min(velocity, own.maxVelocity ?? problem.limits?.maxVelocity ?? Infinity),
  });
  const limited = modelOf({
    ...problem,
    limits: problem.limits && slower(problem.limits),
    loadings: problem.loadings.map(slower),
  });
  return { ...job, model: limited, standby: { ...job.standby, model: limited } };
}
