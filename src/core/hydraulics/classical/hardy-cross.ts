// Hardy Cross, equations 1.8 to 1.10 of the thesis: flows that meet continuity are corrected one loop at a time. Undefined if they
// do not settle, as happens where many loops share pipes.
import { DisjointSets } from '../../graph/disjoint-sets.js';
import { NONE, otherEnd, walk, type Forest } from '../../graph/graph.js';
import type { Solution } from '../solution.js';
import { ENERGY_TOLERANCE, solutionOf, type PipeNetwork } from './pipe-network.js';

/** Pipe losses worked out before giving up: some seconds' worth. */
const MOST_WORK = 3e7;
const COMPARED_FLOW = 0.01;
/** The largest flow exponent of the three formulas, so that no correction is too long. */
const FLOW_EXPONENT = 2;

/** A closed loop, or a path between two sources, along which the losses must add up to `drop`. */
interface Loop {
  steps: { pipe: number; sign: number }[];
  drop: number;
}

interface Tree extends Forest {
  /** By link: its pipe that is in the tree. */
  pipeOf: Map<number, number>;
}

export function solveByHardyCross(network: PipeNetwork, demand: Float64Array): Solution | undefined {
  const { pipes } = network;
  const tree = widestTree(network);
  const flows = treeFlows(network, tree, demand);
  const loops = pipes.flatMap(({ link }, pipe) => (tree.pipeOf.get(link) === pipe ? [] : loopOf(network, tree, pipe)));
  const workOfSweep = loops.reduce((sum, loop) => sum + loop.steps.length, 1);

  for (let work = 0; work < MOST_WORK; work += workOfSweep) {
    let worst = 0;
    for (const { steps, drop } of loops) {
      let [misfit, slope] = [-drop, 0];
      for (const { pipe, sign } of steps) {
        const resistance = pipes[pipe].resistance(flows[pipe]);
        misfit += sign * resistance * flows[pipe];
        slope += FLOW_EXPONENT * resistance;
      }
      for (const { pipe, sign } of steps) flows[pipe] -= (sign * misfit) / slope;
      worst = Math.max(worst, Math.abs(misfit));
    }
    if (worst <= ENERGY_TOLERANCE) return solutionOf(network, demand, headsAlong(network, tree, flows), flows);
  }
  return undefined;
}

/** Loops disturb each other through the pipes that they share, so those are the ones of least resistance (Kruskal). */
function widestTree({ model: { graph }, pipes }: PipeNetwork): Tree {
  const joined = new DisjointSets(graph.nodeCount);
  for (let source = 1; source < graph.sourceCount; source++) joined.join(0, source);
  const resistances = pipes.map((pipe) => pipe.resistance(COMPARED_FLOW));
  const pipeOf = new Map<number, number>();
  for (const pipe of [...pipes.keys()].sort((a, b) => resistances[a] - resistances[b])) {
    const { link } = pipes[pipe];
    if (joined.join(graph.from[link], graph.to[link])) pipeOf.set(link, pipe);
  }
  return { ...walk(graph, (edge) => pipeOf.has(edge)), pipeOf };
}

/** The tree's pipe above a junction; `sign` is 1 where it points down to the junction. */
function above({ model }: PipeNetwork, tree: Tree, node: number): { pipe: number; sign: number; parent: number } {
  const link = tree.parentEdge[node];
  const sign = model.graph.to[link] === node ? 1 : -1;
  return { pipe: tree.pipeOf.get(link) ?? NONE, sign, parent: otherEnd(model.graph, link, node) };
}

function treeFlows(network: PipeNetwork, tree: Tree, demand: Float64Array): Float64Array {
  const flows = new Float64Array(network.pipes.length);
  const drawn = demand.slice();
  for (const node of tree.order.slice(network.model.graph.sourceCount).reverse()) {
    const { pipe, sign, parent } = above(network, tree, node);
    flows[pipe] = sign * drawn[node];
    drawn[parent] += drawn[node];
  }
  return flows;
}

/** Down the tree to the pipe's start, along the pipe, and up the tree from its end. */
function loopOf(network: PipeNetwork, tree: Tree, closing: number): Loop {
  const { model, pipes, startHeads } = network;
  const ends = [model.graph.from[pipes[closing].link], model.graph.to[pipes[closing].link]];
  const steps = [{ pipe: closing, sign: 1 }];
  while (ends[0] !== ends[1] && tree.depth[ends[0]] + tree.depth[ends[1]] > 0) {
    const deeper = tree.depth[ends[0]] >= tree.depth[ends[1]] ? 0 : 1;
    const { pipe, sign, parent } = above(network, tree, ends[deeper]);
    steps.push({ pipe, sign: deeper === 0 ? sign : -sign });
    ends[deeper] = parent;
  }
  return { steps, drop: startHeads[ends[0]] - startHeads[ends[1]] };
}

function headsAlong(network: PipeNetwork, tree: Tree, flows: Float64Array): Float64Array {
  const heads = network.startHeads.slice();
  for (const node of tree.order.slice(network.model.graph.sourceCount)) {
    const { pipe, sign, parent } = above(network, tree, node);
    heads[node] = heads[parent] - sign * flows[pipe] * network.pipes[pipe].resistance(flows[pipe]);
  }
  return heads;
}
