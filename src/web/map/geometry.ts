import { apart } from '../network/ground';
import type { Edge, Network, NetworkNode, Point } from '../network/network';
import type { Size } from '../ui/use-size';

/** From the network's coordinates, where y points up, to pixels. */
export interface Projection {
  /** Pixels in a unit of y. A unit of x has `aspect` times as many. */
  scale: number;
  aspect: number;
  x: number;
  y: number;
}

export interface Selection {
  kind: 'node' | 'link';
  id: string;
}

/** Keeps the whole network, with its ids, clear of the search box above and the zoom buttons on the right. */
const MARGIN_PIXELS = { across: 76, down: 52 };
const NODE_REACH_PIXELS = 9;
const LINK_REACH_PIXELS = 8;

export const project = ({ scale, aspect, x, y }: Projection, point: Point): Point => ({
  x: x + scale * aspect * point.x,
  y: y - scale * point.y,
});

export const unproject = ({ scale, aspect, x, y }: Projection, pixel: Point): Point => ({
  x: (pixel.x - x) / (scale * aspect),
  y: (y - pixel.y) / scale,
});

export const distance = (a: Point, b: Point): number => Math.hypot(a.x - b.x, a.y - b.y);

const between = (a: Point, b: Point, share: number): Point => ({
  x: a.x + share * (b.x - a.x),
  y: a.y + share * (b.y - a.y),
});

export function fitted({ nodes, edges, frame, ground: { aspect } }: Network, { width, height }: Size): Projection {
  let [left, right, bottom, top] = [Infinity, -Infinity, Infinity, -Infinity];
  for (const { x, y } of frame ?? [
    ...[...nodes.values()].map(({ position }) => position),
    ...[...edges.values()].flatMap(({ line }) => line),
  ]) {
    [left, right, bottom, top] = [Math.min(left, x), Math.max(right, x), Math.min(bottom, y), Math.max(top, y)];
  }
  const across = Math.max(1, width - 2 * MARGIN_PIXELS.across);
  const down = Math.max(1, height - 2 * MARGIN_PIXELS.down);
  const tightest = Math.min(across / (aspect * (right - left)), down / (top - bottom));
  const scale = Number.isFinite(tightest) ? tightest : 1;
  return { scale, aspect, x: (width - scale * aspect * (left + right)) / 2, y: (height + scale * (bottom + top)) / 2 };
}

const spacings = new WeakMap<Network['edges'], number>();

/** The median distance between a link's ends, which says how crowded the map is at any scale. */
export function typicalSpacing({ edges, ground }: Network): number {
  const known = spacings.get(edges);
  if (known) return known;
  // Pumps and valves are short, and there may be one on every pipe.
  const links = [...edges.values()].filter(({ kind }) => kind === 'link');
  const spans = Float64Array.from(links.length > 0 ? links : edges.values(), ({ line }) =>
    apart(line[0], line[line.length - 1], ground.aspect),
  ).sort();
  const spacing = spans[spans.length >> 1] || 1;
  spacings.set(edges, spacing);
  return spacing;
}

/** The part of a line between two fractions of its length. */
export function partOf(line: Point[], start: number, end: number, aspect = 1): Point[] {
  const reached = [0];
  for (let index = 1; index < line.length; index++)
    reached.push(reached[index - 1] + apart(line[index - 1], line[index], aspect));
  const [from, to] = [start, Math.min(end, 1)].map((share) => share * reached[line.length - 1]);
  function pointAt(along: number): Point {
    const index = Math.max(
      1,
      reached.findIndex((length) => length >= along),
    );
    return between(
      line[index - 1],
      line[index],
      (along - reached[index - 1]) / (reached[index] - reached[index - 1] || 1),
    );
  }
  return [pointAt(from), ...line.filter((_, index) => reached[index] > from && reached[index] < to), pointAt(to)];
}

export const middleOf = ({ line }: Edge): Point => partOf(line, 0.5, 0.5)[0];

/** The nearest place on a line, the index of the point before it, and its distance in units of y. */
export function footOn(line: Point[], point: Point, aspect: number): { place: Point; index: number; distance: number } {
  const foot = { place: line[0], index: 0, distance: Infinity };
  for (let index = 0; index < line.length - 1; index++) {
    const a = line[index];
    const b = line[index + 1];
    const across = aspect * (b.x - a.x);
    const up = b.y - a.y;
    const share = (aspect * (point.x - a.x) * across + (point.y - a.y) * up) / (across ** 2 + up ** 2 || 1);
    const place = between(a, b, Math.max(0, Math.min(1, share)));
    const away = apart(point, place, aspect);
    if (away < foot.distance) Object.assign(foot, { place, index, distance: away });
  }
  return foot;
}

/** A quick test, since the pointer is checked against every line as it moves. */
function mayBeWithin(line: Point[], { x, y }: Point, across: number, up: number): boolean {
  return (
    line.some((point) => point.y > y - up) &&
    line.some((point) => point.y < y + up) &&
    line.some((point) => point.x > x - across) &&
    line.some((point) => point.x < x + across)
  );
}

function nearest<Item>(items: Iterable<Item>, reach: number, distanceTo: (item: Item) => number): Item | undefined {
  let best: Item | undefined;
  for (const item of items) {
    const apart = distanceTo(item);
    if (apart < reach) [best, reach] = [item, apart];
  }
  return best;
}

/** What lies under a pixel. Nodes come first, but on a crowded map they leave the middle of a link free. */
export function elementAt(network: Network, projection: Projection, pixel: Point): Selection | undefined {
  const [point, { scale, aspect }] = [unproject(projection, pixel), projection];
  const [nodeReach, reach] = [
    Math.min(NODE_REACH_PIXELS / scale, typicalSpacing(network) / 3),
    LINK_REACH_PIXELS / scale,
  ];
  const node = nearest<NetworkNode>(network.nodes.values(), nodeReach, ({ position }) =>
    Math.abs(position.y - point.y) < nodeReach ? apart(position, point, aspect) : Infinity,
  );
  if (node) return { kind: 'node', id: node.id };
  const edge = nearest<Edge>(network.edges.values(), reach, ({ line }) =>
    mayBeWithin(line, point, reach / aspect, reach) ? footOn(line, point, aspect).distance : Infinity,
  );
  return edge && { kind: 'link', id: edge.id };
}

export function placeOf({ nodes, edges }: Network, { kind, id }: Selection): Point | undefined {
  const edge = edges.get(id);
  return kind === 'node' ? nodes.get(id)?.position : edge && middleOf(edge);
}
