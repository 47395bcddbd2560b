// Junctions in groups that are shut off together, each within the limit. A pipe between two groups needs a valve.
import { NONE } from '../../graph/graph.js';
import type { Feeds, Shut } from './feeds.js';

interface Group extends Shut {
  members: Set<number>;
  /** Of its members. */
  demand: number;
  /** With what it cuts off. Between two calls of `measure` it may be too high, and is never too low. */
  loss: number;
}

export class Partition {
  /** By node: its group's label, or `NONE`. */
  readonly labels: Int32Array;
  private readonly groups: Group[] = [];

  /** By node, `neighbours` has the other end of each pipe that may go without a valve. */
  constructor(
    readonly feeds: Feeds,
    readonly neighbours: number[][],
    readonly limit: number,
  ) {
    this.labels = new Int32Array(neighbours.length).fill(NONE);
  }

  /** Makes a new group, which may be over the limit. The groups that the nodes were in must not be used again. */
  gather(nodes: Iterable<number>): number {
    const [label, members] = [this.groups.length, new Set(nodes)];
    this.dissolve(members);
    for (const node of members) this.labels[node] = label;
    this.groups.push({ labels: this.labels, label, top: 0, members, demand: 0, loss: 0 });
    this.measure(label);
    return label;
  }

  /** Takes the nodes out of their groups, and ends those. */
  dissolve(nodes: Iterable<number>): void {
    for (const node of nodes) {
      if (this.labels[node] !== NONE) this.groups[this.labels[node]].members.clear();
      this.labels[node] = NONE;
    }
  }

  /** What the group's shut-off takes. */
  measure(label: number): number {
    const [group, { feeds }] = [this.groups[label], this];
    [group.demand, group.top] = [0, Infinity];
    for (const node of group.members) {
      group.demand += feeds.demand[node];
      group.top = Math.min(group.top, feeds.depth[node]);
    }
    return (group.loss = group.demand + feeds.cutOffBehind(group.members, group));
  }

  /** Moves the node into the group, unless that would then be over the limit. */
  tryMove(node: number, label: number): boolean {
    const { feeds, labels, limit } = this;
    const [group, own, before] = [this.groups[label], feeds.demand[node], labels[node]];
    if (group.demand + own > limit) return false;
    const { demand, top, loss } = group;
    labels[node] = label;
    group.members.add(node);
    group.demand += own;
    group.top = Math.min(top, feeds.depth[node]);
    group.loss += own + feeds.cutOffBehind([node], group);
    // What the group had cut off already may have been counted twice.
    const fits = group.loss <= limit || (loss > demand && this.measure(label) <= limit);
    if (fits) {
      this.leave(node, before);
      return true;
    }
    labels[node] = before;
    group.members.delete(node);
    [group.demand, group.top, group.loss] = [demand, top, loss];
    return false;
  }

  release(node: number): void {
    const label = this.labels[node];
    this.labels[node] = NONE;
    this.leave(node, label);
  }

  private leave(node: number, label: number): void {
    if (label === NONE) return;
    const [group, own] = [this.groups[label], this.feeds.demand[node]];
    group.members.delete(node);
    group.demand -= own;
    if (this.feeds.isFed(node, group)) group.loss -= own;
  }

  /** Joins two groups if they are within the limit together. */
  tryMerge(...labels: [number, number]): void {
    const [a, b] = labels.map((label) => this.groups[label]);
    if (a.demand + b.demand > this.limit) return;
    const parts = [[...a.members], [...b.members]];
    if (this.measure(this.gather(parts.flat())) > this.limit) for (const part of parts) this.gather(part);
  }

  /** The sets of these nodes that pipes join under one label, `NONE` included. Each is in breadth-first order. */
  pieces(nodes: Iterable<number>, labels = this.labels): number[][] {
    const [seen, pieces] = [new Set<number>(), [] as number[][]];
    for (const start of nodes) {
      if (seen.has(start)) continue;
      const piece = new Set([start]);
      for (const node of piece) {
        seen.add(node);
        for (const next of this.neighbours[node]) if (labels[next] === labels[node]) piece.add(next);
      }
      pieces.push([...piece]);
    }
    return pieces;
  }

  /** How many pipes of the node lead into the group. */
  ties(node: number, label: number): number {
    let count = 0;
    for (const next of this.neighbours[node]) if (this.labels[next] === label) count++;
    return count;
  }

  /** Among nodes that have no neighbour outside. */
  valveCount(nodes: number[]): number {
    const cut = (node: number): number => this.neighbours[node].length - this.ties(node, this.labels[node]);
    return nodes.reduce((sum, node) => sum + cut(node), 0) / 2;
  }
}
