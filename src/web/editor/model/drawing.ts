// Edits that add to the network: links, junctions on links, sources and valves.
import { footOn, partOf, typicalSpacing } from '../../map/geometry';
import { apart, lengthOf } from '../../network/ground';
import type { Point } from '../../network/network';
import { quantity } from '../../text/numbers';
import {
  ID_PREFIXES,
  idMaker,
  nodeOf,
  withElements,
  type Draft,
  type DraftJunction,
  type DraftLink,
  type Edit,
  type Element,
} from './draft';
import { asLength, asPlace, drawnLength, GROUND_ORIGINS, heightAt, inOwnUnit, rounded } from './measuring';
import { stepsFromSources } from './reach';

/** A place on the map, and what lies there. */
export interface Spot {
  place: Point;
  nodeId?: string;
  edgeId?: string;
}

/** An edit, and the element that it made. */
export interface Making extends Edit {
  id: string;
}

/** What a new source and a new valve have until the user says. Heads are in metres. */
const SOURCE_HEIGHT = 20;
const VALVE_PRESSURE = 30;
const VALVE_DIAMETERS: Record<string, number> = { mm: 100, in: 4 };
/** Of a link's line: how much a valve takes up, and how far from the ends a cut stays. */
const VALVE_SHARE = 0.15;
const END_SHARE = 0.01;

const newId = (draft: Draft, kind: Element['kind']): string => idMaker(draft)(ID_PREFIXES[kind]);

const sentences = (...notes: (string | false)[]): string => notes.filter(Boolean).join(' ');

function linkOf({ edges }: Draft, id = ''): DraftLink | undefined {
  const edge = edges.get(id);
  return edge?.kind === 'link' ? edge : undefined;
}

function junctionAt(draft: Draft, place: Point, on?: Parameters<typeof heightAt>[2]): [DraftJunction, note: string] {
  const [id, height] = [newId(draft, 'junction'), heightAt(draft, place, on)];
  return [
    // Like a joint between two sizes, it needs no service pressure until it is given a demand.
    { kind: 'junction', id, demand: 0, minPressure: 0, position: asPlace(draft, place), ...height },
    `The ground at ${id} is ${quantity(height.elevation, draft.measures.head)}, ${GROUND_ORIGINS[height.groundFrom]}.`,
  ];
}

/** Both parts keep what holds along the link. What it has once, such as a check valve, stays with the first. */
function cut(draft: Draft, link: DraftLink, near: Point): Making & { restId: string } {
  const { aspect } = draft.ground;
  const { place, index } = footOn(link.line, near, aspect);
  const drawnShare = lengthOf([...link.line.slice(0, index + 1), place], aspect) / lengthOf(link.line, aspect);
  const share = Math.min(1 - END_SHARE, Math.max(END_SHARE, drawnShare || 0));
  const [junction, note] = junctionAt(draft, place, {
    share,
    ends: [nodeOf(draft, link.from), nodeOf(draft, link.to)],
  });
  const { isolationValves: ends, minorLoss } = link;
  const part = (bends: Point[], of: number, end: 'FROM' | 'TO'): DraftLink => ({
    ...link,
    vertices: bends.length > 0 ? bends : null,
    minorLoss: minorLoss && minorLoss * of,
    isolationValves: ends === end || ends === 'BOTH' ? end : null,
  });
  const length = asLength(link.length * share);
  const first = { ...part(link.line.slice(1, index + 1), share, 'FROM'), to: junction.id, length };
  const rest: DraftLink = {
    ...part(link.line.slice(index + 1, -1), 1 - share, 'TO'),
    id: newId(draft, 'link'),
    from: junction.id,
    length: length < link.length ? Number((link.length - length).toPrecision(12)) : asLength(0),
    splitFrom: link.splitFrom ?? link.id,
    checkValve: false,
    // Controls and rules name only the first part, and could never open this one.
    closed: link.closed && !draft.operation,
  };
  return { draft: withElements(draft, [junction, first, rest]), note, id: junction.id, restId: rest.id };
}

export function withSplit(draft: Draft, { edgeId, place }: Spot): Making | undefined {
  const link = linkOf(draft, edgeId);
  const made = link && cut(draft, link, place);
  return made && { ...made, note: `Split link ${edgeId} at ${made.id}. ${made.note}` };
}

/** The node at the spot, which is made if there is none. */
function withNodeAt(draft: Draft, spot: Spot): Making {
  if (spot.nodeId !== undefined) return { draft, note: '', id: spot.nodeId };
  const split = withSplit(draft, spot);
  if (split) return split;
  const [junction, note] = junctionAt(draft, spot.place);
  return { draft: withElements(draft, [junction]), note, id: junction.id };
}

/** The spot on what is now the nearest part of its link. */
function afterSplit(draft: Draft, spot: Spot, junctionId: string): Spot {
  const distanceTo = ({ line }: DraftLink): number => footOn(line, spot.place, draft.ground.aspect).distance;
  const parts = draft.links.filter(({ from, to }) => from === junctionId || to === junctionId);
  return { ...spot, edgeId: parts.sort((a, b) => distanceTo(a) - distanceTo(b))[0].id };
}

