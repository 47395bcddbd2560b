// A network as the resolvers read it. Its elements are loaded only when one is asked for.
import { LRUCache } from 'lru-cache';
import type { Junction, Link, Point } from '../core/network/problem.js';
import { toTheEnd } from '../db/statement-scope.js';
import { MAX_EDGES, MAX_NODES } from '../formats/shared/limits.js';
import { converterOf, type Convert } from '../formats/shared/units.js';
import { loadParts, problemTask } from '../services/problems/problem-store.js';
import type { Variation } from '../services/problems/variation.js';
import {
  LIST_NAMES,
  unpackLists,
  type Elements,
  type ListName,
  type Lists,
  type NetworkHead,
  type OperationList,
  type PackedNetwork,
  type Part,
  type PartList,
} from '../services/shared/packing.js';
import type { Context } from './context.js';
import { batched, countElements, load, once } from './loaders.js';

/** In SI. What is optional is worked out when first needed. */
interface Content extends Elements {
  junctionsById?: Map<string, Junction>;
  linksById?: Map<string, Link>;
  positions?: Promise<Map<string, Point>>;
}

export interface NetworkView extends NetworkHead {
  fromSi: Convert;
  variation: Variation;
  parts: (lists: readonly PartList[]) => Promise<Part[]>;
  content: () => Promise<Content>;
  positions: () => Promise<Map<string, Point>>;
}

/** So many take about as long to read as one node or link. */
const MULTIPLIERS_AN_ELEMENT = 20;

/** Versions never change, so all requests share them. It holds the largest network, or many smaller ones. */
const recent = new LRUCache<string, Content>({
  maxSize: MAX_NODES + MAX_EDGES + 1,
  sizeCalculation: ({ sources, junctions, links, pumps, valves }) =>
    [sources, junctions, links, pumps, valves].reduce((size, list) => size + list.length, 1),
});

async function positionsOf(
  context: Context,
  content: Content,
  parts: NetworkView['parts'],
): Promise<Map<string, Point>> {
  // Read before the work is shared, since the end of this request would end the reading.
  const read = content.positions ? [] : await parts(LIST_NAMES);
  const layOut = (): Promise<Map<string, Point>> => problemTask(context, 'positions', read);
  return toTheEnd(
    () =>
      (content.positions ??= layOut().catch((error: unknown) => {
        // Other requests share the content, and must not inherit this one's failure.
        delete content.positions;
        throw error;
      })),
  );
}

function viewOf(
  context: Context,
  head: NetworkHead,
  parts: NetworkView['parts'],
  read: NetworkView['content'],
): NetworkView {
  const { title, units, headLoss, counts, operation, map } = head;
  const { fromSi } = converterOf(head);
  const content = once(read);
  const positions = once(async () => positionsOf(context, await content(), parts));
  return { title, units, headLoss, counts, operation, map, fromSi, variation: {}, parts, content, positions };
}

export function unstoredView(context: Context, network: PackedNetwork): NetworkView {
  return viewOf(
    context,
    network,
    () => Promise.resolve(network.parts),
    () => unpackLists(network.parts, LIST_NAMES),
  );
}

async function storedView(context: Context, id: string): Promise<NetworkView> {
  const parts = (lists: readonly PartList[]): Promise<Part[]> =>
    batched(context, `parts ${lists.join()}`, id, (ids) => loadParts(context.db, ids, lists));
  const version = await load(context, 'NetworkVersion', id);
  return viewOf(context, version, parts, async () => {
    countElements(
      context,
      Object.values(version.counts).reduce((sum, count) => sum + count),
    );
    const content = recent.get(id) ?? (await unpackLists(await parts(LIST_NAMES), LIST_NAMES));
    recent.set(id, content);
    return content;
  });
}

export function networkView(context: Context, networkVersionId: string): Promise<NetworkView> {
  return batched(context, 'view', networkVersionId, (ids) => Promise.all(ids.map((id) => storedView(context, id))));
}

/** The network of a scenario version, or of anything that was made from one. */
export async function networkOf(context: Context, row: { scenarioVersionId: string }): Promise<NetworkView> {
  return networkView(context, (await load(context, 'ScenarioVersion', row.scenarioVersionId)).networkVersionId);
}

/** One list of a network, read without the others. */
export async function listOf<List extends ListName | OperationList>(
  context: Context,
  network: NetworkView,
  list: List,
): Promise<Lists[List]> {
  const { multipliers = 0, ...ofOperation } = network.operation?.counts ?? {};
  const counts: Partial<Record<PartList, number>> = {
    ...network.counts,
    ...ofOperation,
    patterns: multipliers / MULTIPLIERS_AN_ELEMENT,
  };
  const count = Math.ceil(counts[list] ?? 0);
  if (count === 0) return [];
  countElements(context, count);
  return (await unpackLists(await network.parts([list]), [list]))[list];
}
