// What lies under a network's map.
import { LRUCache } from 'lru-cache';
import type { CoordinateSystem } from '../../../core/network/map-reference.js';
import type { CrsFacts } from '../../../services/networks/coordinate-systems.js';
import {
  featureCollectionOf,
  itemsIn,
  type BackdropHead,
  type PackedTerrain,
} from '../../../services/shared/backdrop-parts.js';
import type { BackdropList, Part } from '../../../services/shared/packing.js';
import { workerTasks } from '../../../services/shared/worker-threads.js';
import type { Context } from '../../context.js';
import type { Resolvers } from '../../generated/resolvers.js';
import { batched, countElements } from '../../loaders.js';
import type * as Sources from '../../sources.js';

const inThread = workerTasks<typeof import('../../../services/networks/coordinate-systems.js')>(
  new URL('../../../services/networks/coordinate-systems.js', import.meta.url),
);
const knownSystems = new LRUCache<string, CrsFacts>({ max: 500 });

async function factsOf(context: Context, crs: CoordinateSystem): Promise<CrsFacts> {
  const key = JSON.stringify([crs.epsg, crs.wkt]);
  const facts =
    knownSystems.get(key) ?? (await batched(context, key, key, async () => [await inThread(context, 'factsOf', crs)]));
  knownSystems.set(key, facts);
  return facts;
}

async function backdropIn(parts: Sources.Backdrop['parts']): Promise<Sources.Backdrop | null> {
  const head = itemsIn<BackdropHead>(await parts(['backdrop']), 'backdrop').at(0);
  return head ? { ...head, parts } : null;
}

function open(context: Context, { elementCount, parts }: Sources.Backdrop, list: BackdropList): Promise<Part[]> {
  countElements(context, elementCount);
  return parts([list]);
}

export const backdrops: Resolvers = {
  NetworkModel: { backdrop: ({ parts }) => backdropIn(parts) },
  ImportPreview: { backdrop: ({ parts = [] }) => backdropIn(() => Promise.resolve(parts)) },
  Backdrop: {
    map: ({ map }) => ({ ...map, credits: map.credits ?? [] }),
    streets: async (backdrop, _, context) => featureCollectionOf(await open(context, backdrop, 'streets'), 'streets'),
    buildings: async (backdrop, _, context) =>
      featureCollectionOf(await open(context, backdrop, 'buildings'), 'buildings'),
    terrain: async (backdrop, _, context) =>
      itemsIn<PackedTerrain>(await open(context, backdrop, 'terrain'), 'terrain').at(0) ?? null,
  },
  CoordinateSystem: {
    isGeographic: async (crs, _, context) => (await factsOf(context, crs)).isGeographic,
    metresPerUnit: async (crs, _, context) => (await factsOf(context, crs)).metresPerUnit ?? null,
    projection: async (crs, _, context) => (await factsOf(context, crs)).projection ?? null,
  },
  // Its address may hold a key.
  Server: { tileServer: (_, __, { actor, link, tileServer }) => ((actor ?? link) && tileServer) ?? null },
};
