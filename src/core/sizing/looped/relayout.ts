// Changes which links a looped design builds. The duals rank the changes; sizing again decides.
import { flagsOf } from '../../graph/forests.js';
import { edgesAt, NONE, otherEnd, walk } from '../../graph/graph.js';
import type { Model } from '../../network/model.js';
import type { Budget } from '../../search/budget.js';
import { builtEdges, copySizing, isBuilt, NO_PIPE, pipeCost, type Pipe, type Sizing } from '../sizing.js';
import type { OperatingCase } from './operating-case.js';
import { isClearGain, type Sized } from './simulator.js';
import { ladderOf } from './size-steps.js';
import { refine, shiftValues } from './successive-lp.js';

export interface Relayout {
  budget: Budget;
  /** How many trials in a row may bring no gain. */
  patience: number;
  /** Whether these edges connect the demands as well as they must. */
  isAllowed: (built: number[]) => boolean;
  onGain: (found: Sized) => void;
}

interface Change {
  link: number;
  pipe: Pipe;
  /** As the duals see it. */
  saving: number;
}

/** Changes made together lie at least this many links apart, so that one does not undo the reason for another. */
const SPACING = 3;
const LINKS_A_CHANGE = 25;

const RESIZING = { steps: 5, tolerance: 1e-3 };

export async function relayout(start: Sized, settings: Relayout): Promise<Sized> {
  const { budget, patience, onGain } = settings;
  const { model } = start.simulator;
  let leader = start;
  let batch = Math.ceil(model.graph.linkCount / LINKS_A_CHANGE);
  let changes = await rankedChanges(leader, budget);
  const refusals = new Uint8Array(model.graph.linkCount);
  for (let idle = 0; idle < patience && !budget.isSpent();) {
    changes.sort((a, b) => refusals[a.link] - refusals[b.link]);
    const { sizing, made } = withChanges(model, leader.sizing, changes, batch, settings);
    if (made.length === 0) break;
    const simulator = leader.simulator.over(flagsOf(builtEdges(model, sizing), model.graph));
    const toBeat = leader.violation === 0 ? leader.cost : Infinity;
    const found = { ...(await refine(simulator, sizing, { ...RESIZING, budget, toBeat })), simulator };
    if (isClearGain(found, leader)) {
      [leader, idle, batch] = [found, 0, Math.ceil(batch * 1.2)];
      onGain(found);
      changes = await rankedChanges(leader, budget);
    } else {
      for (const { link } of made) refusals[link]++;
      if (made.length === 1) changes = changes.filter((change) => change !== made[0]);
      [idle, batch] = [idle + 1, Math.ceil(made.length / 2)];
    }
  }
  return leader;
}

async function rankedChanges({ simulator: own, sizing }: Sized, budget: Budget): Promise<Change[]> {
  const simulator = own.over();
  const { model } = simulator;
  const values = await shiftValues(simulator, sizing, budget);
  if (!values) return [];
  const { heads } = simulator.cases[0].solver;
  const worth = (link: number, pipe: Pipe): number =>
    [...values].reduce(
      (sum, [each, byEdge]: [OperatingCase, Float64Array]) => sum + byEdge[link] * each.replacement(link, pipe).shift,
      0,
    );
  const changes = sizing.pipes.flatMap((present, link): Change[] => {
    const isDry = Number.isNaN(heads[model.graph.from[link]] + heads[model.graph.to[link]]);
    if (isDry || model.problem.links[link].required) return [];
    const pipes = present.length > 0 ? [NO_PIPE] : ladderOf(model, link).filter((pipe) => pipe.length > 0);
    const options = pipes.map((pipe) => ({
      link,
      pipe,
      saving: pipeCost(present) - pipeCost(pipe) + worth(link, pipe),
    }));
    return options.sort((a, b) => b.saving - a.saving).slice(0, 1);
  });
  return changes.sort((a, b) => b.saving - a.saving);
}

/** Makes the first changes that are allowed. One that the duals do not favour is made only on its own. */
function withChanges(
  model: Model,
  start: Sizing,
  changes: Change[],
  count: number,
  { isAllowed }: Relayout,
): { sizing: Sizing; made: Change[] } {
  const { graph } = model;
  const made: Change[] = [];
  let sizing = start;
  let near: Int32Array = new Int32Array(graph.nodeCount).fill(NONE);
  for (const change of changes) {
    if (made.length >= count) break;
    const isCrowded = [graph.from[change.link], graph.to[change.link]].some(
      (node) => near[node] !== NONE && near[node] < SPACING,
    );
    if (isCrowded || (made.length > 0 && change.saving <= 0)) continue;
    const changed = copySizing(sizing);
    changed.pipes[change.link] = change.pipe;
    for (const node of [graph.from[change.link], graph.to[change.link]]) removeDeadEnd(model, changed, node);
    if (change.pipe.length === 0 && !isAllowed(builtEdges(model, changed))) continue;
    made.push(change);
    sizing = changed;
    near = walk(
      graph,
      () => true,
      made.flatMap(({ link }) => [graph.from[link], graph.to[link]]),
    ).depth;
  }
  return { sizing, made };
}

/** Takes up the pipe that leads only to this node, if the node needs no water, and so on back. */
export function removeDeadEnd(model: Model, sizing: Sizing, end: number): void {
  const { graph, rules, hasDemand } = model;
  for (let node = end; node >= graph.sourceCount && !hasDemand[node];) {
    const edges = edgesAt(graph, node).filter((edge) => isBuilt(model, sizing, edge));
    if (edges.length !== 1 || rules.fixed[edges[0]]) return;
    sizing.pipes[edges[0]] = NO_PIPE;
    node = otherEnd(graph, edges[0], node);
  }
}
