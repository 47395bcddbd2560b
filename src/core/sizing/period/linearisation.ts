// Every limit of a run, and its pumping cost, as linear functions of the design.
import { edgesAt, NONE, otherEnd } from '../../graph/graph.js';
import type { CheckedRun } from '../../hydraulics/period/checked-run.js';
import { stepEnergyCosts } from '../../hydraulics/period/energy.js';
import { FLOW_LIMIT_METRES, isBroken, type Margin } from '../../hydraulics/period/margins.js';
import { levelOf, type Step } from '../../hydraulics/period/trace.js';
import { HEAD_TOLERANCE } from '../../hydraulics/verify.js';
import type { Model } from '../../network/model.js';
import { Budget } from '../../search/budget.js';
import { addScaled, LevelSensitivity, outflowOf } from './level-sensitivity.js';
import { LinkResponses } from './link-response.js';
import { StepJacobian, type Quantity } from './step-jacobian.js';

/** One limit at one step. Its variables are each link's response, and then each source's height. */
export interface Constraint extends Omit<Margin, 'margin'> {
  gradient: Float64Array;
  of: Linearisation;
}

type Limit = Omit<Margin, 'margin'>;

export interface Screen {
  /** In metres. */
  bound: number;
  most: number;
  known?: Constraint[];
  /** How much of a slack a step may use up. */
  usable?: (kind: Limit['kind'], slack: number) => number;
}

/** A step whose Jacobian is kept. */
interface Moment {
  jacobian: StepJacobian;
  /** By tank, then by variable. */
  levelGradients: Float32Array[];
  /** Other than minimum pressures, which hold at every moment. */
  limits: Limit[];
}

/** How many moments are kept: as many as fit in so many numbers, within bounds. */
const MOMENTS = { fewest: 24, most: 100, values: 4e6 };
/** In metres. A junction that is shorter than this gets its water only through EPANET's closed links. */
const MEANINGLESS_SLACK = -900;
const WITHOUT_GRADIENT: Margin['kind'][] = ['MIN_PRESSURE', 'UNBALANCED', 'DISCONNECTED'];

export class Linearisation {
  readonly responses: LinkResponses;
  /** By variable: what it adds to the present value of pumping. */
  readonly energyGradient: Float64Array;
  private readonly moments = new Map<number, Moment>();
  private readonly tankSources: number[];
  /** Once a tank has run dry, pressures say nothing about pipe sizes. */
  private readonly lastSoundStep: number;

  /** It is of no use if the budget is spent by the end. */
  constructor(
    private readonly model: Model,
    readonly run: CheckedRun,
    budget = new Budget(),
  ) {
    const { trace, margins, runCase } = run;
    const { linkCount, sourceCount } = model.graph;
    const levels = new LevelSensitivity(model, runCase.problem, trace);
    this.responses = new LinkResponses(model, run);
    this.tankSources = levels.tanks.map(({ source }) => source);
    this.energyGradient = new Float64Array(linkCount + sourceCount);
    const emptied = margins.filter((each) => each.kind === 'TANK_EMPTY' && isBroken(each));
    this.lastSoundStep = Math.min(trace.steps.length, ...emptied.map(({ step }) => step)) - 1;

    const kept = this.keptSteps();
    trace.steps.forEach((step, at) => {
      if (budget.isSpent()) return;
      const energyCosts = stepEnergyCosts(runCase.problem, trace, step);
      if (!kept.has(at) && levels.tanks.length + energyCosts.length === 0) return;
      const jacobian = new StepJacobian(model, this.responses, step);
      if (kept.has(at)) {
        const levelGradients = levels.gradients.map((gradient) => Float32Array.from(gradient));
        this.moments.set(at, { jacobian, levelGradients, limits: this.tankFloors(step, at) });
      }
      if (energyCosts.some((cost) => cost > 0)) {
        addScaled(
          this.energyGradient,
          this.throughLevels(jacobian.gradient(this.lifts(step, energyCosts)), levels.gradients),
          1,
        );
      }
      levels.advance(step, trace.steps[at - 1], jacobian);
    });
    for (const margin of margins) {
      if (!WITHOUT_GRADIENT.includes(margin.kind)) this.moments.get(margin.step)?.limits.push(margin);
    }
    this.weighShares();
  }

