// What a strategy works on, up to the draft that EPANET judges.
import { flagsOf } from '../graph/forests.js';
import type { SearchResult } from '../layout/search-layout.js';
import type { Model } from '../network/model.js';
import type { Problem } from '../network/problem.js';
import { ContingencySimulator } from '../reliability/contingency-simulator.js';
import { Exposure } from '../reliability/exposure.js';
import type { Unsurvivable } from '../reliability/unsurvivable.js';
import type { Job } from '../search/job.js';
import { Random } from '../search/random.js';
import { contingenciesOf } from '../sizing/looped/contingencies.js';
import { Simulator } from '../sizing/looped/simulator.js';
import type { SizingSearch } from '../sizing/looped/sizing-search.js';
import { builtEdges, type Sizing } from '../sizing/sizing.js';
import type { StandbyModel } from './standby.js';

/** With what EPANET's final check needs: the user's problem, and the model's standby candidates. */
export interface WholeJob extends Job {
  problem: Problem;
  standby: StandbyModel;
}

/** A strategy's best sizing, feasible or not, which EPANET has yet to judge. */
export interface Draft {
  sizing: Sizing;
  /** The tree that it grew from, by edge. */
  tree: number[];
  /** Where only trees were sized: whether it meets the limits. */
  isFeasible?: boolean;
  treeProvenOptimal?: boolean;
  unsurvivable?: Unsurvivable;
}

/** What the steps of a strategy hand on to each other. */
export interface Work extends SearchResult {
  search: SizingSearch;
  draft?: Draft;
}

export function sizingSearchOf({ options, budget, grace, log }: Job): SizingSearch {
  const [single, random] = [options.sizing === 'SINGLE', new Random(options.seed)];
  return { single, random, budget, grace, onFeasible: (cost) => log.sized(cost) };
}

/** For the sizing's edges, with the failures and fires that a design is to survive. */
export function simulatorFor({ options }: Job, model: Model, sizing: Sizing, unsurvivable?: Unsurvivable): Simulator {
  const included = flagsOf(builtEdges(model, sizing), model.graph);
  const supply = { demandShare: options.failureDemand, excused: new Set(unsurvivable?.keys()) };
  const contingencies = contingenciesOf(model, options.redundancy === 'SUPPLY' ? supply : undefined);
  return contingencies.length > 0
    ? new ContingencySimulator(model, contingencies, included)
    : new Simulator(model, included);
}

/** Tells the log which links are built beside the tree, and which stay unprotected. */
export function logLoops({ model, options, log }: Job, { sizing, tree, unsurvivable }: Draft): void {
  const [built, inTree] = [builtEdges(model, sizing), new Set(tree)];
  const loops = built.filter((edge) => !inTree.has(edge) && !model.rules.present[edge]);
  log.redundantLinks(loops, options.redundancy === 'NONE' ? [] : new Exposure(model).unprotected(built, unsurvivable));
}
