// The last stage: practical lengths, then EPANET's verdict. Only what passes it becomes a design.
import { indexOf } from '../../graph/graph.js';
import { verifyFires } from '../../hydraulics/verify-fires.js';
import { verifyFailures, verifyPlan } from '../../hydraulics/verify.js';
import type { Redundancy } from '../../network/design.js';
import type { Violation } from '../../network/hydraulic-state.js';
import { demandCountOf, withHigherMinimums } from '../../network/model.js';
import { Exposure } from '../../reliability/exposure.js';
import type { Job } from '../../search/job.js';
import { repair } from '../../sizing/looped/repair.js';
import type { Simulator } from '../../sizing/looped/simulator.js';
import { withPracticalLengths } from '../../sizing/practical-lengths.js';
import { builtEdges, type Sizing } from '../../sizing/sizing.js';
import { simulatorFor, type WholeJob, type Draft } from '../draft.js';
import { withShutLinks } from '../given-sizes.js';
import { planOf } from '../plan-of.js';
import { graphAsShown } from '../standby.js';
import { bestVerdict, type Verdict } from './fallbacks.js';

const MOST_ATTEMPTS = 4;
/** In metres. A shortfall up to this is the two solvers' rounding, and is worth mending. */
const DISAGREEMENT = 0.05;
/** With leaks they differ by more: only EPANET has a split link leak at its joints. */
const DISAGREEMENT_WITH_LEAKS = 2;
const ROUNDINGS = 10;
const LENGTH_NOISE = 1e-6;

/** Where the draft fails, or costs more than the model's own sizes, those are judged too. */
export async function confirm(job: WholeJob, draft: Draft): Promise<Verdict> {
  job.log.phase('VERIFICATION');
  return bestVerdict(job, draft, (each) => mendedAndJudged(job, each));
}

async function mendedAndJudged(job: WholeJob, draft: Draft): Promise<Verdict> {
  let { sizing } = draft;
  const slight = job.problem.operation?.leaks?.length ? DISAGREEMENT_WITH_LEAKS : DISAGREEMENT;
  for (let attempt = 1, margin = 0; ; attempt++) {
    const simulator = simulatorFor(
      job,
      withHigherMinimums(job.model, () => margin),
      sizing,
      draft.unsurvivable,
    );
    sizing = madePractical(job, simulator, sizing, margin > 0);
    const verdict = await judge(job, { ...draft, sizing }, simulator);
    const isSlight = verdict.violations.every(({ kind, amount }) => kind === 'MIN_PRESSURE' && amount < slight);
    if (verdict.design || !isSlight || attempt === MOST_ATTEMPTS) return verdict;
    margin += verdict.violations[0].amount;
  }
}

/** Rounding widens pipes, which in a loop can take head from a junction; so it is mended, and rounded again. */
function madePractical({ options, grace }: Job, simulator: Simulator, drafted: Sizing, mustMend: boolean): Sizing {
  const rounded = (sizing: Sizing): Sizing => ({
    ...sizing,
    pipes: sizing.pipes.map((pipe) => withPracticalLengths(pipe, options)),
  });
  let sizing = rounded(drafted);
  if (!mustMend && options.minSegmentLength + options.segmentRounding === 0) return sizing;

  for (let round = 1; round <= ROUNDINGS; round++) {
    // Whole pieces need no rounding, so the last round ends the matter.
    const split = options.sizing === 'SPLIT' && round < ROUNDINGS;
    const mended = repair(simulator, sizing, split, grace);
    if (mended.sizing === sizing) break;
    sizing = rounded(mended.sizing);
  }
  return sizing;
}

async function judge(job: WholeJob, draft: Draft, simulator: Simulator): Promise<Verdict> {
  requireWholeLengths(job, draft.sizing);
  simulator.assess(draft.sizing);
  const flows = job.model.loadings.map((_, loading) => simulator.cases[loading].solver.flows);
  const plan = planOf(job.standby, { ...draft, sizing: withShutLinks(job, draft.sizing) }, flows);
  const { verification, states } = await verifyPlan(job.problem, plan);
  if (!verification.feasible) return { violations: verification.violations, states };

  const redundancy = redundancyOf(job, draft);
  const violations = redundancy.level === 'SUPPLY' ? await failureViolations(job, draft, flows) : [];
  if (violations.length > 0) return { violations };
  const fires = await verifyFires(job.problem, plan);
  if (fires.violations.length > 0) return { violations: fires.violations };
  if (fires.check) verification.fire = fires.check;
  return {
    design: { ...plan, states, verification, redundancy, treeProvenOptimal: draft.treeProvenOptimal ?? false },
    draft,
    violations,
  };
}

/** EPANET judges the pipe that it is given, and would pass one that stops short of its street's end. */
function requireWholeLengths({ model }: Job, { pipes }: Sizing): void {
  model.problem.links.forEach(({ id, length }, link) => {
    const laid = pipes[link].reduce((sum, piece) => sum + piece.length, 0);
    if (pipes[link].length === 0 || Math.abs(laid - length) <= LENGTH_NOISE * length) return;
    throw new Error(`The design lays ${laid} m of pipe along the ${length} m of link "${id}".`);
  });
}

export function redundancyOf({ model, options }: Job, { sizing, unsurvivable }: Draft): Redundancy {
  const { redundancy: level, failureDemand } = options;
  if (level === 'NONE') return { level, unprotectedLinks: [] };
  const [exposure, built] = [new Exposure(model), builtEdges(model, sizing)];
  const [exposed] = exposure.avoidable(built);
  if (exposed !== undefined) throw new Error(`The design leaves link "${model.graph.edges[exposed].id}" unprotected.`);
  const unprotectedLinks = exposure.unprotected(built, unsurvivable);
  const demands = unprotectedLinks.length > 0 && { demandCount: demandCountOf(model) };
  return { level, ...(level === 'SUPPLY' && { failureDemand }), unprotectedLinks, ...demands };
}

/** With standby pipes as links of their own, so that each of them fails too. */
export async function failureViolations(job: WholeJob, draft: Draft, flows: Float64Array[]): Promise<Violation[]> {
  const { model, options } = job;
  const plan = planOf({ model, standbyOf: [] }, draft, flows);
  const linkIds = plan.links
    .map(({ id }) => id)
    .filter((id) => !draft.unsurvivable?.has(indexOf(model.graph.edgeIndex, id)));
  const violations = await verifyFailures(model.problem, plan, { failureDemand: options.failureDemand, linkIds });
  const { edges } = graphAsShown(job.standby);
  const shown = (id?: string): string | undefined => id && edges[indexOf(model.graph.edgeIndex, id)].id;
  return violations.map((violation) => ({ ...violation, failedLinkId: shown(violation.failedLinkId) }));
}