  /** The limits that these changes would leave with less than `bound` to spare, worst first, but for those `known`. */
  constraintsBrokenBy(
    changes: Float64Array,
    { bound, most, known = [], usable = (_, slack) => slack }: Screen,
  ): Constraint[] {
    const { graph } = this.model;
    const keyOf = ({ kind, index, step }: Limit): string => `${kind} ${index} ${step}`;
    const keys = new Set(known.map(keyOf));
    const found: { limit: Limit; predicted: number }[] = [];
    const leastSlacks = new Float64Array(graph.nodeCount).fill(Infinity);
    const leastSteps = new Int32Array(graph.nodeCount).fill(NONE);
    for (const [at, moment] of this.moments) {
      const moved = this.withLevels(changes, moment);
      const heads = moment.jacobian.headChanges(moved);
      for (const limit of moment.limits) {
        const own = this.isOnLevel(limit) ? changes[graph.linkCount + limit.index] : 0;
        const slack = usable(limit.kind, limit.slack);
        const predicted = slack + moment.jacobian.change(this.quantityOf(limit), moved, heads) - own;
        if (predicted < bound) found.push({ limit: { ...limit, slack }, predicted });
      }
      for (let node = graph.sourceCount; node < graph.nodeCount && at <= this.lastSoundStep; node++) {
        const actual = this.pressureSlack(node, at);
        const slack = usable('MIN_PRESSURE', actual);
        if (!(slack + heads[node] < leastSlacks[node]) || actual < MEANINGLESS_SLACK) continue;
        leastSlacks[node] = slack + heads[node];
        leastSteps[node] = at;
      }
    }
    leastSlacks.forEach((predicted, index) => {
      if (!(predicted < bound)) return;
      const step = leastSteps[index];
      const limit: Limit = {
        kind: 'MIN_PRESSURE',
        index,
        step,
        slack: usable('MIN_PRESSURE', this.pressureSlack(index, step)),
      };
      // Mending the lowest junction of a neighbourhood mostly mends the rest, so they come after it.
      const isLowest = edgesAt(graph, index).every((edge) => leastSlacks[otherEnd(graph, edge, index)] >= predicted);
      found.push({ limit, predicted: isLowest ? predicted : bound - 1e-9 * (bound - predicted) });
    });
    return found
      .sort((a, b) => a.predicted - b.predicted)
      .filter(({ limit }) => !keys.has(keyOf(limit)) && !!keys.add(keyOf(limit)))
      .slice(0, most)
      .flatMap(({ limit }) => this.constraintOf(limit));
  }

  private constraintOf(limit: Limit): Constraint[] {
    const moment = this.moments.get(limit.step);
    if (!moment) return [];
    const gradient = this.throughLevels(moment.jacobian.gradient(this.quantityOf(limit)), moment.levelGradients);
    // A tank that is raised takes its bounds with it.
    if (this.isOnLevel(limit)) gradient[this.model.graph.linkCount + limit.index] -= 1;
    return gradient.every(Number.isFinite) ? [{ ...limit, gradient, of: this }] : [];
  }

  private isOnLevel({ kind }: Limit): boolean {
    return kind === 'TANK_EMPTY' || kind === 'TANK_NOT_REFILLED';
  }

  /** What moves as the limit's slack does. */
  private quantityOf({ kind, index, step, slack }: Limit): Quantity {
    const { flows, demands } = this.run.trace.steps[step];
    const used = FLOW_LIMIT_METRES - slack;
    switch (kind) {
      case 'MAX_PRESSURE':
        return { heads: [[index, -1]] };
      case 'MAX_SUPPLY':
        return outflowOf(this.model, index, used / demands[index] || 0);
      case 'MAX_GRADIENT':
        return { flows: [[index, (-this.responses.exponent * used) / flows[index] || 0]] };
      case 'MAX_VELOCITY':
      case 'PUMP_BEYOND_CURVE':
        return { flows: [[index, -used / flows[index] || 0]] };
      default:
        return { heads: [[index, 1]] };
    }
  }

