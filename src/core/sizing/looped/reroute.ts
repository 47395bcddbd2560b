// A way out of a local optimum. Cheap looped designs are trees with thin links across, so another optimum is another tree.
import { DisjointSets } from '../../graph/disjoint-sets.js';
import { forestOf, pathBetween } from '../../graph/forests.js';
import { NONE, otherEnd } from '../../graph/graph.js';
import { lossPerLength } from '../../hydraulics/head-loss.js';
import { sourcesOf } from '../../network/model.js';
import type { Random } from '../../search/random.js';
import { builtEdges, copySizing, wholePipe, type Sizing } from '../sizing.js';
import type { Simulator } from './simulator.js';

/** Sends the flow of one link of a loop round the loop's other side, and resizes the loop for it. */
export function rerouted(simulator: Simulator, sizing: Sizing, random: Random): Sizing {
  const { model } = simulator;
  const { graph, problem, rules } = model;
  simulator.assess(sizing);
  const { flows, heads } = simulator.cases[random.below(model.loadings.length)].solver;
  const loop = randomLoop(simulator, sizing, flows, random).filter(({ edge }) => !rules.present[edge]);
  if (loop.length < 2) return sizing;

  const emptied = loop[random.below(loop.length)];
  const circulation = -emptied.direction * flows[emptied.edge];
  const sum = (value: (link: number) => number): number => loop.reduce((total, { edge }) => total + value(edge), 0);
  const gradient =
    sum((link) => Math.abs(heads[graph.from[link]] - heads[graph.to[link]])) /
    sum((link) => problem.links[link].length);
  const next = copySizing(sizing);
  for (const { edge, direction } of loop) {
    const [link, sizes, flow] = [problem.links[edge], model.sizes[edge], flows[edge] + direction * circulation];
    const size =
      sizes.find((each) => lossPerLength(problem.headLoss, link, each, flow) <= gradient) ?? sizes[sizes.length - 1];
    next.pipes[edge] = wholePipe(size, link.length);
  }
  return next;
}

/** The loop that one of the lesser links closes with the tree of the largest flows. It may run between two sources. */
function randomLoop(
  { model }: Simulator,
  sizing: Sizing,
  flows: Float64Array,
  random: Random,
): { edge: number; direction: number }[] {
  const { graph } = model;
  const parts = new DisjointSets(graph.nodeCount);
  for (const source of sourcesOf(model)) parts.join(0, source);
  const [tree, chords]: number[][] = [[], []];
  for (const edge of builtEdges(model, sizing).sort((a, b) => Math.abs(flows[b]) - Math.abs(flows[a]))) {
    (parts.join(graph.from[edge], graph.to[edge]) ? tree : chords).push(edge);
  }
  const forest = forestOf(graph, tree);
  const chord = chords.at(random.below(chords.length));
  if (chord === undefined || forest.depth[graph.from[chord]] === NONE) return [];

  const climbing = new Set<number>();
  for (
    let node = graph.to[chord];
    forest.parentEdge[node] !== NONE;
    node = otherEnd(graph, forest.parentEdge[node], node)
  ) {
    climbing.add(forest.parentEdge[node]);
  }
  const along = pathBetween(graph, forest, graph.to[chord], graph.from[chord]).map((edge) => {
    const pointsDown = forest.parentEdge[graph.to[edge]] === edge;
    return { edge, direction: pointsDown === climbing.has(edge) ? -1 : 1 };
  });
  return [{ edge: chord, direction: 1 }, ...along];
}
