import { quoted } from '../../core/network/validation/place.js';
import type { Transaction } from '../../db/client.js';
import type { Project, Scenario } from '../../db/generated/client.js';
import { addNetworkVersion, startNetwork } from '../networks/network-store.js';
import { loadPackedNetwork } from '../problems/problem-store.js';
import { logged, type Action } from '../shared/activity.js';
import type { Caller } from '../shared/caller.js';
import type { PackedNetwork, Terms } from '../shared/packing.js';
import { asJson, type ScenarioVersionRow } from '../shared/rows.js';
import { addNext, claimNext, type Note } from '../shared/versions.js';

/** A stored network version, or new content with the version that it was made from. */
export type NetworkSource = { storedId: string } | { content: PackedNetwork; parentId?: string };

export interface NewScenarioVersion {
  note: Note;
  network: NetworkSource;
  terms: Terms;
  parentId?: string;
  builtDesignId?: string;
}

/**
 * The id of a network version in the scenario's project. New content follows its parent only at the end of the
 * scenario's own network. Anywhere else it would overwrite someone's work, so it starts a network.
 */
async function placeNetwork(tx: Transaction, scenario: Scenario, source: NetworkSource, note: Note): Promise<string> {
  if ('storedId' in source) {
    const { storedId } = source;
    const isHere = await tx.networkVersion.count({
      where: { id: storedId, network: { projectId: scenario.projectId } },
    });
    if (isHere) return storedId;
    return placeNetwork(tx, scenario, { content: await loadPackedNetwork(tx, storedId), parentId: storedId }, note);
  }
  const next = { ...note, ...source };
  const parent = source.parentId ? await tx.networkVersion.findUnique({ where: { id: source.parentId } }) : null;
  if (
    parent?.networkId === scenario.ownNetworkId &&
    (await claimNext(tx, 'Network', parent.networkId, parent.number))
  ) {
    return addNetworkVersion(tx, { id: parent.networkId, teamId: parent.teamId }, parent.number + 1, next);
  }
  const { network, versionId } = await startNetwork(tx, scenario, next);
  await tx.scenario.update({ where: { id: scenario.id }, data: { ownNetworkId: network.id } });
  return versionId;
}

async function addVersion(
  tx: Transaction,
  scenario: Scenario,
  number: number,
  version: NewScenarioVersion,
): Promise<string> {
  const { note, network, terms, ...lineage } = version;
  const networkVersionId = await placeNetwork(tx, scenario, network, note);
  const place = { teamId: scenario.teamId, scenarioId: scenario.id, number };
  const { id } = await tx.scenarioVersion.create({
    data: { ...place, ...note, ...lineage, networkVersionId, terms: asJson(terms) },
    select: { id: true },
  });
  return id;
}

/** Returns the scenario's id. */
export function startScenario(
  caller: Caller,
  action: Action,
  { id: projectId, teamId }: Project,
  name: string,
  first: NewScenarioVersion,
): Promise<string> {
  return logged(caller, async (tx) => {
    const subject = await tx.scenario.create({ data: { teamId, projectId, name } });
    await addVersion(tx, subject, 1, first);
    return { action, type: 'Scenario', subject, summary: `Created the scenario ${quoted(name)}` };
  });
}

/** Returns the version's id. `andThen` is done in the same transaction. */
export function appendVersion(
  caller: Caller,
  action: Action,
  scenario: Scenario,
  next: NewScenarioVersion,
  andThen?: (tx: Transaction, versionId: string) => Promise<void>,
): Promise<string> {
  return addNext(caller, action, 'Scenario', scenario, async (tx, number) => {
    const id = await addVersion(tx, scenario, number, next);
    await andThen?.(tx, id);
    return id;
  });
}

/** A version that holds just what its parent does. */
export function copyOf({ id, networkVersionId, terms }: ScenarioVersionRow, note: Note): NewScenarioVersion {
  return { note, network: { storedId: networkVersionId }, terms, parentId: id };
}
