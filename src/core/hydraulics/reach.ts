// Finds the nodes that water can reach, again and again without allocating.
import type { Graph } from '../graph/graph.js';

export class Reach {
  /** By node: 1 where water comes from a source, or from an inflow that is joined to one. */
  readonly wet: Uint8Array;
  readonly hasOneWayEdges: boolean;
  private readonly queue: Int32Array;

  /** By edge, `direction` is 1 where water passes only from `from` to `to`, -1 for the reverse, and otherwise 0. */
  constructor(
    private readonly graph: Graph,
    private readonly direction: Int8Array,
  ) {
    this.wet = new Uint8Array(graph.nodeCount);
    this.queue = new Int32Array(graph.nodeCount);
    this.hasOneWayEdges = direction.some((way) => way !== 0);
  }

  update(usable: Uint8Array, demand: Float64Array): void {
    const { graph, wet, queue } = this;
    for (let source = 0; source < graph.sourceCount; source++) queue[source] = source;
    this.spread(graph.sourceCount, usable, false);
    if (!this.hasOneWayEdges) return;
    let roots = graph.sourceCount;
    for (let node = roots; node < graph.nodeCount; node++) if (wet[node] && demand[node] < 0) queue[roots++] = node;
    this.spread(roots, usable, true);
  }

  private spread(roots: number, usable: Uint8Array, directed: boolean): void {
    const { wet, queue, direction } = this;
    const { from, to, firstIncident, incident } = this.graph;
    wet.fill(0);
    for (let root = 0; root < roots; root++) wet[queue[root]] = 1;
    for (let head = 0, tail = roots; head < tail; head++) {
      const node = queue[head];
      for (let slot = firstIncident[node]; slot < firstIncident[node + 1]; slot++) {
        const edge = incident[slot];
        const next = from[edge] + to[edge] - node;
        if (wet[next] || !usable[edge] || (directed && direction[edge] === (next === to[edge] ? -1 : 1))) continue;
        wet[next] = 1;
        queue[tail++] = next;
      }
    }
  }
}
