// The failures that no design could survive.
// Tries each failure with every candidate laid at its largest size. Where that falls short, sources may also rise,
// pumps work harder, and pipes that drain to a lower source narrow.
import type { Model } from '../network/model.js';
import type { Budget } from '../search/budget.js';
import { SLACK_TOLERANCE } from '../sizing/looped/limits.js';
import { OperatingCase } from '../sizing/looped/operating-case.js';
import { repair } from '../sizing/looped/repair.js';
import { Simulator } from '../sizing/looped/simulator.js';
import { emptySizing, withAmplePipes, type Sizing } from '../sizing/sizing.js';

/** The links whose failure leaves some junctions short whatever is built, each with those junctions. */
export type Unsurvivable = Map<number, number[]>;

/** In metres: a rough solution settles the matter if it leaves this much to spare. */
const ROUGH = { tolerance: 0.01, spare: 2 };

export function unsurvivableFailures(given: Model, demandShare: number, budget: Budget): Unsurvivable {
  const model = withMinimumHeadsOnly(given);
  const simulator = new Simulator(model);
  const loadings = simulator.cases;
  const largest = repair(simulator, withAmplePipes(model, emptySizing(model), model.sizes.keys()), true, budget).sizing;
  const short = new Map<number, number[]>();
  for (const { loading } of loadings) {
    const [failure, intact] = [0, 1].map(() => new OperatingCase(model, { kind: 'FAILURE', loading, demandShare }));
    intact.solve(largest);
    simulator.cases = [...loadings, failure];
    for (let link = 0; link < model.graph.linkCount && !budget.isSpent(); link++) {
      failure.strike(link);
      if (isPlainlySurvived(failure, largest, intact)) continue;
      failure.solve(largest);
      if (failure.violation === 0 || short.has(link)) continue;
      const nearest = repair(simulator, largest, true, budget);
      failure.solve(nearest.sizing);
      if (failure.violation === 0 || budget.isSpent()) continue;
      const suffers = (node: number): boolean =>
        failure.slacks[node] < -SLACK_TOLERANCE ||
        (model.hasDemand[node] === 1 && Number.isNaN(failure.solver.heads[node]));
      short.set(link, [...model.graph.nodeIds.keys()].filter(suffers));
    }
  }
  return short;
}

function isPlainlySurvived(failure: OperatingCase, sizing: Sizing, intact: OperatingCase): boolean {
  const { tolerance } = failure.solver;
  failure.solver.tolerance = ROUGH.tolerance;
  failure.solve(sizing, intact);
  failure.solver.tolerance = tolerance;
  return failure.least > ROUGH.spare;
}

function withMinimumHeadsOnly(model: Model): Model {
  const sources = model.problem.sources.map((source) => ({ ...source, maxSupply: undefined }));
  const loadings = model.loadings.map((loading) => ({
    ...loading,
    maxHead: loading.maxHead.map(() => Infinity),
    maxVelocity: Infinity,
    maxGradient: Infinity,
  }));
  return { ...model, problem: { ...model.problem, sources }, loadings };
}
