// A network is stored, and passed between threads, as stretches of JSON text. Versions share the stretches that an
// edit did not touch, and text crosses to a thread far faster than objects do.
import { createHash } from 'node:crypto';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Operation } from '../../core/network/operation.js';
import type { Network, Problem } from '../../core/network/problem.js';

export const LIST_NAMES = ['sources', 'junctions', 'links', 'pumps', 'valves'] as const;
export type ListName = (typeof LIST_NAMES)[number];
export type Elements = Pick<Network, ListName>;
export const NO_ELEMENTS: Elements = { sources: [], junctions: [], links: [], pumps: [], valves: [] };

const OPERATION_LISTS = ['patterns', 'controls', 'rules', 'leaks'] as const;
export type OperationList = (typeof OPERATION_LISTS)[number];

/** The kept text of an EPANET file is a list of one. */
export const PART_LISTS = [...LIST_NAMES, ...OPERATION_LISTS, 'epanet'] as const;
/** No part of the problem, and so read only for maps. `backdrop` and `terrain` are lists of one. */
export const BACKDROP_LISTS = ['backdrop', 'streets', 'buildings', 'terrain'] as const;
export type BackdropList = (typeof BACKDROP_LISTS)[number];
export type PartList = (typeof PART_LISTS)[number] | BackdropList;
export type Lists = Elements & Required<Pick<Operation, OperationList>> & { epanet: NonNullable<Network['epanet']>[] };

/** What a problem has beside its network. */
export type Terms = Omit<Problem, keyof Network>;
export const NO_TERMS: Terms = { catalogue: [], loadings: [], breakRates: [] };

export interface Part {
  hash: string;
  list: PartList;
  /** A JSON array. */
  elements: string;
}

/** An operation without its lists, which may be long. */
export interface OperationHead extends Omit<Operation, OperationList> {
  counts: Record<OperationList | 'multipliers', number>;
}

export interface NetworkHead extends Pick<Network, 'units' | 'headLoss'> {
  title: string | null;
  counts: Record<ListName, number>;
  operation: OperationHead | null;
  map: Network['map'] | null;
}

export interface PackedNetwork extends NetworkHead {
  parts: Part[];
}

export interface PackedProblem {
  network: PackedNetwork;
  terms: Terms;
}

export const LONGEST_PART = 2048;

/** True of one id in 256. The cut depends on the id alone, so adding or removing an element moves no other cut. */
function endsPart(id: string): boolean {
  let hash = 0x811c9dc5;
  for (let index = 0; index < id.length; index++) hash = Math.imul(hash ^ id.charCodeAt(index), 0x01000193);
  return Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d) >>> 24 === 0;
}

/** Controls and leaks have no ids. */
const idOf = (item: unknown): string => (item as { id?: string }).id ?? JSON.stringify(item);

export function hashOfPart(list: string, elements: string): string {
  return createHash('sha256').update(list).update(elements).digest('hex');
}

export function partsOf(list: PartList, items: unknown[]): Part[] {
  const parts: Part[] = [];
  let start = 0;
  for (let end = 1; end <= items.length; end++) {
    if (end < items.length && end - start < LONGEST_PART && !endsPart(idOf(items[end - 1]))) continue;
    const elements = JSON.stringify(items.slice(start, end));
    parts.push({ hash: hashOfPart(list, elements), list, elements });
    start = end;
  }
  return parts;
}

function headOf({ patterns, controls, rules, leaks = [], ...head }: Operation): OperationHead {
  const multipliers = patterns.reduce((sum, pattern) => sum + pattern.multipliers.length, 0);
  return {
    ...head,
    counts: {
      patterns: patterns.length,
      multipliers,
      controls: controls.length,
      rules: rules.length,
      leaks: leaks.length,
    },
  };
}

export function pack(problem: Problem): PackedProblem {
  const { name, units, headLoss, sources, junctions, links, pumps, valves, operation, epanet, map, ...terms } = problem;
  const lists = { sources, junctions, links, pumps, valves };
  const counts = Object.fromEntries(LIST_NAMES.map((list) => [list, lists[list].length])) as NetworkHead['counts'];
  const parts = [
    ...LIST_NAMES.flatMap((list) => partsOf(list, lists[list])),
    ...OPERATION_LISTS.flatMap((list) => partsOf(list, operation?.[list] ?? [])),
    ...partsOf('epanet', epanet ? [epanet] : []),
  ];
  const head = { title: name ?? null, units, headLoss, counts, operation: operation ? headOf(operation) : null };
  return { network: { ...head, map: map ?? null, parts }, terms };
}

/** Gives way after each part, so that a large network does not hold up the event loop. */
export async function unpackLists<List extends keyof Lists>(
  parts: Part[],
  names: readonly List[],
): Promise<Pick<Lists, List>> {
  const lists = new Map<PartList, unknown[]>(names.map((name) => [name, []]));
  for (const { list, elements } of parts) {
    lists.get(list)?.push(...(JSON.parse(elements) as unknown[]));
    await nextTurn();
  }
  return Object.fromEntries(lists) as Pick<Lists, List>;
}

export function operationOf(head: OperationHead, lists: Partial<Pick<Operation, OperationList>>): Operation {
  const operation: Operation & Partial<OperationHead> = { ...head, patterns: [], controls: [], rules: [], ...lists };
  delete operation.counts;
  return operation;
}

export async function unpack({ network, terms }: PackedProblem): Promise<Problem> {
  const { title, units, headLoss, operation, map, parts } = network;
  const { patterns, controls, rules, leaks, epanet, ...elements } = await unpackLists(parts, PART_LISTS);
  return {
    ...(title !== null && { name: title }),
    units,
    headLoss,
    ...terms,
    ...elements,
    ...(operation && {
      operation: operationOf(operation, { patterns, controls, rules, ...(leaks.length > 0 && { leaks }) }),
    }),
    ...(map && { map }),
    ...(epanet.length > 0 && { epanet: epanet[0] }),
  };
}
