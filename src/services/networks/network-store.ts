import type { Transaction } from '../../db/client.js';
import type { Network } from '../../db/generated/client.js';
import { BACKDROP_LISTS, type PackedNetwork, type Part } from '../shared/packing.js';
import { asJson } from '../shared/rows.js';
import type { Note } from '../shared/versions.js';

const PARTS_A_STATEMENT = 20;

export interface NewNetworkVersion extends Note {
  content: PackedNetwork;
  parentId?: string;
}

async function storeParts(tx: Transaction, parts: Part[]): Promise<void> {
  // The lock keeps a purge from taking a part that its project was the last to use.
  const known = await tx.$queryRaw<{ hash: string }[]>`
    SELECT hash FROM "NetworkPart" WHERE hash = ANY(${parts.map((part) => part.hash)}::text[]) FOR KEY SHARE`;
  const stored = new Set(known.map(({ hash }) => hash));
  // In one order, so that two uploads of the same parts cannot deadlock.
  const missing = parts.filter(({ hash }) => !stored.has(hash)).sort((a, b) => (a.hash < b.hash ? -1 : 1));
  for (let start = 0; start < missing.length; start += PARTS_A_STATEMENT) {
    await tx.networkPart.createMany({
      data: missing
        .slice(start, start + PARTS_A_STATEMENT)
        .map(({ hash, list, elements }) => ({ hash, list, elements })),
      skipDuplicates: true,
    });
  }
}

/** After the version's own parts. Under another coordinate system, it would lie in the wrong place. */
async function inheritBackdrop(tx: Transaction, id: string, partCount: number): Promise<void> {
  await tx.$executeRaw`
    INSERT INTO "NetworkVersionPart" ("networkVersionId", position, "partHash")
    SELECT child.id, ${partCount}::int + row_number() OVER (ORDER BY position), hash
    FROM "NetworkVersion" child JOIN "NetworkVersion" parent ON parent.id = child."parentId"
      JOIN "NetworkVersionPart" ON "networkVersionId" = parent.id JOIN "NetworkPart" ON hash = "partHash"
    WHERE child.id = ${id}::uuid AND list = ANY(${BACKDROP_LISTS}::text[])
      AND (parent.map->'crs' IS NULL OR parent.map->'crs' = child.map->'crs')`;
}

/** The caller has claimed the number. Returns the version's id. */
export async function addNetworkVersion(
  tx: Transaction,
  network: Pick<Network, 'id' | 'teamId'>,
  number: number,
  { content, ...note }: NewNetworkVersion,
): Promise<string> {
  const { title, units, headLoss, counts, operation, map, parts } = content;
  const head = {
    title,
    units: asJson(units),
    headLoss: asJson(headLoss),
    counts,
    ...(operation && { operation: asJson(operation) }),
    ...(map && { map: asJson(map) }),
  };
  const { id } = await tx.networkVersion.create({
    data: { ...note, ...head, teamId: network.teamId, networkId: network.id, number },
  });
  await storeParts(tx, parts);
  await tx.$executeRaw`
    INSERT INTO "NetworkVersionPart" ("networkVersionId", position, "partHash")
    SELECT ${id}::uuid, position, hash
    FROM unnest(${parts.map((part) => part.hash)}::text[]) WITH ORDINALITY AS part(hash, position)`;
  if (note.parentId && !parts.some(({ list }) => list === 'backdrop')) await inheritBackdrop(tx, id, parts.length);
  return id;
}

export async function startNetwork(
  tx: Transaction,
  { teamId, projectId, name }: Pick<Network, 'teamId' | 'projectId' | 'name'>,
  first: NewNetworkVersion,
): Promise<{ network: Network; versionId: string }> {
  const network = await tx.network.create({ data: { teamId, projectId, name } });
  return { network, versionId: await addNetworkVersion(tx, network, 1, first) };
}
