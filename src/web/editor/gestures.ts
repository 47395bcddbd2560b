// What the pointer is over, and what a drag would do if it ended now.
import { distance, elementAt, footOn, project, unproject, type Projection } from '../map/geometry';
import type { Point } from '../network/network';
import { nodeOf, type Draft, type DraftEdge } from './model/draft';
import type { Spot } from './model/drawing';

export type Drag =
  | { kind: 'lasso'; outline: Point[] }
  | { kind: 'nodes'; ids: Set<string>; edges: DraftEdge[]; start: Point; by: Point }
  | { kind: 'bend'; edge: DraftEdge; bends: Point[]; index: number };

const BEND_REACH_PIXELS = 8;
/** A drag of more shows only so many of its edges until it ends. */
const MOST_PREVIEWED = 400;

/** Snaps to a node, or else to a line. */
export function spotAt(draft: Draft, projection: Projection, pixel: Point): Spot {
  const [found, place] = [elementAt(draft, projection, pixel), unproject(projection, pixel)];
  if (found?.kind === 'node') return { place: nodeOf(draft, found.id).position, nodeId: found.id };
  const edge = found && draft.edges.get(found.id);
  return edge ? { place: footOn(edge.line, place, projection.aspect).place, edgeId: edge.id } : { place };
}

/** Its index among the edge's bends, or -1. */
export function bendAt({ vertices }: DraftEdge, projection: Projection, pixel: Point): number {
  const distances = (vertices ?? []).map((bend) => distance(project(projection, bend), pixel));
  const least = Math.min(BEND_REACH_PIXELS, ...distances);
  return distances.indexOf(least);
}

/** A node that is selected takes the other selected nodes with it. */
export function moveFrom(draft: Draft, selected: Set<string>, projection: Projection, pixel: Point): Drag | undefined {
  const { nodeId, edgeId = '', place } = spotAt(draft, projection, pixel);
  if (nodeId !== undefined) {
    const ids = new Set(selected.has(nodeId) ? [...selected].filter((id) => draft.nodes.has(id)) : [nodeId]);
    const edges = [...draft.edges.values()].filter(({ from, to }) => ids.has(from) || ids.has(to));
    return { kind: 'nodes', ids, edges: edges.slice(0, MOST_PREVIEWED), start: place, by: { x: 0, y: 0 } };
  }
  const edge = draft.edges.get(edgeId);
  if (!edge) return undefined;
  const [bends, held] = [edge.vertices ?? [], bendAt(edge, projection, pixel)];
  if (held >= 0) return { kind: 'bend', edge, bends, index: held };
  const { index } = footOn(edge.line, place, projection.aspect);
  return { kind: 'bend', edge, bends: bends.toSpliced(index, 0, place), index };
}

export function draggedTo(drag: Drag, place: Point): Drag {
  if (drag.kind === 'lasso') return { ...drag, outline: [...drag.outline, place] };
  if (drag.kind === 'bend') return { ...drag, bends: drag.bends.with(drag.index, place) };
  return { ...drag, by: { x: place.x - drag.start.x, y: place.y - drag.start.y } };
}

export function linesOf(drag: Drag): Point[][] {
  if (drag.kind === 'lasso') return [[...drag.outline, drag.outline[0]]];
  if (drag.kind === 'bend') return [[drag.edge.line[0], ...drag.bends, ...drag.edge.line.slice(-1)]];
  const { ids, by } = drag;
  return drag.edges.map(({ line, from, to }) =>
    line.map((point, index) => {
      const moves = (ids.has(from) || index === line.length - 1) && (ids.has(to) || index === 0);
      return moves ? { x: point.x + by.x, y: point.y + by.y } : point;
    }),
  );
}
