// The most that one hydrant can draw. The flow is one more unknown of Newton's method: each step also solves the
// Jacobian for a unit draw, and moves the flow until the first junction stands at its residual head.
import { NONE } from '../../graph/graph.js';
import type { NetworkSolver } from '../../hydraulics/newton/network-solver.js';
import { SteeredSolver } from '../../hydraulics/newton/steered-solver.js';
import { MOST_FIRE_FLOW } from './fire-flow-analysis.js';
import type { FireMoment } from './fire-moment.js';

/** In cubic metres a second. */
const FIRST_FLOW = 0.01;
const LEAST_FLOW = 1e-7;
/** How far one step may move the flow, as a share of it. A pipe that is nearly still would let it run away. */
const FIRST_REACH = 2;
/**
 * A step squares the error, so it is the last if it starts this near: in flow, and in any pipe's misfit as a share of
 * the head that the fire uses up at the limiting junction.
 */
const LAST_CHANGE = 0.04;
const LAST_MISFIT = 0.02;
/** In metres. */
const MISFIT_AT_MOST_FLOW = 0.001;
/** More than this, and statuses are going round in a circle. */
const MOST_STEPS = 30;
const BISECTED_SHARE = 0.0005;

export interface Draw {
  flow: number;
  /** A node, or `NONE`. */
  limiting: number;
  /** At the hydrant. */
  head: number;
}

export class HydrantTester {
  private readonly solver: SteeredSolver;
  /** By node: the fall in head for a unit draw at the hydrant. */
  private readonly falls: Float64Array;
  /** The hydrant comes last. */
  private readonly watched: Int32Array;
  private hydrant = 0;
  private flow = 0;
  private limiting = NONE;
  private lastChange = 0;
  private reach = FIRST_REACH;

  /** `calm` has solved the moment without a fire. By node, `floors` holds the residual heads. */
  constructor(
    private readonly moment: FireMoment,
    private readonly calm: NetworkSolver,
    private readonly floors: Float64Array,
    watched: number[],
  ) {
    this.solver = SteeredSolver.forPlan(moment.model, moment.plan);
    this.solver.setLoading(moment.loading, moment.plan);
    this.solver.startFrom(calm);
    this.solver.solve();
    this.falls = new Float64Array(floors.length);
    this.watched = Int32Array.from([...watched, NONE]);
  }

  /** Starts from the last hydrant's solution, so neighbours are best tested one after another. */
  test(hydrant: number): Draw {
    const { solver, watched } = this;
    watched[watched.length - 1] = hydrant;
    [this.lastChange, this.reach] = [0, FIRST_REACH];
    if (solver.solveSteered((steps) => this.steer(steps, hydrant), MOST_STEPS)) {
      return { flow: this.flow, limiting: this.limiting, head: solver.heads[hydrant] };
    }
    this.draw(0);
    this.hydrant = hydrant;
    return this.bisect();
  }

  private draw(flow: number): void {
    this.flow = flow;
    this.solver.setDemand(this.hydrant, this.moment.loading.demand[this.hydrant] + flow);
  }

  private shiftTo(flow: number, steps: Float64Array): void {
    const { falls } = this;
    const change = flow - this.flow;
    for (let node = 0; node < steps.length; node++) steps[node] -= change * falls[node];
    this.draw(flow);
  }

  private steer(steps: Float64Array, hydrant: number): number {
    const { solver, falls } = this;
    const last = this.flow || FIRST_FLOW;
    if (hydrant !== this.hydrant && this.flow > 0) this.shiftTo(0, steps);
    this.hydrant = hydrant;
    falls.fill(0);
    falls[hydrant] = 1;
    solver.solveThroughValves(falls);
    const aim = this.flow + this.roomAfter(steps);
    // Each turn narrows the reach, or a valve that opens and shuts could throw the flow to and fro for ever.
    if ((aim - last) * this.lastChange < 0) this.reach /= 2;
    const growth = 1 + this.reach;
    const next = Math.min(Math.max(aim, last / growth), last * growth, MOST_FIRE_FLOW);
    this.lastChange = next - last;
    this.shiftTo(next, steps);
    if (Math.abs(next - last) > LAST_CHANGE * next) return -1;
    if (next === aim) return LAST_MISFIT * next * falls[this.limiting];
    if (next < MOST_FIRE_FLOW) return -1;
    this.limiting = NONE;
    return MISFIT_AT_MOST_FLOW;
  }

  /** How much more the hydrant can draw, to first order. It notes the junction that says so. */
  private roomAfter(steps: Float64Array): number {
    const { falls, floors, watched } = this;
    const { heads } = this.solver;
    let room = MOST_FIRE_FLOW;
    for (let index = 0; index < watched.length; index++) {
      const node = watched[index];
      const slack = heads[node] + steps[node] - floors[node];
      if (slack >= room * falls[node]) continue;
      room = slack / falls[node];
      this.limiting = node;
    }
    return room;
  }

  /** Slow and sure. A flow for which there is no steady state counts as too much. */
  private bisect(): Draw {
    const { solver, calm, floors, watched, hydrant } = this;
    const found: Draw = { flow: 0, limiting: NONE, head: calm.heads[hydrant] };
    const solveAt = (flow: number): boolean => (solver.startFrom(calm), this.draw(flow), solver.solve());
    const slackAt = (node: number): number => solver.heads[node] - floors[node];
    for (let high = Infinity; found.flow < MOST_FIRE_FLOW && high > found.flow * (1 + BISECTED_SHARE) + LEAST_FLOW;) {
      const doubled = Math.min(Math.max(2 * found.flow, FIRST_FLOW), MOST_FIRE_FLOW);
      const flow = high < Infinity ? (found.flow + high) / 2 : doubled;
      const lowest = solveAt(flow) ? watched.reduce((a, b) => (slackAt(b) < slackAt(a) ? b : a)) : undefined;
      if (lowest !== undefined && slackAt(lowest) >= 0) [found.flow, found.head] = [flow, solver.heads[hydrant]];
      else [high, found.limiting] = [flow, lowest ?? hydrant];
    }
    solveAt(0);
    return found;
  }
}
