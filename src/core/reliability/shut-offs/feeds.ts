// What is cut off behind a set of shut junctions, found by searching only near them.
import FlatQueue from 'flatqueue';
import { NONE, walk } from '../../graph/graph.js';
import { passes, type Model } from '../../network/model.js';

/** The shut nodes are those with `label` in `labels`. None of them is fewer than `top` edges from a source. */
export interface Shut {
  labels: Int32Array;
  label: number;
  top: number;
}

const NOTHING: number[] = [];

export class Feeds {
  /** By node: edges from the nearest source. */
  readonly depth: Float64Array;
  /** Nodes visited so far, which bounds a search's work whatever the machine's speed. */
  work = 0;
  /** By node: those that can send it water. */
  private readonly feeders: number[][];
  private readonly fed: number[][];
  /** By node: the question in which it was last found wet or dry, and the search that last came by. */
  private readonly wetIn: Int32Array;
  private readonly dryIn: Int32Array;
  private readonly seenIn: Int32Array;
  private readonly cameFrom: Int32Array;
  private readonly waiting = new FlatQueue<number>();
  private question = 0;
  private search = 0;

  /** Nodes that are not `isKept` lie on no way to those that are. */
  constructor(
    model: Model,
    readonly demand: Float64Array,
    isKept: (node: number) => boolean,
  ) {
    const { graph } = model;
    const { depth } = walk(graph, (edge, node) => passes(model, edge, node));
    this.depth = Float64Array.from(depth, (edges) => (edges === NONE ? Infinity : edges));
    [this.feeders, this.fed] = [0, 1].map(() => graph.nodeIds.map((): number[] => []));
    const add = (edge: number, from: number, to: number): void => {
      if (depth[from] === NONE || !isKept(from) || !isKept(to) || !passes(model, edge, from)) return;
      this.feeders[to].push(from);
      this.fed[from].push(to);
    };
    for (let edge = 0; edge < graph.edgeCount; edge++) {
      add(edge, graph.from[edge], graph.to[edge]);
      add(edge, graph.to[edge], graph.from[edge]);
    }
    [this.wetIn, this.dryIn, this.seenIn, this.cameFrom] = [0, 1, 2, 3].map(() => new Int32Array(graph.nodeCount));
  }

  /** The demand of the open nodes that are dry, and that water would get to from these shut ones. */
  cutOffBehind(nodes: Iterable<number>, shut: Shut): number {
    const { wetIn, dryIn } = this;
    const [question, queue] = [++this.question, [...nodes]];
    let lost = 0;
    for (const node of queue) {
      this.work++;
      for (const next of this.fed[node]) {
        if (shut.labels[next] === shut.label || wetIn[next] === question || dryIn[next] === question) continue;
        for (const dry of this.dryAround(next, shut)) {
          dryIn[dry] = question;
          lost += this.demand[dry];
          queue.push(dry);
        }
      }
    }
    return lost;
  }

  isFed(node: number, shut: Shut): boolean {
    this.question++;
    return this.dryAround(node, shut).length === 0;
  }

  /** Searches upstream for a node that is too near a source to depend on the shut ones. Empty if it finds one. */
  private dryAround(start: number, { labels, label, top }: Shut): number[] {
    const { wetIn, dryIn, seenIn, cameFrom, depth, question, waiting } = this;
    if (depth[start] <= top) return NOTHING;
    const [search, seen] = [++this.search, [start]];
    waiting.clear();
    [seenIn[start], cameFrom[start]] = [search, NONE];
    for (let node: number | undefined = start; node !== undefined; node = waiting.pop()) {
      this.work++;
      for (const feeder of this.feeders[node]) {
        if (labels[feeder] === label || seenIn[feeder] === search || dryIn[feeder] === question) continue;
        if (depth[feeder] <= top || wetIn[feeder] === question) {
          for (let wet: number = node; wet !== NONE; wet = cameFrom[wet]) wetIn[wet] = question;
          return NOTHING;
        }
        seenIn[feeder] = search;
        cameFrom[feeder] = node;
        waiting.push(feeder, depth[feeder]);
        seen.push(feeder);
      }
    }
    return seen;
  }
}
