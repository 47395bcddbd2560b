// One size a link by simulated annealing. Most moves are turned down on a linear prediction, without a solve.
import { edgesAt, otherEnd } from '../../graph/graph.js';
import type { Budget } from '../../search/budget.js';
import type { Random } from '../../search/random.js';
import { isBuilt, pipeCost, type Pipe, type Sizing } from '../sizing.js';
import { flowSlack } from './limits.js';
import { preferred, type Assessment, type Simulator } from './simulator.js';
import { hasRenewals, ladderOf, nextRung, rungOf } from './size-steps.js';

export interface Annealing {
  budget: Budget;
  random: Random;
  moves: number;
  /** The first temperature, as a share of the price of a typical step in size. */
  heat: number;
}

interface Change {
  link: number;
  rung: number;
}

const COOLING = 0.03;
const MOVES_A_REVIEW = 100;
/** The price of violation follows the search, so that it stays near the edge of what is feasible. */
const PENALTY_GROWTH = 1.03;
const PAIR_CHANCE = 0.6;
const NEIGHBOUR_CHANCE = 0.6;
const LONGEST_WALK = 6;
/** Only a jump reaches a renewal that another rung beats for its price, as a limit on velocity may call for. */
const JUMP_CHANCE = { amongRenewals: 0.4, otherwise: 0.1 };

/** The best that it met, the start included. Sources and pumps stay as they are. */
export function anneal(simulator: Simulator, start: Sizing, { budget, random, moves, heat }: Annealing): Assessment {
  const ladders = new Ladders(simulator, start, random);
  let current = simulator.assess(start);
  let best = current;
  const firstTemperature = heat * ladders.typicalStepCost();
  let [temperature, penalty] = [firstTemperature, ladders.typicalStepCost() * 10];

  for (let move = 0; move < moves && ladders.canMove; move++) {
    if (move % MOVES_A_REVIEW === 0) {
      if (budget.isSpent()) break;
      temperature = firstTemperature * COOLING ** (move / moves);
      penalty *= current.violation > 0 ? PENALTY_GROWTH : 1 / PENALTY_GROWTH;
    }
    const changes = ladders.propose();
    const leeway = -temperature * Math.log(1 - random.fraction());
    const allowedViolation = current.violation + (leeway - ladders.addedCost(changes)) / penalty;
    if (changes.length === 0 || allowedViolation < 0 || ladders.predictedViolation(changes) > allowedViolation)
      continue;

    const pipes = current.sizing.pipes.slice();
    for (const change of changes) pipes[change.link] = ladders.pipeOf(change);
    const next = simulator.assess({ ...current.sizing, pipes });
    best = preferred(best, next);
    if (next.cost - current.cost + penalty * (next.violation - current.violation) <= leeway) {
      ladders.accept(changes);
      current = next;
    } else simulator.assess(current.sizing);
  }
  return best;
}

/** Where each link stands on its ladder of sizes, and the moves from there. */
class Ladders {
  private readonly ladders: Pipe[][];
  private readonly rungs: number[];
  private readonly links: number[];

  constructor(
    private readonly simulator: Simulator,
    start: Sizing,
    private readonly random: Random,
  ) {
    const { model } = simulator;
    this.ladders = start.pipes.map((_, link) => (isBuilt(model, start, link) ? ladderOf(model, link) : []));
    this.rungs = start.pipes.map((pipe, link) => rungOf(this.ladders[link], pipe));
    this.links = [...this.ladders.keys()].filter((link) => this.ladders[link].length > 1);
  }

  get canMove(): boolean {
    return this.links.length > 0;
  }

  typicalStepCost(): number {
    const steps = this.links.map((link) => Math.abs(this.addedCost([{ link, rung: Math.abs(this.rungs[link] - 1) }])));
    return steps.reduce((sum, step) => sum + step, 0) / steps.length || 1;
  }

  /** One link changes, or one narrows while another widens. Empty where the move falls off a ladder. */
  propose(): Change[] {
    const { random, links } = this;
    const link = links[random.below(links.length)];
    const isPair = random.fraction() < PAIR_CHANCE;
    const changes = [this.step(link, isPair || random.fraction() < 0.5 ? -1 : 1)];
    if (isPair) {
      const other = random.fraction() < NEIGHBOUR_CHANCE ? this.linkNear(link) : links[random.below(links.length)];
      if (other !== link) changes.push(this.step(other, 1));
    }
    return changes.every(({ link, rung }) => rung >= 0 && rung < this.ladders[link].length) ? changes : [];
  }

  pipeOf({ link, rung }: Change): Pipe {
    return this.ladders[link][rung];
  }

  addedCost(changes: Change[]): number {
    let added = 0;
    for (const { link, rung } of changes)
      added += pipeCost(this.ladders[link][rung]) - pipeCost(this.ladders[link][this.rungs[link]]);
    return added;
  }

  /** Of the minimum heads, and of the flow limits of the changed pipes. */
  predictedViolation(changes: Change[]): number {
    const links = changes.map(({ link }) => link);
    let violation = 0;
    for (const operatingCase of this.simulator.cases) {
      const shifts = changes.map((change) => {
        const { shift, flow } = operatingCase.replacement(change.link, this.pipeOf(change));
        violation -= Math.min(0, flowSlack(Math.abs(flow), operatingCase.capacities.ofAll(this.pipeOf(change))));
        return shift;
      });
      const [rises, { slacks }] = [operatingCase.headChanges(links, shifts), operatingCase];
      for (let node = 0; node < rises.length; node++)
        if (slacks[node] + rises[node] < 0) violation -= slacks[node] + rises[node];
    }
    return violation;
  }

  accept(changes: Change[]): void {
    for (const { link, rung } of changes) this.rungs[link] = rung;
  }

  private step(link: number, direction: number): Change {
    const [rung, ladder, { random }] = [this.rungs[link], this.ladders[link], this];
    const room = direction < 0 ? rung : ladder.length - 1 - rung;
    const jumps = random.fraction() < (hasRenewals(ladder) ? JUMP_CHANCE.amongRenewals : JUMP_CHANCE.otherwise);
    return { link, rung: jumps ? rung + direction * (1 + random.below(room)) : nextRung(ladder, rung, direction) };
  }

  private linkNear(link: number): number {
    const { graph } = this.simulator.model;
    let [edge, node] = [link, this.random.fraction() < 0.5 ? graph.from[link] : graph.to[link]];
    for (let steps = 1 + this.random.below(LONGEST_WALK); steps > 0; steps--) {
      const edges = edgesAt(graph, node);
      const next = edges[this.random.below(edges.length)];
      if (next !== edge && next < graph.linkCount && this.ladders[next].length > 0)
        [edge, node] = [next, otherEnd(graph, next, node)];
    }
    return edge;
  }
}