/** A link to design. `id` is that of the node at its end. */
export function withLink(draft: Draft, start: Spot, bends: Point[], end: Spot): Making {
  const from = withNodeAt(draft, start);
  const isSameLink = start.nodeId === undefined && linkOf(draft, start.edgeId) && start.edgeId === end.edgeId;
  const to = withNodeAt(from.draft, isSameLink ? afterSplit(from.draft, end, from.id) : end);
  const vertices = bends.map((bend) => asPlace(draft, bend));
  const line = [nodeOf(to.draft, from.id).position, ...vertices, nodeOf(to.draft, to.id).position];
  const link: DraftLink = {
    kind: 'link',
    id: newId(to.draft, 'link'),
    from: from.id,
    to: to.id,
    vertices: vertices.length > 0 ? vertices : null,
    line,
    length: drawnLength(draft, line),
    allowParallel: false,
    allowReplace: false,
    allowLining: false,
    closed: false,
    required: false,
    forbidden: false,
    checkValve: false,
  };
  const note = sentences(
    `Drew link ${link.id}, ${quantity(link.length, draft.measures.length)} long.`,
    !draft.ground.metres && 'The drawing is not to scale, so check that length.',
    from.note,
    to.note,
  );
  return { draft: withElements(to.draft, [link]), note, id: to.id };
}

/** The nearest place on a link where pipe may lie, or failing that the nearest junction. */
function nearestStreet(draft: Draft, place: Point): Spot | undefined {
  const { aspect } = draft.ground;
  let [best, least]: [Spot | undefined, number] = [undefined, Infinity];
  for (const { id, line, forbidden, closed } of draft.links) {
    const foot = footOn(line, place, aspect);
    if (!forbidden && !closed && foot.distance < least)
      [best, least] = [{ place: foot.place, edgeId: id }, foot.distance];
  }
  // A junction that is all but as near saves a stub of pipe.
  least += typicalSpacing(draft) / 20;
  for (const { id, position } of draft.junctions) {
    const distance = apart(position, place, aspect);
    if (distance <= least) [best, least] = [{ place: position, nodeId: id }, distance];
  }
  return best;
}

/** A junction without demand turns into the source. Anywhere else the source is new, and joined to the nearest street. */
export function withSource(draft: Draft, spot: Spot): Making {
  const { draft: next, id: nodeId } = linkOf(draft, spot.edgeId) ? withNodeAt(draft, spot) : { draft, id: spot.nodeId };
  const node = next.nodes.get(nodeId ?? '');
  if (node?.kind === 'source') return { draft, note: '', id: node.id };
  const isFree = node !== undefined && node.demand === 0 && !node.demands?.length;
  const aside = node && !isFree ? typicalSpacing(draft) / 4 : 0;
  const { x, y } = node?.position ?? spot.place;
  const position = isFree ? node.position : asPlace(draft, { x, y: y + aside });
  const [ground, height] = [heightAt(draft, position), Math.round(inOwnUnit(draft, SOURCE_HEIGHT))];
  const id = isFree && spot.nodeId !== undefined ? node.id : newId(next, 'source');
  const head = rounded((isFree ? node.elevation : ground.elevation) + height);
  const source = { kind: 'source', id, head, position, isLaidOut: isFree && node.isLaidOut } as const;
  const origin = spot.nodeId !== undefined && isFree ? '' : ` (${GROUND_ORIGINS[ground.groundFrom]})`;
  const note = `Placed source ${id}, ${height} ${draft.measures.head.unit} above the ground${origin}. Give it its true head.`;
  if (isFree) return { draft: withElements(renamed(next, node.id, id), [source]), note, id };
  const street = node ? { place: node.position, nodeId: node.id } : nearestStreet(draft, position);
  const placed = withElements(draft, [source]);
  const joined = street ? withLink(placed, { place: position, nodeId: id }, [], street) : { draft: placed, note: '' };
  return { draft: joined.draft, note: sentences(note, joined.note), id };
}

function renamed(draft: Draft, id: string, as: string): Draft {
  const end = (nodeId: string): string => (nodeId === id ? as : nodeId);
  const nodes = new Map(draft.nodes).set(as, nodeOf(draft, id));
  if (as !== id) nodes.delete(id);
  const meeting = [...draft.edges.values()].filter(({ from, to }) => from === id || to === id);
  return withElements(
    { ...draft, nodes },
    meeting.map((edge) => ({ ...edge, from: end(edge.from), to: end(edge.to) })),
  );
}

/** A reducing valve in the link, facing away from the nearest source. The pipes on its two sides keep the link's length. */
export function withValve(draft: Draft, { edgeId, place }: Spot): Making | undefined {
  const link = linkOf(draft, edgeId);
  if (!link) return undefined;
  const { aspect } = draft.ground;
  const { draft: split, id: inlet, restId, note } = cut(draft, link, place);
  const [rest] = split.links.filter(({ id }) => id === restId);
  const gap = Math.min(VALVE_SHARE * lengthOf(link.line, aspect), lengthOf(rest.line, aspect) / 2);
  const beyond = partOf(rest.line, gap / lengthOf(rest.line, aspect) || 0, 1, aspect);
  const outlet = { ...nodeOf(split, inlet), id: newId(split, 'junction'), position: asPlace(draft, beyond[0]) };
  const steps = stepsFromSources(draft);
  const isBackward = (steps.get(link.to) ?? Infinity) < (steps.get(link.from) ?? Infinity);
  const [from, to] = isBackward ? [outlet.id, inlet] : [inlet, outlet.id];
  const [id, setting] = [newId(split, 'valve'), Math.round(inOwnUnit(draft, VALVE_PRESSURE))];
  const diameter = (link.existing ?? link.given)?.diameter ?? VALVE_DIAMETERS[draft.measures.diameter.unit];
  const bends = beyond.slice(1, -1);
  return {
    id,
    draft: withElements(split, [
      outlet,
      { ...rest, from: outlet.id, vertices: bends.length > 0 ? bends : null },
      { kind: 'valve', id, from, to, type: 'PRV', setting, diameter, line: [] },
    ]),
    note: `Placed reducing valve ${id}, set to ${setting} ${draft.measures.head.unit}. ${note}`,
  };
}
