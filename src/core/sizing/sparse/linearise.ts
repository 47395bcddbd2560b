// A sizing as one scan of its cases finds it: its cost, its violation, and a row for each limit that is near.
import type { Model } from '../../network/model.js';
import type { CatalogueEntry } from '../../network/problem.js';
import { costOf } from '../cost.js';
import { headVariablesOf, type HeadVariable } from '../looped/head-variables.js';
import type { OperatingCase } from '../looped/operating-case.js';
import type { Assessment } from '../looped/simulator.js';
import type { Sizing } from '../sizing.js';
import type { CaseScanner, KnownCase, ScanSettings } from './case-scanner.js';
import { RowBuilder, type LimitRow } from './limit-rows.js';

export interface Linearised extends Assessment {
  rows: LimitRow[];
  headVariables: HeadVariable[];
  /** By link: the most that its new pipe carries in any case, and the sizes that could within the limits. */
  flows: Float64Array;
  sizes: CatalogueEntry[][];
}

const LEAST_FLOW = 1e-6;

/** Undefined where the scan did not come to its end. */
export function linearise(
  scanner: CaseScanner,
  sizing: Sizing,
  settings: ScanSettings,
  alsoVisit?: (solved: OperatingCase, known: KnownCase) => void,
): Linearised | undefined {
  const { model } = scanner;
  const laid = [...sizing.pipes.keys()].filter((link) => sizing.pipes[link].length > 0);
  const flows = new Float64Array(model.graph.linkCount).fill(LEAST_FLOW);
  const narrowest = new Int32Array(model.graph.linkCount);
  const builder = new RowBuilder(laid, model.graph.linkCount, headVariablesOf(scanner.simulator));
  let violation = 0;
  const isWhole = scanner.scan(sizing, settings, (solved, known, intact) => {
    violation += solved.violation;
    builder.add(solved, known, intact);
    const { newPipeFlows } = solved.solver;
    for (const link of laid) flows[link] = Math.max(flows[link], Math.abs(newPipeFlows[link]));
    if (solved.capacities.areLimited) for (const link of laid) raiseToCarry(model, solved, link, narrowest);
    alsoVisit?.(solved, known);
  });
  if (!isWhole) return undefined;
  const { cases } = scanner.simulator;
  const cost = costOf(
    model,
    sizing,
    cases.map(({ solver }) => solver.flows),
  ).total;
  const sizes = model.sizes.map((ofLink, link) => (narrowest[link] > 0 ? ofLink.slice(narrowest[link]) : ofLink));
  return {
    sizing,
    cost,
    violation,
    rows: builder.rows,
    headVariables: headVariablesOf(scanner.simulator),
    flows,
    sizes,
  };
}

function raiseToCarry(
  { sizes }: Model,
  { solver, capacities }: OperatingCase,
  link: number,
  narrowest: Int32Array,
): void {
  const flow = Math.abs(solver.newPipeFlows[link]);
  while (narrowest[link] < sizes[link].length - 1 && flow > capacities.of(sizes[link][narrowest[link]]))
    narrowest[link]++;
}
