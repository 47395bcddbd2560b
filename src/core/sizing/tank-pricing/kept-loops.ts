// Pipes that are built outside the tree must lie within the mains or within one zone, which limits where zones can begin.
import { NONE, type Graph } from '../../graph/graph.js';
import { Random } from '../../search/random.js';
import { LABEL, type HangingTree } from '../tree-pricing/hanging-tree.js';

export class KeptLoops {
  /** By node: each such edge's other end, and the label that it has there. */
  private readonly ends = new Map<number, { node: number; label: number }[]>();

  constructor(
    private readonly graph: Graph,
    private readonly tree: HangingTree,
  ) {}

  /** Call it once the tree is loaded. */
  mark(edges: number[]): void {
    const { graph, tree, ends } = this;
    const random = new Random(1);
    const markEnd = (node: number, other: number, label: number): void => {
      tree.addAlong(node, tree.root, LABEL, label);
      ends.set(other, [...(ends.get(other) ?? []), { node, label }]);
    };
    ends.clear();
    for (const edge of edges) {
      const label = 1 + random.below(2 ** 32);
      markEnd(graph.from[edge], graph.to[edge], label);
      markEnd(graph.to[edge], graph.from[edge], -label);
    }
  }

  /** Whether one would join the zone of these outlets to anything but their own tank. */
  leave(site: number, outlets: number[]): boolean {
    const { tree } = this;
    let sum = 0;
    for (const child of outlets) sum += tree.sum(child, LABEL);
    for (const { node, label } of this.ends.get(site) ?? []) {
      let above = node;
      while (above !== NONE && !outlets.includes(above)) above = tree.parent[above];
      if (above !== NONE) sum -= label;
    }
    return sum !== 0;
  }
}
