// The network that results when a plan is built.
import { indexOf } from '../graph/graph.js';
import { hasValveAt, kindOfLaid, valveEnds, valvesOnPipes, type PipeKind } from './isolation.js';
import type { Operation } from './operation.js';
import type { Plan, PumpDuty, Segment } from './plan.js';
import type { Edge, Junction, Link, Point, Problem, Pump, Source } from './problem.js';
import { withHeads } from './raise.js';
import { redirected } from './redirect.js';
import { withReducerValves, withServiceValves } from './reducers.js';
import { idMaker, type IdMaker } from './unused-id.js';

export interface PipeOrigin {
  linkId: string;
  kind: PipeKind;
  /** Absent for an existing pipe. */
  segment?: Segment;
}

export interface BuiltNetwork {
  /** The original junctions come first, in their order, and then the joints. */
  problem: Problem;
  /** By the id of each link that now has a pipe: where it came from. */
  origins: Map<string, PipeOrigin>;
}

interface Site {
  /** Ground level and position by node id. */
  ground: (nodeId: string) => Partial<Point> & { elevation: number };
  newNodeId: IdMaker;
  newEdgeId: IdMaker;
}

/**
 * The problem once the plan is built, for an EPANET file or the next phase of works. A pump site that is used becomes
 * a pump whose curve passes through its duty: that of the given loading, or else the one of greatest power.
 */
export function asBuilt(problem: Problem, plan: Plan, loadingId?: string): Problem {
  const duties = new Map(plan.pumps.map((pump) => [pump.id, pump.duties]));
  const pumps = problem.pumps.map((pump) => builtPump(pump, duties.get(pump.id) ?? [], loadingId));
  return withServiceValves({ ...layPipes(problem, plan).problem, pumps }, plan);
}

/**
 * Raises the sources, adds the reducers on links, and turns every segment into an existing link. A link's first pipe
 * keeps its id unless it is split. Links that are not built stay as candidates. Controls and rules act on the first
 * piece of each pipe.
 */
export function layPipes(given: Problem, plan: Plan): BuiltNetwork {
  const problem = withReducerValves(given, plan);
  const planned = new Map(plan.links.map((link) => [link.id, link]));
  const heads = new Map(plan.sources.map((source) => [source.id, source.head]));
  const raised = withHeads(problem, heads);
  const site = siteOf(raised);
  const junctions = [...problem.junctions];
  const links: Link[] = [];
  const origins = new Map<string, PipeOrigin>();
  const runs = new Map<string, string[][]>();
  const valvesOn = valvesOnPipes(plan.isolationValves);
  const valved = (link: Link, kind: PipeKind): Link => {
    const isolationValves = valvesOn(link, kind);
    return isolationValves ? { ...link, isolationValves } : link;
  };

  for (const link of problem.links) {
    const { renewal, segments = [], standbySegments = [] } = planned.get(link.id) ?? {};
    const [isKept, laid] = [link.existing && !renewal, renewal?.segments ?? segments];
    const lay = (kind: PipeOrigin['kind'], name: string, run: Segment[]): void => {
      if (run.length === 0) return;
      const pipes = pipesAlong(
        valved(link, kind === 'NEW' ? kindOfLaid(renewal?.kind) : kind),
        name,
        run,
        site,
        junctions,
      );
      runs.set(link.id, [...(runs.get(link.id) ?? (isKept ? [[link.id]] : [])), pipes.map(({ id }) => id)]);
      for (const [at, pipe] of pipes.entries()) {
        links.push(pipe);
        origins.set(pipe.id, { linkId: link.id, kind, segment: run[at] });
      }
    };
    if (isKept) origins.set(link.id, { linkId: link.id, kind: 'EXISTING' });
    if (isKept || laid.length === 0) links.push(valved(link, 'EXISTING'));
    lay('NEW', isKept ? `${link.id}_parallel` : link.id, laid);
    lay('STANDBY', `${link.id}_standby`, standbySegments);
  }
  const operation = raised.operation && operationOf(raised.operation, runs);
  return { problem: { ...raised, junctions, links, ...(operation && { operation }) }, origins };
}

/** `runs` has, for each link that is built, the pieces of each of its pipes. */
function operationOf(operation: Operation, runs: Map<string, string[][]>): Operation {
  const leaks = operation.leaks?.flatMap((leak) =>
    (runs.get(leak.link)?.[0] ?? [leak.link]).map((link) => ({ ...leak, link })),
  );
  return { ...redirected(operation, (id) => runs.get(id)?.map(([first]) => first) ?? [id]), ...(leaks && { leaks }) };
}

