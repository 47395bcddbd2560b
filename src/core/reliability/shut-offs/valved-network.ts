// A built network with each pipe as a link of its own, and the segments into which its valves part it.
import { DisjointSets } from '../../graph/disjoint-sets.js';
import { edgesAt } from '../../graph/graph.js';
import { pipesOf } from '../../hydraulics/solution.js';
import { hasValveAt, kindOfLaid, valvesOnPipes, type PipeKind, type ValvePlace } from '../../network/isolation.js';
import { modelOf, type Model } from '../../network/model.js';
import type { Plan, Segment } from '../../network/plan.js';
import type { Link } from '../../network/problem.js';
import { idMaker } from '../../network/unused-id.js';

export interface Pipe {
  /** The user's link. */
  link: Link;
  kind: PipeKind;
  pieces: Segment[];
}

/** One end of an edge of the model. */
export interface End {
  edge: number;
  node: number;
}

/** What is drained together. Either list may be empty. */
export interface ValveSegment {
  pipes: number[];
  junctions: number[];
  /** What has to be closed. */
  boundary: End[];
}

export class ValvedNetwork {
  /** By link of `model`. */
  readonly pipes: Pipe[];
  /** It has the nodes of the user's model, at the same indices. */
  readonly model: Model;
  readonly plan: Plan;

  constructor(whole: Model, plan: Plan) {
    const { problem } = whole;
    this.pipes = pipesOf(whole, plan).flatMap(({ existing, laid, standby }, index) => {
      const runs: [PipeKind, Segment[]][] = [
        ['EXISTING', existing],
        [kindOfLaid(laid.at(0)?.renewal), laid],
        ['STANDBY', standby],
      ];
      return runs.flatMap(([kind, pieces]) => (pieces.length > 0 ? { link: problem.links[index], kind, pieces } : []));
    });
    const [unusedId, valvesOn] = [idMaker(whole.graph.edges), valvesOnPipes(plan.isolationValves)];
    const links = this.pipes.map(({ link, kind }, index): Link => {
      const { from, to, length, closed, checkValve, minorLoss } = link;
      const id = this.pipes[index - 1]?.link === link ? unusedId(`${link.id} ${kind}`) : link.id;
      return { id, from, to, length, closed, checkValve, minorLoss, isolationValves: valvesOn(link, kind) };
    });
    const ids = new Set(links.map(({ id }) => id));
    const leaks = problem.operation?.leaks?.filter(({ link }) => ids.has(link));
    this.model = modelOf({ ...problem, links, operation: problem.operation && { ...problem.operation, leaks } });
    const laid = links.map(({ id }, index) => ({ id, segments: this.pipes[index].pieces, standbySegments: [] }));
    this.plan = { links: laid, sources: plan.sources, pumps: plan.pumps };
  }

  endsOf(edge: number): End[] {
    const { from, to } = this.model.graph;
    return [from[edge], to[edge]].map((node) => ({ edge, node }));
  }

  hasValve({ edge, node }: End): boolean {
    const { graph, problem } = this.model;
    return hasValveAt(problem.links.at(edge)?.isolationValves, node === graph.from[edge] ? 'FROM' : 'TO');
  }

  /** A pump, a control valve, a closed link and each outlet of a source can be shut without an isolation valve. */
  isBoundary(end: End): boolean {
    const { graph, rules } = this.model;
    return end.edge >= graph.linkCount || !rules.open[end.edge] || end.node < graph.sourceCount || this.hasValve(end);
  }

  placeOf({ edge, node }: End): ValvePlace {
    const { edges, nodeIds } = this.model.graph;
    return { linkId: (this.pipes.at(edge)?.link ?? edges[edge]).id, nodeId: nodeIds[node] };
  }

  segments(): ValveSegment[] {
    const { graph, rules } = this.model;
    const sets = new DisjointSets(graph.nodeCount + graph.linkCount);
    const pipes = [...this.pipes.keys()].filter((pipe) => rules.open[pipe]);
    for (const end of pipes.flatMap((pipe) => this.endsOf(pipe))) {
      if (!this.isBoundary(end)) sets.join(end.node, graph.nodeCount + end.edge);
    }
    const segments = new Map<number, ValveSegment>();
    const segmentAt = (member: number): ValveSegment => {
      const segment = segments.get(sets.find(member)) ?? { pipes: [], junctions: [], boundary: [] };
      segments.set(sets.find(member), segment);
      return segment;
    };
    const isOutside = ({ edge, node }: End): boolean =>
      edge >= graph.linkCount || sets.find(node) !== sets.find(graph.nodeCount + edge);
    for (const pipe of pipes) {
      const segment = segmentAt(graph.nodeCount + pipe);
      segment.pipes.push(pipe);
      segment.boundary.push(...this.endsOf(pipe).filter(isOutside));
    }
    for (let node = graph.sourceCount; node < graph.nodeCount; node++) {
      const ends = [...edgesAt(graph, node)].flatMap((edge) => (rules.open[edge] ? { edge, node } : []));
      if (ends.length === 0) continue;
      const segment = segmentAt(node);
      segment.junctions.push(node);
      segment.boundary.push(...ends.filter(isOutside));
    }
    return [...segments.values()];
  }
}
