import type { Model } from '../network/model.js';
import { Random } from '../network/random.js';
import { FailureSimulator } from '../reliability/failure-simulator.js';
import type { Unsurvivable } from '../reliability/unsurvivable.js';
import type { SizingSearch } from '../sizing/looped/effort.js';
import { Simulator } from '../sizing/looped/simulator.js';
import { builtEdges, type Sizing } from '../sizing/sizing.js';
import { flagsOf } from '../sizing/tree-flows.js';
import type { Budget } from './budget.js';
import type { DesignOptions } from './options.js';
import type { SearchLog } from './search-log.js';

/** What a method works with. */
export interface Run {
  model: Model;
  options: DesignOptions;
  /** For making the design cheaper. It leaves time for the final checks. */
  budget: Budget;
  /** Lasts a little longer, and is only for coming to a feasible design at all. */
  grace: Budget;
  log: SearchLog;
  threads: number;
}

/** What a method returns: its best sizing, feasible or not, which EPANET has yet to judge. */
export interface Draft {
  sizing: Sizing;
  /** The tree that it grew from, by edge. */
  tree: number[];
  treeProvenOptimal?: boolean;
  unsurvivable?: Unsurvivable;
}

export type Method = (run: Run) => Promise<Draft>;

export function sizingSearchOf({ options, budget, grace, log }: Run): SizingSearch {
  const [single, random] = [options.sizing === 'SINGLE', new Random(options.seed)];
  return { single, random, budget, grace, onFeasible: (cost) => log.sized(cost) };
}

/** For the sizing's edges, with the failures that the options ask a design to survive. */
export function simulatorFor({ options }: Run, model: Model, sizing: Sizing, unsurvivable?: Unsurvivable): Simulator {
  const included = flagsOf(builtEdges(model, sizing), model.graph);
  if (options.redundancy !== 'SUPPLY') return new Simulator(model, included);
  return new FailureSimulator(
    model,
    { demandShare: options.failureDemand, excused: new Set(unsurvivable?.keys()) },
    included,
  );
}

/** The edges of the start tree that the problem still has. */
export function startEdges({ model: { graph, rules }, options }: Run): number[] | undefined {
  return options.startTree?.flatMap((id) => graph.edgeIndex.get(id) ?? []).filter((edge) => rules.open[edge]);
}

/** The edges outside the tree that are built whatever the redundancy: fixed ones, or all where the layout is kept. */
export function keptEdges({ model: { graph, rules }, options }: Run, tree: number[]): number[] {
  const inTree = new Set(tree);
  const isKept = (edge: number): boolean =>
    rules.open[edge] === 1 && (rules.fixed[edge] === 1 || options.layout === 'KEEP');
  return graph.edges.map((_, edge) => edge).filter((edge) => isKept(edge) && !inTree.has(edge));
}
