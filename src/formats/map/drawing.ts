// What a map and a GeoJSON file both show: the network as built, placed, with its results.
import { asBuilt, layPipes } from '../../core/network/as-built.js';
import type { Design, LinkRole } from '../../core/network/design.js';
import type { EdgeState, JunctionState } from '../../core/network/hydraulic-state.js';
import { EMPTY_PLAN } from '../../core/network/plan.js';
import type { Edge, Link, Network, PipeClass, Point, Problem } from '../../core/network/problem.js';
import { problemToFile, withEveryPart } from '../problem-file/problem-file.js';
import { stateToFile } from '../results/design-file.js';
import { nodePositions, withPositions } from './positions.js';

/** Where a link is this many metres long for each unit of its coordinates, they can only be degrees. */
const METRES_A_DEGREE = { least: 20_000, most: 500_000 };

export interface PipeNote {
  /** The link of the problem that the pipe lies along. */
  linkId: string;
  kind: 'existing' | 'new' | 'parallel' | 'replacement' | 'lined' | 'standby' | 'candidate';
  role?: LinkRole;
  /** Of new pipe, in SI. */
  sold?: PipeClass;
  /** Of the whole link. */
  state?: EdgeState;
}

export interface Drawing {
  /** In the problem's own units, with a link for each pipe, joints between them, and every node placed. */
  built: Problem;
  isGeographic: boolean;
  /** Some nodes are placed automatically; without `hasMap`, all. */
  isLaidOut: boolean;
  hasMap: boolean;
  isJoint: (nodeId: string) => boolean;
  noteOn: (pipe: Link) => PipeNote;
  stateOf: (junctionId: string) => JunctionState | undefined;
  pathOf: (edge: Edge) => Point[];
}

export function drawingOf(problem: Problem, design: Design | undefined, loadingId: string): Drawing {
  const positions = nodePositions(problem);
  const onMap = withPositions(problem, positions);
  const { origins } = layPipes(onMap, design ?? EMPTY_PLAN);
  const built = withEveryPart(problemToFile(asBuilt(onMap, design ?? EMPTY_PLAN, loadingId)));
  const places = new Map([...built.sources, ...built.junctions].map(({ id, x = 0, y = 0 }) => [id, { x, y }]));

  const solved = design?.states.find((state) => state.loadingId === loadingId);
  const state = solved && stateToFile(problem, solved);
  const junctionStates = new Map(state?.junctions.map((junction) => [junction.id, junction]));
  const linkStates = new Map(state?.links.map((link) => [link.id, link]));
  const roles = new Map(design?.links.map((link) => [link.id, link.role]));
  const works = new Map<string, PipeNote['kind']>(
    problem.links.map(({ id, existing }) => [id, existing ? 'parallel' : 'new']),
  );
  for (const { id, renewal } of design?.links ?? [])
    if (renewal) works.set(id, renewal.kind === 'LINED' ? 'lined' : 'replacement');
  return {
    built,
    isGeographic: isGeographic(onMap, positions),
    isLaidOut: [...problem.sources, ...problem.junctions].some(({ id, x }) => x !== positions.get(id)?.x),
    hasMap: [...problem.sources, ...problem.junctions].some(({ id, x }) => x === positions.get(id)?.x),
    isJoint: (id) => !positions.has(id),
    noteOn: ({ id }) => {
      const { linkId = id, kind = 'CANDIDATE', segment: sold } = origins.get(id) ?? {};
      const name = (kind === 'NEW' && works.get(linkId)) || (kind.toLowerCase() as PipeNote['kind']);
      return { linkId, sold, kind: name, role: roles.get(linkId), state: linkStates.get(linkId) };
    },
    stateOf: (id) => junctionStates.get(id),
    pathOf: ({ from, to, vertices = [] }) => [places.get(from) ?? [], vertices, places.get(to) ?? []].flat(),
  };
}

export function isGeographic({ links }: Network, positions: Map<string, Point>): boolean {
  // Longitudes run on past 180 in a network that crosses it.
  if ([...positions.values()].some(({ x, y }) => Math.abs(x) > 360 || Math.abs(y) > 90)) return false;
  let [metres, degrees] = [0, 0];
  for (const { from, to, length } of links) {
    const [a, b] = [positions.get(from), positions.get(to)];
    metres += length;
    if (a && b) degrees += Math.hypot(a.x - b.x, a.y - b.y);
  }
  return metres > METRES_A_DEGREE.least * degrees && metres < METRES_A_DEGREE.most * degrees;
}
