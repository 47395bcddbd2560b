// The listed junctions in depth-first order, in which all that hang from one link stand together.
import { NONE, otherEnd, walk, type Graph } from '../../graph/graph.js';
import type { JunctionRuns } from './failure-analysis.js';

export class JunctionOrder {
  readonly nodes: number[] = [];
  private readonly places: Int32Array;

  constructor(graph: Graph, isBuilt: (edge: number) => boolean, isListed: (node: number) => boolean) {
    const { parentEdge } = walk(graph, isBuilt);
    const children = graph.nodeIds.map((): number[] => []);
    const stack: number[] = [];
    for (let node = graph.nodeCount - 1; node >= 0; node--) {
      (parentEdge[node] === NONE ? stack : children[otherEnd(graph, parentEdge[node], node)]).push(node);
    }
    this.places = new Int32Array(graph.nodeCount);
    for (let node = stack.pop(); node !== undefined; node = stack.pop()) {
      if (isListed(node)) this.places[node] = this.nodes.push(node) - 1;
      for (const child of children[node]) stack.push(child);
    }
  }

  runsOf(nodes: number[]): JunctionRuns {
    const runs: JunctionRuns = [];
    for (const place of new Int32Array(nodes).map((node) => this.places[node]).sort()) {
      if (runs.at(-1) === place) runs[runs.length - 1]++;
      else runs.push(place, place + 1);
    }
    return runs;
  }
}
