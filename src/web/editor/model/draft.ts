// A network under edit. It is never changed in place, so that what two drafts share is the same object.
import type { JunctionDetailsFragment, LinkDetailsFragment } from '../../generated/graphql';
import type { Device, Junction, Link, Network, Point, Source } from '../../network/network';

interface Placing {
  /** It has no coordinates of its own, and stands where the server laid it out. */
  isLaidOut?: boolean;
}

export type GroundOrigin = 'terrain' | 'neighbours';

export type DraftSource = Source & Placing;
export type DraftJunction = Junction &
  Placing &
  Omit<JunctionDetailsFragment, 'x'> & {
    /** Where its elevation came from, until the user gives one. */
    groundFrom?: GroundOrigin;
  };
export type DraftLink = Link &
  LinkDetailsFragment & {
    /** The stored link of which it is a part. */
    splitFrom?: string;
  };
export type DraftNode = DraftSource | DraftJunction;
export type DraftEdge = DraftLink | Device;
export type Element = DraftNode | DraftEdge;

export interface Draft extends Network {
  sources: DraftSource[];
  junctions: DraftJunction[];
  links: DraftLink[];
  nodes: Map<string, DraftNode>;
  edges: Map<string, DraftEdge>;
  /** Of the stored version. A new element never takes one, lest it pass for one that was deleted. */
  storedIds: Set<string>;
  /** The height of the ground in the network's unit, where the terrain has one. */
  terrainAt?: (place: Point) => number | undefined;
  /** What a pipe that is said to exist has, until the user gives another. */
  usualRoughness?: number;
}

/** Elements by id, with null for those that go. It survives JSON. */
export interface Patch {
  nodes: [id: string, node: DraftNode | null][];
  edges: [id: string, edge: DraftEdge | null][];
}

/** A draft after something was done to it, and what to tell the user of that. */
export interface Edit {
  draft: Draft;
  note: string;
}

/** What the editor keeps for itself. */
const UNSAVED_FIELDS = ['kind', 'line', 'isLaidOut', 'groundFrom', 'splitFrom'];

export const isNode = (element: Element): element is DraftNode => 'position' in element;

export function nodeOf({ nodes }: Pick<Draft, 'nodes'>, id: string): DraftNode {
  const node = nodes.get(id);
  if (!node) throw new Error(`There is no node "${id}".`);
  return node;
}

function patchedMap<Item>(items: Map<string, Item>, changes: [string, Item | null][]): Map<string, Item> {
  const patched = new Map(items);
  for (const [id, item] of changes) {
    if (item) patched.set(id, item);
    else patched.delete(id);
  }
  return patched;
}

function redrawn(edge: DraftEdge, nodes: Draft['nodes']): DraftEdge {
  const line = [nodeOf({ nodes }, edge.from).position, ...(edge.vertices ?? []), nodeOf({ nodes }, edge.to).position];
  const isSame = line.length === edge.line.length && line.every((point, index) => point === edge.line[index]);
  return isSame ? edge : { ...edge, line };
}

/** Lines follow their ends and bends. */
export function patched(draft: Draft, patch: Patch): Draft {
  const [nodes, edges] = [patchedMap(draft.nodes, patch.nodes), patchedMap(draft.edges, patch.edges)];
  const [nodeIds, edgeIds] = [patch.nodes, patch.edges].map((changes) => new Set(changes.map(([id]) => id)));
  for (const edge of edges.values()) {
    if (edgeIds.has(edge.id) || nodeIds.has(edge.from) || nodeIds.has(edge.to))
      edges.set(edge.id, redrawn(edge, nodes));
  }
  const [allNodes, allEdges] = [[...nodes.values()], [...edges.values()]];
  return {
    ...draft,
    nodes,
    edges,
    sources: allNodes.filter((node) => node.kind === 'source'),
    junctions: allNodes.filter((node) => node.kind === 'junction'),
    links: allEdges.filter((edge) => edge.kind === 'link'),
    devices: allEdges.filter((edge) => edge.kind !== 'link'),
  };
}

/** Adds the elements, or puts them in the place of those with their ids. */
export function withElements(draft: Draft, elements: Element[]): Draft {
  const patch: Patch = { nodes: [], edges: [] };
  for (const element of elements) {
    if (isNode(element)) patch.nodes.push([element.id, element]);
    else patch.edges.push([element.id, element]);
  }
  return patched(draft, patch);
}

/** The stored fields that differ, as `after` has them. A flag that is off is the same as none. */
export function changedFields(before: object, after: object): Record<string, unknown> {
  const [was, is] = [before, after] as Record<string, unknown>[];
  const plain = (value: unknown): unknown => (value === false ? null : (value ?? null));
  const changes: Record<string, unknown> = {};
  for (const name in { ...was, ...is }) {
    if (was[name] === is[name] || UNSAVED_FIELDS.includes(name)) continue;
    if (JSON.stringify(plain(was[name])) !== JSON.stringify(plain(is[name]))) changes[name] = plain(is[name]);
  }
  return changes;
}

export const isSameElement = (a: Element, b: Element): boolean =>
  a === b || (a.kind === b.kind && Object.keys(changedFields(a, b)).length === 0);

function changesBetween<Item extends Element>(
  before: Map<string, Item>,
  after: Map<string, Item>,
): [string, Item | null][] {
  const changes: [string, Item | null][] = [];
  for (const id of before.keys()) if (!after.has(id)) changes.push([id, null]);
  for (const item of after.values()) {
    const old = before.get(item.id);
    if (!old || !isSameElement(old, item)) changes.push([item.id, item]);
  }
  return changes;
}

export function patchBetween(before: Draft, after: Draft): Patch {
  return { nodes: changesBetween(before.nodes, after.nodes), edges: changesBetween(before.edges, after.edges) };
}

export const isEmpty = ({ nodes, edges }: Patch): boolean => nodes.length + edges.length === 0;

/** Hands out J1, J2 and so on, passing over the ids of these drafts. */
export function idMaker(...drafts: Draft[]): (prefix: string) => string {
  const counts = new Map<string, number>();
  const isTaken = (id: string): boolean =>
    drafts.some(({ nodes, edges, storedIds }) => nodes.has(id) || edges.has(id) || storedIds.has(id));
  return (prefix) => {
    let number = (counts.get(prefix) ?? 0) + 1;
    while (isTaken(prefix + number)) number++;
    counts.set(prefix, number);
    return prefix + number;
  };
}

export const ID_PREFIXES: Record<Element['kind'], string> = {
  source: 'S',
  junction: 'J',
  link: 'L',
  pump: 'P',
  valve: 'V',
};
