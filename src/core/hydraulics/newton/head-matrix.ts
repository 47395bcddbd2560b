// The matrix that turns changes of head at junctions into outflows, with its sparse LDL' factor. It is held as
// conductances between junctions and from each to fixed heads, and every pivot is summed from those. Nothing is ever
// subtracted, so a shut valve beside a pipe without flow, sixteen orders of magnitude apart, costs no accuracy.
import type { Graph } from '../../graph/graph.js';
import { patternOf, type Pattern } from './elimination.js';

export class HeadMatrix {
  /** Add an edge's conductance at `slots[edge]`, and a node's to a fixed head at `groundSlot + node`. */
  readonly conductances: Float64Array;
  readonly slots: Int32Array;
  readonly groundSlot: number;
  private readonly pattern: Pattern;
  /** By column: one over its pivot, or 0 for a junction that nothing holds. */
  private readonly scales: Float64Array;
  private inverse?: Record<'entries' | 'diagonal' | 'sums' | 'work', Float64Array>;

  constructor(
    private readonly graph: Graph,
    includedEdges?: Uint8Array,
  ) {
    const { rows, order, slots } = (this.pattern = patternOf(graph, includedEdges));
    this.slots = slots;
    this.groundSlot = rows.length;
    this.conductances = new Float64Array(rows.length + graph.nodeCount);
    this.scales = new Float64Array(order.length);
  }

  /** In place: each conductance between junctions becomes its share of its column's pivot. */
  factorise(): void {
    const { order, columnOf, firstEntry, rows } = this.pattern;
    const { conductances: values, groundSlot, scales } = this;
    for (let column = 0, start = 0; column < order.length; column++) {
      const end = firstEntry[column + 1];
      const ground = values[groundSlot + order[column]];
      let pivot = ground;
      for (let entry = start; entry < end; entry++) pivot += values[entry];
      const scale = (scales[column] = pivot > 0 ? 1 / pivot : 0);
      for (; start < end; start++) {
        const node = rows[start];
        const share = (values[start] *= scale);
        values[groundSlot + node] += share * ground;
        // The later rows of this column all stand in that node's column too, and in the same order.
        for (let entry = start + 1, target = firstEntry[columnOf[node]]; entry < end; entry++) {
          const row = rows[entry];
          while (rows[target] !== row) target++;
          values[target++] += share * values[entry];
        }
      }
    }
  }

  /** In place, by node: from inflows to the heads that they add. Sources and junctions that nothing holds get 0. */
  solve(values: Float64Array): void {
    const { order, firstEntry, rows } = this.pattern;
    const { conductances: shares, scales } = this;
    for (let column = 0, entry = 0; column < order.length; column++) {
      const inflow = values[order[column]];
      for (const end = firstEntry[column + 1]; entry < end; entry++) values[rows[entry]] += shares[entry] * inflow;
    }
    for (let column = order.length - 1, entry = rows.length - 1; column >= 0; column--) {
      let head = values[order[column]] * scales[column];
      for (const start = firstEntry[column]; entry >= start; entry--) head += shares[entry] * values[rows[entry]];
      values[order[column]] = head;
    }
    for (let source = 0; source < this.graph.sourceCount; source++) values[source] = 0;
  }

  /** By edge: the head across its ends for each unit of flow put in at one and taken out at the other. */
  impedances(result: Float64Array): void {
    const { from, to, edgeCount } = this.graph;
    const { entries, diagonal } = this.selectedInverse();
    for (let edge = 0; edge < edgeCount; edge++) {
      const shared = this.slots[edge] < this.groundSlot ? entries[this.slots[edge]] : 0;
      result[edge] = Math.max(0, diagonal[from[edge]] + diagonal[to[edge]] - 2 * shared);
    }
  }

  /** Takahashi's recurrence: the inverse, only where the factor has entries. */
  private selectedInverse(): { entries: Float64Array; diagonal: Float64Array } {
    const { order, columnOf, firstEntry, rows } = this.pattern;
    const { conductances: shares, scales } = this;
    const { nodeCount } = this.graph;
    const { entries, diagonal, sums, work } = (this.inverse ??= {
      entries: new Float64Array(rows.length),
      diagonal: new Float64Array(nodeCount),
      sums: new Float64Array(nodeCount),
      work: new Float64Array(nodeCount),
    });
    for (let column = order.length - 1; column >= 0; column--) {
      const start = firstEntry[column];
      const end = firstEntry[column + 1];
      for (let entry = start; entry < end; entry++) {
        work[rows[entry]] = shares[entry];
        sums[rows[entry]] = shares[entry] * diagonal[rows[entry]];
      }
      let own = scales[column];
      for (let entry = start; entry < end; entry++) {
        const node = rows[entry];
        let sum = sums[node];
        for (let later = firstEntry[columnOf[node]], stop = firstEntry[columnOf[node] + 1]; later < stop; later++) {
          sums[rows[later]] += shares[entry] * entries[later];
          sum += work[rows[later]] * entries[later];
        }
        entries[entry] = sum;
        own += shares[entry] * sum;
        work[node] = 0;
      }
      diagonal[order[column]] = own;
    }
    return { entries, diagonal };
  }
}