function siteOf({ sources, junctions, links, pumps, valves, limits }: Problem): Site {
  // A source has no ground level, so it counts as a junction at the minimum pressure, and no higher than a tank's floor.
  const groundAt = ({ head, tank }: Source): number =>
    Math.min(head - (limits?.minPressure ?? 0), tank?.elevation ?? Infinity);
  const nodes = [...sources.map((source) => ({ ...source, elevation: groundAt(source) })), ...junctions];
  const index = new Map(nodes.map((node, position) => [node.id, position]));
  return {
    ground: (nodeId) => nodes[indexOf(index, nodeId)],
    newNodeId: idMaker(nodes),
    newEdgeId: idMaker([...links, ...pumps, ...valves]),
  };
}

/** Adds the joints between the pipes to `junctions`. */
function pipesAlong(link: Link, name: string, run: Segment[], site: Site, junctions: Junction[]): Link[] {
  const route = routeOf(link, site);
  const total = run.reduce((sum, segment) => sum + segment.length, 0);
  let [from, laid] = [link.from, 0];
  return run.map(({ length, diameter, roughness }, index) => {
    const [start, end] = [laid / total, (laid + length) / total];
    const isLast = index === run.length - 1;
    const to = isLast ? link.to : site.newNodeId(`${name}_joint${index + 1}`);
    if (!isLast) junctions.push(jointAt(end, to, link, site, route));
    const id = run.length > 1 ? site.newEdgeId(`${name}_${index + 1}`) : name === link.id ? name : site.newEdgeId(name);
    const pipe: Link = { ...link, id, from, to, length, existing: { diameter, roughness } };
    delete pipe.required;
    delete pipe.given;
    delete pipe.allowLining;
    delete pipe.isolationValves;
    const { isolationValves: ends } = link;
    const kept = valveEnds(index === 0 && hasValveAt(ends, 'FROM'), isLast && hasValveAt(ends, 'TO'));
    if (kept) pipe.isolationValves = kept;
    if (link.minorLoss) pipe.minorLoss = link.minorLoss * (end - start);
    // One valve does for the run, and leaves its joints open to the network beyond.
    if (index > 0) for (const field of ['checkValve', 'closed', 'initial'] as const) delete pipe[field];
    if (link.vertices && run.length > 1) {
      pipe.vertices = route.filter(({ share }) => share > start && share < end).map(({ x, y }) => ({ x, y }));
    }
    [from, laid] = [to, laid + length];
    return pipe;
  });
}

type RoutePoint = Point & { share: number };

/** The link's line on the map, each point with the share of the line before it. Empty without coordinates. */
function routeOf({ from, to, vertices = [] }: Edge, site: Site): RoutePoint[] {
  const route: RoutePoint[] = [];
  let distance = 0;
  for (const { x, y } of [site.ground(from), ...vertices, site.ground(to)]) {
    if (x === undefined || y === undefined) return [];
    const previous = route.at(-1) ?? { x, y };
    distance += Math.hypot(x - previous.x, y - previous.y);
    route.push({ x, y, share: distance });
  }
  return route.map((point, index) => ({ ...point, share: distance > 0 ? point.share / distance : Math.min(index, 1) }));
}

function jointAt(share: number, id: string, link: Link, site: Site, route: RoutePoint[]): Junction {
  const between = (a: number, b: number, part: number): number => a + (b - a) * part;
  const elevation = between(site.ground(link.from).elevation, site.ground(link.to).elevation, share);
  const joint: Junction = { id, elevation, demand: 0, minPressure: 0 };
  const next = route.findIndex((point) => point.share > share);
  if (next < 1) return joint;
  const [a, b] = [route[next - 1], route[next]];
  const part = (share - a.share) / (b.share - a.share);
  return { ...joint, x: between(a.x, b.x, part), y: between(a.y, b.y, part) };
}

function builtPump(pump: Pump, duties: PumpDuty[], loadingId: string | undefined): Pump {
  const [duty] = duties
    .filter((d) => d.flow > 0 && d.head > 0 && (loadingId === undefined || d.loadingId === loadingId))
    .toSorted((a, b) => b.flow * b.head - a.flow * a.head);
  if (!duty) return pump;
  const built = { ...pump, curve: [{ flow: duty.flow, head: duty.head }] };
  delete built.site;
  delete built.speed;
  return built;
}
