// How each tank's level depends on the design as a run goes on: the forward sensitivity equations of its balance.
import { edgesAt } from '../../graph/graph.js';
import { movingTanks, surfaceArea, triggerLevels, type MovingTank } from '../../hydraulics/period/tanks.js';
import { levelOf, type Step, type Trace } from '../../hydraulics/period/trace.js';
import type { Model } from '../../network/model.js';
import type { Problem } from '../../network/problem.js';
import type { Quantity, StepJacobian } from './step-jacobian.js';

/** In metres. EPANET ends a step on a whole second, and so a little short of a control's level. */
const NEAR_TRIGGER = 0.005;
const NEGLIGIBLE_COUPLING = 1e-6;

export function outflowOf({ graph }: Model, source: number, weight = 1): Quantity {
  return {
    flows: Array.from(edgesAt(graph, source), (edge) => [edge, graph.from[edge] === source ? weight : -weight]),
  };
}

export function addScaled(to: Float64Array, values: ArrayLike<number>, factor: number): void {
  for (let index = 0; index < to.length; index++) to[index] += factor * values[index];
}

export class LevelSensitivity {
  readonly tanks: MovingTank[];
  /** By tank, then by variable. */
  readonly gradients: Float64Array[];
  private readonly triggers: number[][];
  private readonly inflows: Quantity[];

  constructor(
    private readonly model: Model,
    problem: Problem,
    private readonly trace: Trace,
  ) {
    const { linkCount, sourceCount } = model.graph;
    this.tanks = trace.seconds > 0 ? movingTanks(problem) : [];
    this.gradients = this.tanks.map(() => new Float64Array(linkCount + sourceCount));
    this.triggers = this.tanks.map((tank) => triggerLevels(problem, tank));
    this.inflows = this.tanks.map(({ source }) => outflowOf(model, source, -1));
  }

  /** On to the next step. It is implicit, since tanks that stand side by side make the equations stiff. */
  advance(step: Step, before: Step | undefined, jacobian: StepJacobian): void {
    const { tanks, gradients, model } = this;
    if (before && before.statuses !== step.statuses) this.forgetAtTriggers(before, step);
    const matrix = tanks.map((tank, row) => {
      const pace = step.duration / surfaceArea(tank, this.levelAt(step, tank));
      const inflow = jacobian.gradient(this.inflows[row]);
      addScaled(gradients[row], inflow, pace);
      return Float64Array.from(
        tanks,
        ({ source }, column) => Number(row === column) - pace * inflow[model.graph.linkCount + source],
      );
    });
    matrix.forEach((pivotRow, pivot) => {
      const scale = 1 / Math.max(pivotRow[pivot], NEGLIGIBLE_COUPLING);
      addScaled(pivotRow, pivotRow, scale - 1);
      addScaled(gradients[pivot], gradients[pivot], scale - 1);
      matrix.forEach((row, other) => {
        if (other === pivot || Math.abs(row[pivot]) < NEGLIGIBLE_COUPLING) return;
        addScaled(gradients[other], gradients[pivot], -row[pivot]);
        addScaled(row, pivotRow, -row[pivot]);
      });
    });
  }

  /**
   * A control that turns a tank round at some level does so at that level in any design, only earlier or later. The
   * shift in time holds for tiny changes alone and is left out: the other days of the run stand in for it.
   */
  private forgetAtTriggers(before: Step, step: Step): void {
    this.tanks.forEach((tank, index) => {
      const [from, to] = [this.levelAt(before, tank), this.levelAt(step, tank)];
      const isReached = (level: number): boolean =>
        level >= Math.min(from, to) - NEAR_TRIGGER && level <= Math.max(from, to) + NEAR_TRIGGER;
      const paceKept = step.demands[tank.source] / before.demands[tank.source];
      if (!(paceKept < 1) || !this.triggers[index].some(isReached)) return;
      addScaled(this.gradients[index], this.gradients[index], Math.max(0, paceKept) - 1);
    });
  }

  private levelAt(step: Step, { source }: MovingTank): number {
    return levelOf(this.trace, step, source);
  }
}
