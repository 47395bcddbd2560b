// What every step of a design is handed.
import type { Model } from '../network/model.js';
import type { Budget } from './budget.js';
import type { DesignOptions } from './options.js';
import type { SearchLog } from './search-log.js';

export interface Job {
  model: Model;
  options: DesignOptions;
  /** For making the design cheaper. It leaves time for the final checks. */
  budget: Budget;
  /** Lasts a little longer, and is only for coming to a feasible design at all. */
  grace: Budget;
  log: SearchLog;
  threads: number;
}

/** The edges of the start tree that the problem still has. */
export function startEdges({ model: { graph, rules }, options }: Job): number[] | undefined {
  return options.startTree?.flatMap((id) => graph.edgeIndex.get(id) ?? []).filter((edge) => rules.open[edge]);
}

/** The edges outside the tree that are built whatever the redundancy: fixed ones, or all where the layout is kept. */
export function keptEdges({ model: { graph, rules }, options }: Job, tree: number[]): number[] {
  const inTree = new Set(tree);
  const isKept = (edge: number): boolean =>
    rules.open[edge] === 1 && (rules.fixed[edge] === 1 || options.layout === 'KEEP');
  return graph.edges.map((_, edge) => edge).filter((edge) => isKept(edge) && !inTree.has(edge));
}
