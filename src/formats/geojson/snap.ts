// Joins lines to nodes by where they lie.
import KDBush from 'kdbush';
import type { Position } from './shapes.js';
import type { Surface } from './surface.js';

export interface Piece {
  /** Indices into the nodes. */
  from: number;
  to: number;
  path: Position[];
}

export interface Snapped {
  /** The nodes that were given, then one for each place where lines end or meet and no node is. */
  nodes: Position[];
  /** For each line, its pieces: it is cut at every node that lies on it. */
  pieces: Piece[][];
}

export function snap(given: Position[], lines: Position[][], surface: Surface, tolerance: number): Snapped {
  const ends = lines.flatMap((path) => [path[0], path[path.length - 1]]).concat(sharedBends(lines));
  const places = [...given, ...ends];
  const flat = places.map((place) => surface.flatten(place));
  const index = indexed(flat);
  const nodes = [...given];
  /** By place: the node that stands exactly there. */
  const nodeAt = new Map(given.map((_, node) => [node, node]));
  const endNodes = ends.map((end, at) => {
    const place = given.length + at;
    const [x, y] = flat[place];
    // A node that was given wins over one that was made, however near.
    const remoteness = (other: number): number =>
      Math.hypot(flat[other][0] - x, flat[other][1] - y) + (other < given.length ? 0 : 2 * tolerance);
    const near = index.within(x, y, tolerance).filter((other) => nodeAt.has(other));
    const found = nodeAt.get(near.sort((a, b) => remoteness(a) - remoteness(b) || a - b)[0]);
    if (found !== undefined) return found;
    nodeAt.set(place, nodes.length);
    return nodes.push(end) - 1;
  });

  const flatNodes = nodes.map((node) => surface.flatten(node));
  const nodeIndex = indexed(flatNodes);
  const nodesAlong = (a: Position, b: Position): number[] =>
    pointsNearSegment(surface.flatten(a), surface.flatten(b), flatNodes, nodeIndex, tolerance).map(
      ({ point }) => point,
    );
  return {
    nodes,
    pieces: lines.map((path, at) => cut(path, endNodes[2 * at], endNodes[2 * at + 1], nodes, nodesAlong)),
  };
}

/** Street maps join lines by a vertex that they share, without ending them there. A bridge shares none. */
function sharedBends(lines: Position[][]): Position[] {
  const keyOf = ([x, y]: Position): string => `${x} ${y}`;
  const firstSeen = new Map<string, Position[]>();
  const shared: Position[] = [];
  for (const path of lines) {
    for (let at = 1; at < path.length - 1; at++) {
      const [key, sides] = [keyOf(path[at]), [path[at - 1], path[at + 1]]];
      const earlier = firstSeen.get(key);
      if (!earlier) firstSeen.set(key, sides);
      // Lines that run along one another have the same neighbours.
      else if (new Set([...earlier, ...sides].map(keyOf).filter((side) => side !== key)).size > 2)
        shared.push(path[at]);
    }
  }
  return shared;
}

export function indexed(points: [number, number][]): KDBush {
  const index = new KDBush(points.length);
  for (const [x, y] of points) index.add(x, y);
  return index.finish();
}

/** In order from `a` to `b`, each with how far away it is. */
export function pointsNearSegment(
  a: number[],
  b: number[],
  points: number[][],
  index: KDBush,
  tolerance: number,
): { point: number; away: number }[] {
  const [dx, dy] = [b[0] - a[0], b[1] - a[1]];
  const [low, high] = [Math.min, Math.max].map((pick) => [pick(a[0], b[0]), pick(a[1], b[1])]);
  return index
    .range(low[0] - tolerance, low[1] - tolerance, high[0] + tolerance, high[1] + tolerance)
    .flatMap((point) => {
      const [x, y] = [points[point][0] - a[0], points[point][1] - a[1]];
      const along = Math.min(1, Math.max(0, (x * dx + y * dy) / (dx * dx + dy * dy) || 0));
      const away = Math.hypot(x - along * dx, y - along * dy);
      return away <= tolerance ? { point, along, away } : [];
    })
    .sort((first, second) => first.along - second.along);
}

function cut(
  path: Position[],
  first: number,
  last: number,
  nodes: Position[],
  nodesAlong: (a: Position, b: Position) => number[],
): Piece[] {
  const pieces = [{ from: first, to: last, path: [nodes[first]] }];
  const met = new Set([first, last]);
  for (let at = 1; at < path.length; at++) {
    for (const node of nodesAlong(path[at - 1], path[at])) {
      if (met.has(node)) continue;
      met.add(node);
      const piece = pieces[pieces.length - 1];
      piece.to = node;
      piece.path.push(nodes[node]);
      pieces.push({ from: node, to: last, path: [nodes[node]] });
    }
    const trail = pieces[pieces.length - 1].path;
    const [[x, y], [lastX, lastY]] = [path[at], trail[trail.length - 1]];
    if (at === path.length - 1) trail.push(nodes[last]);
    else if (x !== lastX || y !== lastY) trail.push(path[at]);
  }
  return pieces;
}
