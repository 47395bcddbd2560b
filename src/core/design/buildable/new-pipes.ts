// The pipe that a design lays: what flows in it at most, and which pipe feeds which along a branch.
import { dominatorsByEdge } from '../../graph/bridges.js';
import { indexOf, NONE } from '../../graph/graph.js';
import { HAZEN_WILLIAMS, pipeArea } from '../../hydraulics/head-loss.js';
import type { Design } from '../../network/design.js';
import type { Model } from '../../network/model.js';
import type { Segment } from '../../network/plan.js';
import { pipeLoss } from '../../sizing/link-choices.js';

/** A new, parallel, replacing or standby pipe. A lining is none. */
export interface NewPipe {
  link: number;
  id: string;
  /** In order from `from` to `to`. */
  segments: Segment[];
  /** The greatest, with every link in service and no fire. */
  flow: number;
  /** No other pipe lies along its link. */
  isAlone: boolean;
}

/** A pipe that is the only way to what lies beyond it. */
export interface BranchPipe extends NewPipe {
  /** Its segments, away from the sources. */
  outwards: Segment[];
  feeder?: BranchPipe;
}

export const narrowestOf = (segments: Segment[]): number => Math.min(...segments.map(({ diameter }) => diameter));
export const widestOf = (segments: Segment[]): number => Math.max(...segments.map(({ diameter }) => diameter));
export const velocityIn = ({ flow, segments }: NewPipe): number => flow / pipeArea(narrowestOf(segments));

/** `runFlows` are by edge: the greatest of a run, whose states show only its tightest moment. */
export function newPipesOf({ problem, graph }: Model, design: Design, runFlows?: Float64Array): NewPipe[] {
  const flows = Float64Array.from(graph.edges, (_, edge) => runFlows?.[edge] ?? 0);
  for (const { id, flow } of design.states.flatMap(({ links }) => links)) {
    const edge = indexOf(graph.edgeIndex, id);
    flows[edge] = Math.max(flows[edge], Math.abs(flow));
  }
  return design.links.flatMap(({ id, segments, standbySegments, renewal }) => {
    const link = indexOf(graph.edgeIndex, id);
    const { existing, length } = problem.links[link];
    const laid = [renewal?.kind === 'REPLACED' ? renewal.segments : segments, standbySegments].filter(
      (run) => run.length > 0,
    );
    const old =
      renewal?.kind === 'LINED' ? [renewal.segments] : existing && !renewal ? [[{ ...existing, length }]] : [];
    const runs = [...laid, ...old];
    const conveyances = runs.map(
      (run) => pipeLoss(problem.headLoss, problem.links[link], run, flows[link]) ** (-1 / HAZEN_WILLIAMS.flowExponent),
    );
    const total = conveyances.reduce((sum, conveyance) => sum + conveyance, 0);
    return laid.map((run, at) => ({
      ...{ link, id, segments: run, isAlone: runs.length === 1 },
      flow: (flows[link] * conveyances[at]) / total || 0,
    }));
  });
}

/** Each comes after its feeder. An existing pipe, or one of two along a link, feeds any size. */
export function branchPipesOf(model: Model, design: Design, pipes: NewPipe[]): BranchPipe[] {
  const { graph } = model;
  const built = new Set(design.links.map(({ id }) => indexOf(graph.edgeIndex, id)));
  const { order, dominator } = dominatorsByEdge(model, (edge) => edge >= graph.linkCount || built.has(edge));
  const alone = new Map(pipes.flatMap((pipe) => (pipe.isAlone ? [[pipe.link, pipe] as const] : [])));
  const [branches, feeding] = [[] as BranchPipe[], new Map<number, BranchPipe | undefined>()];
  for (const node of order) {
    const edge = dominator[node] - graph.nodeCount;
    if (node >= graph.nodeCount || dominator[node] === NONE || edge < 0 || edge >= graph.edgeCount) continue;
    const [pipe, isForward] = [alone.get(edge), graph.to[edge] === node];
    const feeder = feeding.get(isForward ? graph.from[edge] : graph.to[edge]);
    const branch = pipe && { ...pipe, feeder, outwards: isForward ? pipe.segments : pipe.segments.toReversed() };
    if (branch) branches.push(branch);
    feeding.set(node, edge < graph.linkCount ? branch : feeder);
  }
  return branches;
}

export function widensWithin({ outwards }: BranchPipe): boolean {
  return outwards.some(({ diameter }, at) => at > 0 && diameter > outwards[at - 1].diameter);
}
