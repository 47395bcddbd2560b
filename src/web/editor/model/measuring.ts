// Lengths and heights that the drawing implies, in the network's unit of length.
import { apart, FOOT, lengthOf } from '../../network/ground';
import type { Point } from '../../network/network';
import type { Draft, DraftLink, DraftNode, GroundOrigin } from './draft';

const LEAST_LENGTH = 0.01;
const NEIGHBOURS = 3;

export const inOwnUnit = ({ measures }: Pick<Draft, 'measures'>, metres: number): number =>
  measures.length.unit === 'ft' ? metres / FOOT : metres;

export const rounded = (value: number): number => Number(value.toFixed(2));

export const asLength = (length: number): number => Math.max(LEAST_LENGTH, rounded(length));

/** To a centimetre, since a pointer gives seventeen digits. */
export function asPlace({ ground: { metres } }: Draft, { x, y }: Point): Point {
  const short = (value: number): number =>
    Number(metres ? value.toFixed(Math.ceil(Math.log10(metres)) + 2) : value.toPrecision(8));
  return { x: short(x), y: short(y) };
}

/** A schematic has no scale, so there it is that of the median link. */
export function drawnLength(draft: Draft, line: Point[]): number {
  const { aspect, metres } = draft.ground;
  if (metres) return asLength(inOwnUnit(draft, metres * lengthOf(line, aspect)));
  const scales = draft.links.map((link) => link.length / lengthOf(link.line, aspect)).filter(Number.isFinite);
  return asLength(
    (Float64Array.from(scales)
      .sort()
      .at(scales.length >> 1) ?? 1) * lengthOf(line, aspect),
  );
}

/** A length stretches with its line, so that what was surveyed beyond the drawing is kept. On a schematic it stays. */
export function lengthAlong(draft: Draft, link: DraftLink, line: Point[]): number {
  const [was, is] = [link.line, line].map((points) => lengthOf(points, draft.ground.aspect));
  if (!draft.ground.metres || was === is) return link.length;
  return was > 0 ? asLength((link.length * is) / was) : drawnLength(draft, line);
}

export interface Height {
  elevation: number;
  groundFrom: GroundOrigin;
}

const groundOf = (node: DraftNode): number | undefined =>
  node.kind === 'junction' ? node.elevation : node.tank?.elevation;

/** A reservoir's head is no ground, and counts only where there is nothing else. */
function fromNearest(draft: Draft, place: Point): number {
  const known = draft.junctions.length > 0 ? draft.junctions : draft.sources;
  const nearest = known
    .map((node) => ({ node, distance: apart(node.position, place, draft.ground.aspect) }))
    .sort((a, b) => a.distance - b.distance)
    .slice(0, NEIGHBOURS);
  let [sum, weights] = [0, 0];
  for (const { node, distance } of nearest) {
    const height = node.kind === 'junction' ? node.elevation : (groundOf(node) ?? node.head);
    if (distance === 0) return height;
    [sum, weights] = [sum + height / distance ** 2, weights + 1 / distance ** 2];
  }
  return weights > 0 ? sum / weights : 0;
}

/** From the terrain, or else from the ends of the link that the place is on, or else from the nearest junctions. */
export function heightAt(draft: Draft, place: Point, on?: { ends: DraftNode[]; share: number }): Height {
  const terrain = draft.terrainAt?.(place);
  if (terrain !== undefined) return { elevation: rounded(terrain), groundFrom: 'terrain' };
  const [start, end] = on?.ends.map(groundOf) ?? [];
  const isBetween = on && start !== undefined && end !== undefined;
  const elevation = isBetween ? start + on.share * (end - start) : (start ?? end ?? fromNearest(draft, place));
  return { elevation: rounded(elevation), groundFrom: 'neighbours' };
}

export const GROUND_ORIGINS: Record<GroundOrigin, string> = {
  terrain: 'from the terrain',
  neighbours: 'estimated from its neighbours',
};
