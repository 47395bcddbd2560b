// Which elements are selected, and the ways to pick them.
import type { Point } from '../../network/network';
import { counted } from '../../text/numbers';
import { isNode, type Draft, type Element } from './draft';

export interface Choice {
  nodes: Set<string>;
  edges: Set<string>;
}

export const KINDS = ['junction', 'link', 'source', 'valve', 'pump'] as const;

export function choiceOf(elements: Element[]): Choice {
  const choice: Choice = { nodes: new Set(), edges: new Set() };
  for (const element of elements) (isNode(element) ? choice.nodes : choice.edges).add(element.id);
  return choice;
}

/** Those that are still there, since an undo may have taken some away. */
export function chosenElements(draft: Draft, { nodes, edges }: Choice): Element[] {
  return [
    ...[...nodes].flatMap((id) => draft.nodes.get(id) ?? []),
    ...[...edges].flatMap((id) => draft.edges.get(id) ?? []),
  ];
}

export const allElements = ({ nodes, edges }: Draft): Element[] => [...nodes.values(), ...edges.values()];

function isInside({ x, y }: Point, outline: Point[]): boolean {
  let crossings = 0;
  for (let at = 0, before = outline.length - 1; at < outline.length; before = at++) {
    const a = outline[before];
    const b = outline[at];
    if (a.y > y !== b.y > y && x < a.x + ((y - a.y) * (b.x - a.x)) / (b.y - a.y)) crossings++;
  }
  return crossings % 2 === 1;
}

/** The nodes within the outline, and the edges that have both their ends there. */
export function lassoed(draft: Draft, outline: Point[]): Element[] {
  const nodes = [...draft.nodes.values()].filter(({ position }) => isInside(position, outline));
  const ids = new Set(nodes.map(({ id }) => id));
  return [...nodes, ...[...draft.edges.values()].filter(({ from, to }) => ids.has(from) && ids.has(to))];
}

/** Such as "junction J1", or "2 junctions and 1 link". */
export function inWords(elements: Element[]): string {
  if (elements.length === 1) return `${elements[0].kind} ${elements[0].id}`;
  const parts = KINDS.flatMap((kind) => {
    const count = elements.filter((element) => element.kind === kind).length;
    return count > 0 ? counted(count, kind) : [];
  });
  return new Intl.ListFormat('en-GB').format(parts);
}
