// Reads one solved step out of EPANET, from the pipes that were laid back to the model's own links.
import { NONE, walk, type Graph } from '../../graph/graph.js';
import type { PipeOrigin } from '../../network/as-built.js';
import type { Model } from '../../network/model.js';
import type { Network } from '../../network/problem.js';
import { inpUnits, type InpUnits } from '../epanet/inp.js';
import { LinkProperty, NodeProperty, type Toolkit } from '../epanet/toolkit.js';
import type { LinkPipes } from '../solution.js';
import { EdgeStatus, type SharedPipe, type Step } from './trace.js';

export interface LaidNetwork {
  network: Network;
  /** Its indices are the names that EPANET was given. */
  graph: Graph;
  origins: Map<string, PipeOrigin>;
  pipes: LinkPipes[];
}

/** EPANET's own states. The lower ones are all ways of being closed. */
const State = { Open: 3, Active: 4 };

export class StepReader {
  readonly sharedPipes: SharedPipe[] = [];
  private readonly unit: InpUnits;
  /** By EPANET's node or link: the model's, or `NONE`. */
  private readonly nodes: Int32Array;
  private readonly edges: Int32Array;
  /** By EPANET's link: 1 where it is the first segment of a pipe, whose flow is the pipe's. */
  private readonly isFirst: Uint8Array;
  /** EPANET's links for `sharedPipes`, and by pump. */
  private readonly sharedSlots: number[] = [];
  private readonly pumpSlots: number[];
  private readonly sourceHeads: number[];
  private lastStates = new Float64Array();
  private statuses = new Uint8Array();
  private dryNodes: number[] = [];

  constructor(
    private readonly toolkit: Toolkit,
    private readonly model: Model,
    { network, graph, origins, pipes }: LaidNetwork,
  ) {
    const own = model.graph;
    this.unit = inpUnits(network.units.flow);
    this.sourceHeads = network.sources.map(({ head }) => head);
    const numberIn = (name: string): number => Number(name.slice(1));
    this.nodes = Int32Array.from(
      toolkit.ids('node'),
      (name) => own.nodeIndex.get(graph.nodeIds[numberIn(name)]) ?? NONE,
    );
    this.edges = new Int32Array(toolkit.linkCount).fill(NONE);
    this.isFirst = new Uint8Array(toolkit.linkCount);
    this.pumpSlots = network.pumps.map(() => NONE);
    toolkit.ids('link').forEach((name, slot) => {
      const { id, from } = graph.edges[numberIn(name)] ?? {};
      const origin = origins.get(id);
      const edge = (this.edges[slot] = own.edgeIndex.get(origin?.linkId ?? id) ?? NONE);
      if (edge === NONE || (origin && from !== own.edges[edge].from)) return;
      this.isFirst[slot] = 1;
      if (edge >= own.linkCount && edge - own.linkCount < network.pumps.length)
        this.pumpSlots[edge - own.linkCount] = slot;
      if (!origin || origin.kind === 'EXISTING') return;
      const { existing, standby } = pipes[edge];
      if (existing.length + standby.length === 0) return;
      this.sharedPipes.push({ link: edge, isStandby: origin.kind === 'STANDBY' });
      this.sharedSlots.push(slot);
    });
  }

  read(seconds: number): Step {
    const { toolkit, unit, edges, isFirst } = this;
    this.readStatuses();
    const heads = this.byNode(NodeProperty.Head, unit.length, NaN);
    this.sourceHeads.forEach((head, source) => Number.isNaN(heads[source]) && (heads[source] = head));
    for (const node of this.dryNodes) heads[node] = NaN;

    const flows = new Float64Array(this.model.graph.edgeCount);
    const laidFlows = toolkit.linkValues(LinkProperty.Flow);
    for (let slot = 0; slot < edges.length; slot++)
      if (isFirst[slot]) flows[edges[slot]] += laidFlows[slot] * unit.flow;
    const sharedFlows = Float64Array.from(this.sharedSlots, (slot) => laidFlows[slot] * unit.flow);
    const ofPumps = (property: number): number[] =>
      this.pumpSlots.map((slot) => (slot === NONE ? 0 : toolkit.reals('getlinkvalue', 1, slot + 1, property)[0]));
    return {
      seconds,
      duration: 0,
      heads,
      demands: this.readDemands(),
      flows,
      sharedFlows,
      statuses: this.statuses,
      speeds: ofPumps(LinkProperty.Setting),
      kilowatts: ofPumps(LinkProperty.Energy),
    };
  }

  /** Under EPANET's pressure-driven model a junction gets less than it asks for, and is drawing water all the same. */
  private readDemands(): Float64Array {
    const { toolkit, nodes, unit } = this;
    const demands = this.byNode(NodeProperty.Demand, unit.flow, 0);
    const asked = toolkit.nodeValues(NodeProperty.FullDemand);
    for (let slot = 0; slot < nodes.length; slot++) {
      const node = nodes[slot];
      if (node < this.model.graph.sourceCount) continue;
      if (asked[slot] > 0 && !(demands[node] > 0)) demands[node] = asked[slot] * unit.flow;
    }
    return demands;
  }

  private byNode(property: NodeProperty, unit: number, absent: number): Float64Array {
    const { nodes } = this;
    const values = new Float64Array(this.model.graph.nodeCount).fill(absent);
    const read = this.toolkit.nodeValues(property);
    for (let slot = 0; slot < nodes.length; slot++) if (nodes[slot] !== NONE) values[nodes[slot]] = read[slot] * unit;
    return values;
  }

  private readStatuses(): void {
    const states = this.toolkit.linkValues(LinkProperty.State);
    let isSame = states.length === this.lastStates.length;
    for (let slot = 0; isSame && slot < states.length; slot++) isSame = states[slot] === this.lastStates[slot];
    if (isSame) return;
    this.lastStates = states.slice();

    const { graph } = this.model;
    const statuses = (this.statuses = new Uint8Array(graph.edgeCount));
    const present = [...this.edges.keys()].filter((slot) => this.edges[slot] !== NONE);
    for (const slot of present) {
      if (states[slot] >= State.Open && this.isFirst[slot])
        statuses[this.edges[slot]] = states[slot] === State.Active ? EdgeStatus.Active : EdgeStatus.Open;
    }
    // A full or empty tank shuts the segment that touches it, which may be the last.
    for (const slot of present) {
      if (states[slot] < State.Open && !this.isFirst[slot]) statuses[this.edges[slot]] = EdgeStatus.Closed;
    }
    // EPANET keeps a trace of conductance in a closed link, and so gives heads that mean nothing beyond it.
    const { depth } = walk(graph, (edge) => statuses[edge] !== EdgeStatus.Closed);
    this.dryNodes = [...depth.keys()].filter((node) => depth[node] === NONE);
  }
}