  private pressureSlack(node: number, step: number): number {
    const { heads, demands } = this.run.trace.steps[step];
    const { minHead, idleMinHead } = this.run.runCase.limits;
    return heads[node] - (demands[node] > 0 ? minHead : idleMinHead)[node];
  }

  /** A tank that may empty is kept from it too until it does, since no gradient foretells what follows. */
  private tankFloors(step: Step, at: number): Limit[] {
    const { trace, runCase, extremes } = this.run;
    return runCase.limits.tanks.flatMap(({ source, emptyLevel, mayEmpty }): Limit[] => {
      const slack = levelOf(trace, step, source) - emptyLevel - HEAD_TOLERANCE;
      const isEmptied = mayEmpty && -extremes.leastLevel.values[source] <= emptyLevel + HEAD_TOLERANCE;
      return isEmptied || at > this.lastSoundStep ? [] : [{ kind: 'TANK_EMPTY', index: source, step: at, slack }];
    });
  }

  /** The town draws the same water whatever its pipes, so the cost of pumping it goes with the lift alone. */
  private lifts({ heads }: Step, energyCosts: number[]): Quantity {
    const { from, to, linkCount } = this.model.graph;
    return {
      heads: energyCosts.flatMap((cost, pump): [number, number][] => {
        const [inlet, outlet] = [from[linkCount + pump], to[linkCount + pump]];
        const weight = cost / Math.max(heads[outlet] - heads[inlet], 1);
        return weight > 0
          ? [
              [outlet, weight],
              [inlet, -weight],
            ]
          : [];
      }),
    };
  }

  /** Adds to a gradient at fixed levels what acts by way of the tanks. */
  private throughLevels(gradient: Float64Array, levelGradients: ArrayLike<number>[]): Float64Array {
    const weights = this.tankSources.map((source) => gradient[this.model.graph.linkCount + source]);
    weights.forEach((weight, tank) => addScaled(gradient, levelGradients[tank], weight));
    return gradient;
  }

  private withLevels(changes: Float64Array, { levelGradients }: Moment): Float64Array {
    const moved = changes.slice();
    levelGradients.forEach((gradient, tank) => {
      let rise = 0;
      for (let variable = 0; variable < changes.length; variable++) rise += gradient[variable] * changes[variable];
      moved[this.model.graph.linkCount + this.tankSources[tank]] += rise;
    });
    return moved;
  }

  /** Those at which limits bind, then those at which the most pipes have their greatest flow. */
  private keptSteps(): Set<number> {
    const { margins, extremes, trace } = this.run;
    const room = MOMENTS.values / (this.model.graph.edgeCount * (this.tankSources.length + 4));
    const most = Math.min(MOMENTS.most, Math.max(MOMENTS.fewest, room));
    const kept = new Set(margins.filter((each) => this.isOnLevel(each)).map(({ step }) => step));
    for (const source of this.tankSources) kept.add(extremes.leastLevel.steps[source]);
    const fill = (steps: Iterable<number>, count: number): void => {
      for (const step of steps) if (kept.size < count) kept.add(step);
    };
    const tankSteps = kept.size;
    fill(
      margins.toSorted((a, b) => a.slack - b.slack).map(({ step }) => step),
      tankSteps + 0.6 * most,
    );
    const peaks = new Int32Array(trace.steps.length);
    for (const step of extremes.flow.steps) peaks[step]++;
    fill(
      [...peaks.keys()].sort((a, b) => peaks[b] - peaks[a]),
      tankSteps + most,
    );
    return kept;
  }

  /** A link's share matters when it carries water, so each moment counts with the square of its flow. */
  private weighShares(): void {
    const { shares } = this.responses;
    const weights = new Float64Array(shares.length);
    for (const { jacobian } of this.moments.values()) {
      const own = jacobian.conductanceShares();
      for (let link = 0; link < shares.length; link++) {
        const weight = jacobian.shifts[link] ** 2 + 1e-30;
        shares[link] += weight * own[link];
        weights[link] += weight;
      }
    }
    weights.forEach((weight, link) => (shares[link] /= weight));
  }
}
