// A confirmed design with what becomes of its new tanks when EPANET fills and draws them for their hours.
import { indexOf, type Graph } from '../graph/graph.js';
import { RefusedNetwork } from '../hydraulics/epanet/toolkit.js';
import { EpanetRunner } from '../hydraulics/period/epanet-run.js';
import { dayModelOf, RESERVE, type RunningTank } from '../hydraulics/period/tank-day-model.js';
import { hoursOf, levelOf, stepAt, type Trace } from '../hydraulics/period/trace.js';
import { HEAD_TOLERANCE } from '../hydraulics/verify.js';
import type { Design } from '../network/design.js';
import { InputError } from '../network/fault.js';
import { loadingsOf } from '../network/loadings.js';
import { modelOf, type Model } from '../network/model.js';
import { SECONDS_AN_HOUR } from '../network/operation.js';
import { runSeconds } from '../network/period.js';
import { EMPTY_PLAN } from '../network/plan.js';
import type { Problem } from '../network/problem.js';
import { SECONDS_A_DAY, type DesignedTank } from '../network/storage.js';
import type { TankDay } from '../network/tank-day.js';
import { graphOf } from '../network/topology.js';

/** A tank that is too small flutters between full and not. */
const MOST_STEPS = 5000;

/** It changes nothing that is built, and leaves the verdict to the steady states. */
export async function withDay(problem: Problem, design: Design): Promise<Design> {
  const { storage } = problem;
  if (!storage || !design.tanks?.length) return design;
  const day = dayModelOf(problem, storage, design);
  const model = modelOf(day.problem);
  const trace = await solvedRun(model);
  // In the model a junction with a service valve has no minimum.
  const given = graphOf(problem);
  const [{ minHead }] = loadingsOf(problem, given);
  const leastHead = (id: string): number => minHead[indexOf(given.nodeIndex, id)];
  const tanks = design.tanks.map((tank, index) => {
    const { neededVolume, isTooSmall } = day.tanks[index];
    const run = trace
      ? outcomeOf(tank, day.tanks[index], { graph: model.graph, trace, leastHead }, storage.drawHours)
      : { refills: false };
    return { ...tank, day: { neededVolume, isTooSmall, ...run } };
  });
  const check = {
    hours: runSeconds(day.problem) / SECONDS_AN_HOUR,
    isSolved: trace !== undefined,
    tooSmallCount: tanks.filter((tank) => tank.day.isTooSmall).length,
    failingCount: trace ? tanks.filter((tank) => !tank.day.isTooSmall && !lastsTheDay(tank.day)).length : 0,
  };
  return { ...design, tanks, verification: { ...design.verification, day: check } };
}

export function lastsTheDay({ emptyAtHours, refills, leastMargin = 0 }: TankDay): boolean {
  return emptyAtHours === undefined && refills && leastMargin >= -HEAD_TOLERANCE;
}

async function solvedRun(model: Model): Promise<Trace | undefined> {
  const runner = await EpanetRunner.load();
  try {
    const trace = runner.run(model, model.problem, EMPTY_PLAN, { ownAccuracy: true, mostSteps: MOST_STEPS });
    return trace?.unbalancedSeconds === undefined ? trace : undefined;
  } catch (error) {
    // A run that is too large to hold is an `InputError`.
    if (error instanceof RefusedNetwork || error instanceof InputError) return undefined;
    throw error;
  }
}

function outcomeOf(
  { junctionIds }: DesignedTank,
  { sourceId, depth }: RunningTank,
  { graph, trace, leastHead }: { graph: Graph; trace: Trace; leastHead: (junctionId: string) => number },
  drawHours: number,
): Pick<TankDay, 'emptyAtHours' | 'refills' | 'leastMargin'> {
  const source = indexOf(graph.nodeIndex, sourceId);
  const [noise, end] = [(depth * RESERVE) / 2, trace.seconds / SECONDS_AN_HOUR];
  const empty = trace.steps.find((step) => levelOf(trace, step, source) < noise / 2);
  const [before, after] = [end - SECONDS_A_DAY / SECONDS_AN_HOUR, end].map((hours) =>
    levelOf(trace, stepAt(trace, hours), source),
  );
  const nodes = junctionIds.slice(1).map((id) => [indexOf(graph.nodeIndex, id), leastHead(id)]);
  let leastMargin = Infinity;
  for (const step of trace.steps) {
    if (step === empty) break;
    if (step.seconds % SECONDS_A_DAY >= Math.round(drawHours * SECONDS_AN_HOUR)) continue;
    for (const [node, least] of nodes)
      if (step.heads[node] - least < leastMargin) leastMargin = step.heads[node] - least;
  }
  return {
    ...(empty && { emptyAtHours: hoursOf(empty) }),
    refills: after >= before - noise,
    ...(leastMargin < Infinity && { leastMargin }),
  };
}
