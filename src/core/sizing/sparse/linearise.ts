// The rows of every case at a sizing. A case far from binding is not solved each time: its rows are carried forward.
import { NONE } from '../../graph/graph.js';
import type { Model } from '../../network/model.js';
import type { CatalogueEntry } from '../../network/problem.js';
import type { Budget } from '../../search/budget.js';
import { costOf } from '../cost.js';
import { pipeLoss } from '../link-choices.js';
import { headVariablesOf, type HeadVariable } from '../looped/head-variables.js';
import type { OperatingCase } from '../looped/operating-case.js';
import type { Assessment } from '../looped/simulator.js';
import type { Sizing } from '../sizing.js';
import type { CaseScanner, KnownCase } from './case-scanner.js';
import { RowBuilder, type LimitRow } from './limit-rows.js';

/** Its violation is that of the cases which were solved. */
export interface Linearised extends Assessment {
  rows: LimitRow[];
  headVariables: HeadVariable[];
  /** By link: a flow at which to compare its sizes, and those that could carry its flows within the limits. */
  flows: Float64Array;
  sizes: CatalogueEntry[][];
}

/** `ALL` solves every case exactly, `TIGHT` only those that may be broken, and `ROUGH` those and a share of the rest, loosely. */
export type Thoroughness = 'ALL' | 'TIGHT' | 'ROUGH';

const TOLERANCE = { exact: 1e-5, rough: 0.3 };
/** In metres: a scan that has found so much violation will certify nothing, and goes on roughly. */
const FAR_FROM_FEASIBLE = 100;
/** In metres: a case is solved when a row of it is predicted to have less slack. */
const DUE_SLACK = 0.3;
/** A rough scan solves one in so many of the rest, in turn. */
const TURNS = 10;
const LEAST_FLOW = 1e-6;

export class Lineariser {
  private last?: Linearised;
  private scans = 0;

  constructor(private readonly scanner: CaseScanner) {}

  /** By node, `disturbed` marks where cases are solved whatever their rows say. Undefined where the scan did not end. */
  at(sizing: Sizing, thoroughness: Thoroughness, budget: Budget, disturbed?: Uint8Array): Linearised | undefined {
    const { scanner } = this;
    const { model } = scanner;
    const { linkCount, from } = model.graph;
    const cases = scanner.casesOf(sizing);
    if (this.last) carryForward(model, this.last, sizing);
    const simulator = scanner.simulatorFor(sizing);
    const laid = [...sizing.pipes.keys()].filter((link) => sizing.pipes[link].length > 0);
    const builder = new RowBuilder(model, laid, headVariablesOf(simulator));
    const [flows, narrowest] = [new Float64Array(linkCount).fill(LEAST_FLOW), new Int32Array(linkCount)];
    const turn = thoroughness === 'ROUGH' ? this.scans++ % TURNS : NONE;
    const isDue = ({ under, site, wasSolved, rows }: KnownCase): boolean =>
      thoroughness === 'ALL' ||
      !wasSolved ||
      site % TURNS === turn ||
      rows.some(({ slack, dual }) => slack < DUE_SLACK || dual > 0) ||
      disturbed?.[typeof under !== 'number' && under.kind === 'FAILURE' ? from[site] : site] === 1 ||
      (typeof under !== 'number' && under.kind === 'FIRE' && hasFlowLimits(model));
    let violation = 0;
    const visit = (solved: OperatingCase, known: KnownCase, intact?: OperatingCase): void => {
      violation += solved.violation;
      [known.rows, known.wasSolved] = [builder.rowsOf(solved, known.rows, intact), true];
      const { newPipeFlows } = solved.solver;
      if (!solved.contingency || model.problem.headLoss.formula === 'DARCY_WEISBACH')
        for (const link of laid) flows[link] = Math.max(flows[link], Math.abs(newPipeFlows[link]));
      if (solved.capacities.areLimited) for (const link of laid) raiseToCarry(model, solved, link, narrowest);
    };
    const tolerance = (): number =>
      thoroughness === 'ROUGH' || violation > FAR_FROM_FEASIBLE ? TOLERANCE.rough : TOLERANCE.exact;
    const isWhole = scanner.scan(sizing, { budget, tolerance, isDue, visit });
    const loadingFlows = simulator.cases.map(({ solver }) => solver.flows);
    this.last = {
      sizing,
      cost: costOf(model, sizing, loadingFlows).total,
      violation,
      rows: cases.flatMap(({ rows }) => rows),
      headVariables: headVariablesOf(simulator),
      flows,
      sizes: model.sizes.map((ofLink, link) => (narrowest[link] > 0 ? ofLink.slice(narrowest[link]) : ofLink)),
    };
    return isWhole ? this.last : undefined;
  }
}

/** No row tells when such a limit is near, so every fire has to be solved. */
function hasFlowLimits({ fire }: Model): boolean {
  return fire !== undefined && Math.min(fire.maxVelocity, fire.maxGradient) < Infinity;
}

/** Restates the rows about another sizing. What a link's coming or going does to them is not known, and is left out. */
function carryForward({ problem }: Model, { sizing, rows, flows, headVariables }: Linearised, next: Sizing): void {
  const linkCount = next.pipes.length;
  const changes = new Float64Array(linkCount + headVariables.length);
  next.pipes.forEach((pipe, link) => {
    const before = sizing.pipes[link];
    if (pipe === before || pipe.length === 0 || before.length === 0) return;
    const [loss, was] = [pipe, before].map((each) =>
      pipeLoss(problem.headLoss, problem.links[link], each, flows[link]),
    );
    changes[link] = loss / was - 1;
  });
  headVariables.forEach((each, index) => (changes[linkCount + index] = each.value(next) - each.value(sizing)));
  for (const row of rows) {
    const { columns, effects } = row;
    let { slack } = row;
    for (let at = 0; at < columns.length; at++) {
      const change = effects[at] * changes[columns[at]];
      slack += change;
      if (columns[at] < linkCount) effects[at] += change;
    }
    row.slack = slack;
  }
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

/** The cost with each broken row mended at its price. */
export function meritOf({ cost, rows }: Linearised): number {
  return rows.reduce((sum, { dual, slack }) => sum - dual * Math.min(0, slack), cost);
}
