// Finds the gaps in a drawing that keep demands from their sources: a point beside its street, or a line that falls short.
import { DisjointSets } from '../../core/graph/disjoint-sets.js';
import { LENGTH_UNITS } from '../../core/network/units.js';
import { quoted } from '../../core/network/validation/place.js';
import { unitLabels } from '../shared/units.js';
import type { Reading } from '../tables/records.js';
import { indexed, pointsNearSegment } from './snap.js';
import type { Surface } from './surface.js';

/** Farther than this, a street is missing rather than badly joined. */
const WIDEST_GAP_METRES = 100;

interface Gap {
  node: number;
  link: string;
  /** A node of the link. */
  end: number;
  width: number;
}

export function reportGaps(surface: Surface, tolerance: number, { draft, notes }: Reading): void {
  const { sources, junctions, links, pumps, valves, units } = draft.problem;
  const nodes = [...sources, ...junctions];
  const indices = new Map(nodes.map(({ id }, node) => [id, node]));
  // The sources come first, so a part that has one is named by one.
  const parts = new DisjointSets(nodes.length);
  const isJoined = new Uint8Array(nodes.length);
  for (const edge of [...links, ...pumps, ...valves]) {
    const [from, to] = [indices.get(edge.from), indices.get(edge.to)];
    if (from === undefined || to === undefined) return;
    parts.join(from, to);
    isJoined[from] = isJoined[to] = 1;
  }
  const isFed = (node: number): boolean => parts.find(node) < sources.length;
  const wanting = new Set(
    junctions.flatMap(({ demand }, at) =>
      demand && !isFed(sources.length + at) ? parts.find(sources.length + at) : [],
    ),
  );
  const isIdle = (node: number): boolean => node < sources.length && !isJoined[node];
  if (sources.length === 0 || (wanting.size === 0 && !sources.some((_, node) => isIdle(node)))) return;

  const unit = unitLabels(units).length;
  const lengthText = (length: number): string => `${Number(length.toPrecision(3))} ${unit}`;
  const closing: Gap[] = [];
  const idle: Gap[] = [];
  for (const gap of gapsOf(draft.problem, indices, parts, surface)) {
    const [a, b] = [parts.find(gap.node), parts.find(gap.end)];
    if (a === b) continue;
    if (isFed(a) && isFed(b)) {
      if (isIdle(gap.node)) idle.push(gap);
    } else {
      const isWanted = wanting.has(a) || wanting.has(b);
      if (isWanted) closing.push(gap);
      else if (isIdle(gap.node)) idle.push(gap);
      parts.join(a, b);
      if (isWanted && !isFed(a)) wanting.add(parts.find(a));
      else wanting.delete(parts.find(a));
    }
    isJoined[gap.node] = 1;
  }
  const report = (kind: 'fault' | 'alert', { node, link, width }: Gap): void => {
    const what = `${node < sources.length ? 'Source' : 'Junction'} ${quoted(nodes[node].id)}`;
    const gap = `is ${lengthText(width)} from the line ${quoted(link)}, so they are not joined`;
    const advice = `Draw a line between them, or raise the snap tolerance from ${lengthText(tolerance)}.`;
    notes[kind]('UNREACHABLE', draft.origins.get(nodes[node]) ?? {}, `${what} ${gap}. ${advice}`);
  };
  for (const gap of closing) if (isFed(gap.node)) report('fault', gap);
  for (const gap of idle) report('alert', gap);
}

/** The narrowest between each two parts, the narrowest first. */
function gapsOf(
  { sources, junctions, links, units }: Reading['draft']['problem'],
  indices: Map<string, number>,
  parts: DisjointSets,
  surface: Surface,
): Gap[] {
  const nodes = [...sources, ...junctions];
  const places = nodes.map(({ x, y }) => (x === undefined || y === undefined ? undefined : surface.flatten([x, y])));
  const placed = places.flatMap((place, node) => (place ? { place, node } : []));
  const points = placed.map(({ place }) => place);
  const index = indexed(points);
  const narrowest = new Map<number, Gap>();
  for (const { id: link, from, to, vertices = [] } of links) {
    const end = indices.get(from) ?? 0;
    const path = [
      places[end],
      ...vertices.map(({ x, y }) => surface.flatten([x, y])),
      places[indices.get(to) ?? 0],
    ].filter((place) => place !== undefined);
    for (let at = 1; at < path.length; at++) {
      for (const { point, away } of pointsNearSegment(
        path[at - 1],
        path[at],
        points,
        index,
        WIDEST_GAP_METRES / LENGTH_UNITS[units.length],
      )) {
        const { node } = placed[point];
        const [a, b] = [parts.find(node), parts.find(end)];
        const pair = Math.min(a, b) * nodes.length + Math.max(a, b);
        if (a !== b && away < (narrowest.get(pair)?.width ?? Infinity))
          narrowest.set(pair, { node, link, end, width: away });
      }
    }
  }
  return [...narrowest.values()].sort((a, b) => a.width - b.width);
}
