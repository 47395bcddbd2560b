// The least and greatest values of a run, and the steps at which they fall.
import { NONE } from '../../graph/graph.js';
import type { Model } from '../../network/model.js';
import { curveEndFlow } from '../pump-curve.js';
import { levelOf, type Trace } from './trace.js';

/** The greatest value that each element was offered, and the first step with it: `NONE` where there was none. */
export class Peaks {
  readonly values: Float64Array;
  readonly steps: Int32Array;

  constructor(count: number) {
    this.values = new Float64Array(count).fill(-Infinity);
    this.steps = new Int32Array(count).fill(NONE);
  }

  offer(index: number, value: number, step: number): void {
    if (!(value > this.values[index])) return;
    this.values[index] = value;
    this.steps[index] = step;
  }
}

/** Whatever is called least is held with its sign changed. */
export interface Extremes {
  /** By node: while it draws water, and while it does not. */
  leastDrawingHead: Peaks;
  leastIdleHead: Peaks;
  greatestHead: Peaks;
  /** By node: its demand while no source reaches it. */
  cutOffDemand: Peaks;
  /** By edge, in either direction. */
  flow: Peaks;
  /** By source. */
  outflow: Peaks;
  leastLevel: Peaks;
  /** In the second half of the run. */
  lateLevel: Peaks;
  /** By pump: its flow as a share of that at the end of its curve. */
  curveShare: Peaks;
}

export function extremesOf(model: Model, trace: Trace): Extremes {
  const { graph, problem } = model;
  const { nodeCount, sourceCount, edgeCount, linkCount } = graph;
  const [leastDrawingHead, leastIdleHead, greatestHead, cutOffDemand] = [0, 0, 0, 0].map(() => new Peaks(nodeCount));
  const [outflow, leastLevel, lateLevel] = [0, 0, 0].map(() => new Peaks(sourceCount));
  const [flow, curveShare] = [new Peaks(edgeCount), new Peaks(problem.pumps.length)];
  const emits = Uint8Array.from(problem.junctions, ({ emitter }) => Number(!!emitter?.coefficient));
  const curveEnds = problem.pumps.map(curveEndFlow);

  trace.steps.forEach((step, at) => {
    const { heads, demands, flows, speeds } = step;
    for (let node = sourceCount; node < nodeCount; node++) {
      const head = heads[node];
      if (Number.isNaN(head) && demands[node] !== 0) cutOffDemand.offer(node, Math.abs(demands[node]), at);
      (demands[node] > 0 || emits[node - sourceCount] ? leastDrawingHead : leastIdleHead).offer(node, -head, at);
      greatestHead.offer(node, head, at);
    }
    for (let edge = 0; edge < edgeCount; edge++) flow.offer(edge, Math.abs(flows[edge]), at);
    for (let source = 0; source < sourceCount; source++) {
      const level = levelOf(trace, step, source);
      outflow.offer(source, -demands[source], at);
      leastLevel.offer(source, -level, at);
      if (2 * step.seconds >= trace.seconds) lateLevel.offer(source, level, at);
    }
    curveEnds.forEach((end, pump) => {
      if (speeds[pump] > 0) curveShare.offer(pump, flows[linkCount + pump] / (speeds[pump] * end), at);
    });
  });
  return {
    leastDrawingHead,
    leastIdleHead,
    greatestHead,
    cutOffDemand,
    flow,
    outflow,
    leastLevel,
    lateLevel,
    curveShare,
  };
}
