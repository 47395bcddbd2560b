import type { Problem } from '../../core/network/problem.js';
import type { Transaction } from '../../db/client.js';
import {
  NO_TERMS,
  PART_LISTS,
  type PackedNetwork,
  type PackedProblem,
  type Part,
  type PartList,
  type Terms,
} from '../shared/packing.js';
import type { NetworkVersionRow, ScenarioVersionRow } from '../shared/rows.js';
import { workerTasks } from '../shared/worker-threads.js';
import { unpackInputs, type Variation } from './variation.js';

export const problemTask = workerTasks<typeof import('./build-and-check.js')>(
  new URL('./build-and-check.js', import.meta.url),
);

/** The parts of each network version, in order: those of the given lists, or all. */
export async function loadParts(
  db: Transaction,
  networkVersionIds: readonly string[],
  lists: readonly PartList[] = PART_LISTS,
): Promise<Part[][]> {
  const parts = await db.$queryRaw<(Part & { owner: string })[]>`
    SELECT "networkVersionId" AS owner, hash, list, elements
    FROM "NetworkVersionPart" JOIN "NetworkPart" ON hash = "partHash"
    WHERE "networkVersionId" = ANY(${networkVersionIds}::uuid[]) AND list = ANY(${lists}::text[]) ORDER BY position`;
  return networkVersionIds.map((id) => parts.filter((part) => part.owner === id));
}

export async function loadPackedNetwork(db: Transaction, networkVersionId: string): Promise<PackedNetwork> {
  const [{ title, units, headLoss, counts, operation, map }] = await db.$queryRaw<NetworkVersionRow[]>`
    SELECT * FROM "NetworkVersion" WHERE id = ${networkVersionId}::uuid`;
  const [parts] = await loadParts(db, [networkVersionId]);
  return { title, units, headLoss, counts, operation, map, parts };
}

/** A scenario version, or a network version alone. */
export interface Version {
  networkVersionId: string;
  terms?: Terms;
}

export async function loadVersion(db: Transaction, { networkVersionId, terms }: Version): Promise<PackedProblem> {
  return { network: await loadPackedNetwork(db, networkVersionId), terms: terms ?? NO_TERMS };
}

export async function loadPackedProblem(db: Transaction, scenarioVersionId: string): Promise<PackedProblem> {
  const [version] = await db.$queryRaw<ScenarioVersionRow[]>`
    SELECT * FROM "ScenarioVersion" WHERE id = ${scenarioVersionId}::uuid`;
  return loadVersion(db, version);
}

/** The problem of a run, or of a scenario version as it stands. */
export async function loadProblem(db: Transaction, of: Variation & { scenarioVersionId: string }): Promise<Problem> {
  return unpackInputs({ problem: await loadPackedProblem(db, of.scenarioVersionId), variation: of });
}
