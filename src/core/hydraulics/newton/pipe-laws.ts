// Head loss against flow in many pipes, each of segments in series.
import type { Segment } from '../../network/plan.js';
import type { HeadLossLaw } from '../../network/problem.js';
import {
  fittingLoss,
  frictionGradient,
  GRAVITY,
  HAZEN_WILLIAMS,
  LAMINAR_REYNOLDS,
  pipeArea,
  reynoldsNumber,
  TURBULENT_REYNOLDS,
} from '../head-loss.js';
import { fixedPower } from './fixed-power.js';

const EXPONENT = HAZEN_WILLIAMS.flowExponent;
const hazenWilliamsPower = fixedPower(EXPONENT - 1);
const reynoldsPower = fixedPower(-0.9);
const SWAMEE_JAIN = Math.LN10 ** 2 / 4;
const LAMINAR_FACTOR = 64 / LAMINAR_REYNOLDS;
/** Of a Darcy-Weisbach segment: Reynolds number at unit flow, relative roughness over 3.7, and loss at unit flow and factor. */
const TERMS = 3;
const SAME_FLOW = 1e-14;

export class PipeLaws {
  /** By pipe, from the last `evaluate`: head loss, signed as the flow, and its slope against flow. */
  readonly losses: Float64Array;
  readonly slopes: Float64Array;
  /** By pipe: the flow at a metre a second in its narrowest segment, or 0 where there is no pipe. */
  readonly typicalFlows: Float64Array;
  /** By pipe: its loss at the typical flow, over that flow. */
  readonly typicalSlopes: Float64Array;
  /** By pipe: loss over the flow to the power of Hazen and Williams, and over its square. */
  private readonly resistances: Float64Array;
  private readonly squareTerms: Float64Array;
  /** Darcy-Weisbach segments do not add up to one resistance, so each keeps its own terms. */
  private readonly terms: Float64Array[];
  private readonly isDarcy: boolean;
  /** By pipe: the flow that its loss and slope are for. */
  private readonly flows: Float64Array;
  private readonly changed: Int32Array;

  constructor(
    private readonly law: HeadLossLaw,
    count: number,
  ) {
    this.losses = new Float64Array(count);
    this.slopes = new Float64Array(count);
    this.typicalFlows = new Float64Array(count);
    this.typicalSlopes = new Float64Array(count);
    this.resistances = new Float64Array(count);
    this.squareTerms = new Float64Array(count);
    this.flows = new Float64Array(count);
    this.changed = new Int32Array(count);
    this.isDarcy = law.formula === 'DARCY_WEISBACH';
    this.terms = new Array<Float64Array>(this.isDarcy ? count : 0).fill(new Float64Array());
  }

  set(pipe: number, segments: readonly Segment[], minorLossPerLength: number): void {
    const { law } = this;
    let [friction, fittings, narrowest] = [0, 0, Infinity];
    for (const segment of segments) {
      if (!this.isDarcy) friction += frictionGradient(law, segment, 1) * segment.length;
      if (minorLossPerLength) fittings += fittingLoss(minorLossPerLength * segment.length, segment.diameter, 1);
      narrowest = Math.min(narrowest, segment.diameter);
    }
    this.resistances[pipe] = law.formula === 'HAZEN_WILLIAMS' ? friction : 0;
    this.squareTerms[pipe] = law.formula === 'CHEZY_MANNING' ? friction + fittings : fittings;
    if (this.isDarcy) this.setDarcy(pipe, segments);
    const flow = (this.typicalFlows[pipe] = segments.length > 0 ? pipeArea(narrowest) : 0);
    this.typicalSlopes[pipe] = this.lossAt(pipe, flow) / flow;
  }

  lossAt(pipe: number, flow: number): number {
    this.flows[pipe] = flow;
    this.changed[0] = pipe;
    this.evaluateChanged(1);
    return this.losses[pipe];
  }

  /** For the first `count` of `pipes`; `flows` is by pipe. Between solves, and in branches of a tree, few change. */
  evaluate(pipes: Int32Array, count: number, flows: Float64Array): void {
    const { changed, flows: known } = this;
    let changedCount = 0;
    for (let index = 0; index < count; index++) {
      const pipe = pipes[index];
      const flow = flows[pipe];
      if (Math.abs(flow - known[pipe]) <= SAME_FLOW * Math.abs(flow)) continue;
      known[pipe] = flow;
      changed[changedCount++] = pipe;
    }
    this.evaluateChanged(changedCount);
  }

  private evaluateChanged(count: number): void {
    if (this.isDarcy) return this.evaluateDarcy(count);
    const { changed, flows, squareTerms, resistances, losses, slopes } = this;
    for (let index = 0; index < count; index++) {
      const pipe = changed[index];
      const flow = flows[pipe];
      const rate = Math.abs(flow);
      const square = squareTerms[pipe] * rate;
      const friction = resistances[pipe] * hazenWilliamsPower(rate);
      losses[pipe] = (friction + square) * flow;
      slopes[pipe] = EXPONENT * friction + 2 * square;
    }
  }

  private setDarcy(pipe: number, segments: readonly Segment[]): void {
    const size = TERMS * segments.length;
    const terms = this.terms[pipe].length === size ? this.terms[pipe] : new Float64Array(size);
    segments.forEach(({ diameter, roughness, length }, index) => {
      terms[TERMS * index] = reynoldsNumber(this.law, diameter, 1);
      terms[TERMS * index + 1] = roughness / diameter / 3.7;
      terms[TERMS * index + 2] = length / (2 * GRAVITY * diameter * pipeArea(diameter) ** 2);
    });
    this.terms[pipe] = terms;
  }

  /** The friction factor of head-loss.ts, with its slope and without `**`. */
  private evaluateDarcy(count: number): void {
    const { changed, flows, squareTerms, losses, slopes } = this;
    for (let index = 0; index < count; index++) {
      const pipe = changed[index];
      const terms = this.terms[pipe];
      const rate = Math.abs(flows[pipe]);
      let resistance = squareTerms[pipe] * rate;
      let slope = 2 * resistance;
      for (let term = 0; term < terms.length; term += TERMS) {
        const reynolds = terms[term] * rate;
        const scale = terms[term + 2];
        if (reynolds <= LAMINAR_REYNOLDS) {
          resistance += (64 * scale) / terms[term];
          slope += (64 * scale) / terms[term];
          continue;
        }
        const viscous = 5.74 * reynoldsPower(reynolds > TURBULENT_REYNOLDS ? reynolds : TURBULENT_REYNOLDS);
        const argument = terms[term + 1] + viscous;
        const inverse = 1 / Math.log(argument);
        let factor = SWAMEE_JAIN * inverse * inverse;
        /** The factor's slope against the Reynolds number, times that number. */
        let trend = (1.8 * factor * viscous * inverse) / argument;
        if (reynolds < TURBULENT_REYNOLDS) {
          const t = reynolds / LAMINAR_REYNOLDS - 1;
          const cube = LAMINAR_FACTOR - 2 * factor + trend / 2;
          const square = factor - cube;
          factor = LAMINAR_FACTOR * (1 - t) + t * t * (square + t * cube);
          trend = (t + 1) * (t * (2 * square + 3 * t * cube) - LAMINAR_FACTOR);
        }
        resistance += scale * rate * factor;
        slope += scale * rate * (2 * factor + trend);
      }
      losses[pipe] = resistance * flows[pipe];
      slopes[pipe] = slope;
    }
  }
}
