// Edits that move, turn and delete what is there.
import type { Point } from '../../network/network';
import { quantity, sum } from '../../text/numbers';
import { chosenElements, inWords, type Choice } from './choice';
import { nodeOf, patched, withElements, type Draft, type DraftEdge, type DraftNode, type Edit } from './draft';
import { asPlace, lengthAlong, rounded } from './measuring';

function alongLine(draft: Draft, edge: DraftEdge, line: Point[]): DraftEdge {
  const vertices = line.length > 2 ? line.slice(1, -1) : null;
  return edge.kind === 'link' ? { ...edge, vertices, length: lengthAlong(draft, edge, line) } : { ...edge, vertices };
}

/** A junction or reservoir keeps its height above the terrain. A tank's levels are its own. */
function movedNode(draft: Draft, node: DraftNode, position: Point): DraftNode {
  const [was, is] = [node.position, position].map((place) => draft.terrainAt?.(place));
  if (was === undefined || is === undefined || (node.kind === 'source' && node.tank)) return { ...node, position };
  if (node.kind === 'source') return { ...node, position, head: rounded(node.head + is - was) };
  return { ...node, position, elevation: rounded(node.elevation + is - was) };
}

const levelOf = (node: DraftNode): number => (node.kind === 'source' ? node.head : node.elevation);

/** An edge with both ends among the nodes moves whole. The others stretch. */
export function withNodesMoved(draft: Draft, ids: Set<string>, by: Point): Edit {
  const shifted = ({ x, y }: Point): Point => asPlace(draft, { x: x + by.x, y: y + by.y });
  const before = [...ids].map((id) => nodeOf(draft, id));
  const nodes = before.map((node) => movedNode(draft, node, shifted(node.position)));
  const edges = [...draft.edges.values()].flatMap((edge): DraftEdge[] => {
    const [movesStart, movesEnd] = [ids.has(edge.from), ids.has(edge.to)];
    if (movesStart && movesEnd) return [{ ...edge, vertices: edge.vertices?.map(shifted) }];
    if (!movesStart && !movesEnd) return [];
    const end = movesStart ? 0 : edge.line.length - 1;
    return [alongLine(draft, edge, edge.line.with(end, shifted(edge.line[end])))];
  });
  const lengths = draft.ground.metres ? 'Lengths follow the drawing.' : 'The drawing is not to scale, so lengths stay.';
  const isRaised = nodes.some((node, index) => levelOf(node) !== levelOf(before[index]));
  const level = nodes.length === 1 ? `, to ${quantity(levelOf(nodes[0]), draft.measures.head)}` : '';
  const levels = isRaised ? `Levels follow the terrain${level}.` : 'Levels stay as they were.';
  return { draft: withElements(draft, [...nodes, ...edges]), note: `Moved ${inWords(nodes)}. ${lengths} ${levels}` };
}

export function withBends(draft: Draft, edge: DraftEdge, bends: Point[]): Edit {
  const placed = bends.map((bend) => (edge.line.includes(bend) ? bend : asPlace(draft, bend)));
  const bent = alongLine(draft, edge, [edge.line[0], ...placed, edge.line[edge.line.length - 1]]);
  const length = bent.kind === 'link' ? ` It is ${quantity(bent.length, draft.measures.length)} long.` : '';
  return { draft: withElements(draft, [bent]), note: `Changed the route of ${inWords([edge])}.${length}` };
}

const OTHER_ENDS = { FROM: 'TO', TO: 'FROM', BOTH: 'BOTH' } as const;

/** For what passes water one way. Isolation valves stay beside their nodes. */
export function withReversed(draft: Draft, edges: DraftEdge[]): Edit {
  const reversed = edges.map((edge): DraftEdge => {
    const turned = { ...edge, from: edge.to, to: edge.from, vertices: edge.vertices?.toReversed() };
    if (turned.kind !== 'link' || !turned.isolationValves) return turned;
    return { ...turned, isolationValves: OTHER_ENDS[turned.isolationValves] };
  });
  return { draft: withElements(draft, reversed), note: `Reversed ${inWords(edges)}.` };
}

/** A node takes its edges with it. */
export function without(draft: Draft, choice: Choice): Edit {
  const nodes = chosenElements(draft, { ...choice, edges: new Set() });
  const edges = [...draft.edges.values()].filter(
    ({ id, from, to }) => choice.edges.has(id) || choice.nodes.has(from) || choice.nodes.has(to),
  );
  const demand = sum(nodes, (node) => (node.kind === 'junction' ? node.demand : 0));
  const lost = demand === 0 ? '' : `, and with that a demand of ${quantity(demand, draft.measures.flow)}`;
  return {
    draft: patched(draft, { nodes: nodes.map(({ id }) => [id, null]), edges: edges.map(({ id }) => [id, null]) }),
    note: `Deleted ${inWords([...nodes, ...edges])}${lost}.`,
  };
}
