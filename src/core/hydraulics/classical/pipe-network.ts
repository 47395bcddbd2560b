// A plan as the plain network of pipes that the classical methods solve.
import { indexOf, NONE, walk } from '../../graph/graph.js';
import type { Model } from '../../network/model.js';
import type { Plan } from '../../network/plan.js';
import { lossPerLength } from '../head-loss.js';
import { emptySolution, pipesOf, type LinkPipes, type Solution } from '../solution.js';

/** In metres: how closely the classical methods must meet the energy equations. */
export const ENERGY_TOLERANCE = 1e-7;
/** In cubic metres a second: below this, a pipe's loss is taken as proportional to its flow. */
const TRICKLE = 1e-8;

export interface Pipe {
  link: number;
  kind: keyof LinkPipes;
  /** Head loss over flow, which is positive at no flow too. */
  resistance(flow: number): number;
}

/** The open pipes that the sources reach. It shares no head-loss code with the Newton solver that it cross-checks. */
export interface PipeNetwork {
  model: Model;
  pipes: Pipe[];
  /** By node: a source's head, 0 at a junction, or NaN where no source reaches. */
  startHeads: Float64Array;
}

export function pipeNetwork(model: Model, plan: Plan): PipeNetwork {
  const { problem, graph, rules } = model;
  const pipes = pipesOf(model, plan).flatMap((along, link) =>
    (['existing', 'laid', 'standby'] as const).flatMap((kind) => {
      const resistance = (flow: number): number => {
        const rate = Math.max(Math.abs(flow), TRICKLE);
        let loss = 0;
        for (const size of along[kind])
          loss += size.length * lossPerLength(problem.headLoss, problem.links[link], size, rate);
        return loss / rate;
      };
      return rules.open[link] && along[kind].length > 0 ? { link, kind, resistance } : [];
    }),
  );
  const links = new Set(pipes.map((pipe) => pipe.link));
  const { depth } = walk(graph, (edge) => links.has(edge));
  const startHeads = Float64Array.from(depth, (steps) => (steps === NONE ? NaN : 0));
  for (const { id, head } of [...problem.sources, ...plan.sources]) startHeads[indexOf(graph.nodeIndex, id)] = head;
  return { model, pipes: pipes.filter(({ link }) => depth[graph.from[link]] !== NONE), startHeads };
}

/** `flows` is by pipe. */
export function solutionOf(
  { model, pipes }: PipeNetwork,
  demand: Float64Array,
  heads: Float64Array,
  flows: Float64Array,
): Solution {
  const solution = { ...emptySolution(model), heads, delivered: demand };
  pipes.forEach(({ link, kind }, pipe) => {
    solution.flows[link] += flows[pipe];
    if (kind === 'laid') solution.newPipeFlows[link] = flows[pipe];
    if (kind === 'standby') solution.standbyFlows[link] = flows[pipe];
  });
  return solution;
}
