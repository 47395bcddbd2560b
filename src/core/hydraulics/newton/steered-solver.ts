// Newton's method with a demand as one more unknown, which the caller moves within each step.
import { ValveDevice } from './devices.js';
import { NetworkSolver } from './network-solver.js';

/** A steered step can be far out, so statuses are reviewed only after so many, and at the end. */
const STEERED_REVIEW = 3;
/** Valves in series, and the flow in cubic metres a second that is worth following through one. */
const MOST_VALVE_PASSES = 4;
const LEAST_PASSED = 1e-5;

/**
 * Called within each Newton step with the changes of head, by node. It may call `solveThroughValves` and `setDemand`,
 * and must then correct the changes to match. It returns the misfit, in metres, from which this step may be the last.
 */
export type Steer = (steps: Float64Array) => number;

export class SteeredSolver extends NetworkSolver {
  private passed?: [Float64Array, Float64Array];

  /**
   * Goes on from the last solution, with a demand as one more unknown. The first step reuses the last factorisation, so
   * only `steer` may have changed anything since. It leaves `heads` up to date, but not the flows.
   */
  solveSteered(steer: Steer, mostIterations: number): boolean {
    const { equations, branches } = this;
    const { steps, error } = equations;
    if (!this.hasSolution) return false;
    this.factorise();
    equations.trialFlows.set(equations.flows);
    steps.fill(0);
    steer(steps);
    this.advance(1);
    for (let iteration = 1, hasChanged = false; iteration <= mostIterations; iteration++) {
      // A valve that has just taken hold has no misfit yet, however far its head must move.
      error[0] = hasChanged ? Infinity : 0;
      this.linearise(true);
      this.isFactorised = false;
      this.solveThroughValves(steps, true);
      const misfit = error[0];
      const allowed = steer(steps);
      this.advance(1);
      const isSettled = misfit <= allowed && error[0] < Infinity;
      hasChanged = (isSettled || iteration % STEERED_REVIEW === 0) && branches.review(false);
      if (hasChanged || !isSettled) continue;
      return (this.hasSolution = !branches.liveDevices.some((device) => device.isForced()));
    }
    return (this.hasSolution = false);
  }

  /** As `solveJacobian`, but the far side of a valve that holds a head feels the change at once, not a step later. */
  solveThroughValves(values: Float64Array, isStep = false): void {
    this.solveJacobian(values);
    const { liveDevices } = this.branches;
    if (!liveDevices.some(({ status }) => status === 'ACTIVE')) return;
    const buffers = (this.passed ??= [values.slice(), values.slice()]);
    for (let pass = 0, last = values; pass < MOST_VALVE_PASSES; pass++) {
      const inflows = buffers[pass % 2].fill(0);
      let passed = 0;
      for (const device of liveDevices) {
        if (device instanceof ValveDevice) passed += Math.abs(device.passOn(last, isStep && pass === 0, inflows));
      }
      if (passed < LEAST_PASSED) return;
      this.solveJacobian((last = inflows));
      for (let node = 0; node < values.length; node++) values[node] += inflows[node];
    }
  }
}
