import { quoted } from '../../core/network/validation/place.js';
import type * as Api from '../generated/types.js';
import type { Imported } from '../problems/from-input.js';
import { checkRevisionSource, importedName, importFiles } from '../problems/imports.js';
import { loadPackedNetwork, loadVersion, problemTask } from '../problems/problem-store.js';
import { editable, readable, related } from '../shared/access.js';
import { logged, type Action } from '../shared/activity.js';
import type { Caller } from '../shared/caller.js';
import { allChecked, placingFaults } from '../shared/errors.js';
import { checkedName } from '../shared/input.js';
import type { PackedNetwork } from '../shared/packing.js';
import type { Rows } from '../shared/rows.js';
import { addNext, checkedCopy, checkedNote, expectedLatest } from '../shared/versions.js';
import { addNetworkVersion, startNetwork, type NewNetworkVersion } from './network-store.js';

function start(
  caller: Caller,
  action: Action,
  { id: projectId, teamId }: Rows['Project'],
  name: string,
  first: NewNetworkVersion,
): Promise<string> {
  return logged(caller, async (tx) => {
    const { network } = await startNetwork(tx, { teamId, projectId, name }, first);
    return { action, type: 'Network', subject: network, summary: `Created the network ${quoted(name)}` };
  });
}

function append(caller: Caller, action: Action, network: Rows['Network'], next: NewNetworkVersion): Promise<string> {
  return addNext(caller, action, 'Network', network, (tx, number) => addNetworkVersion(tx, network, number, next));
}

export async function createNetwork(caller: Caller, input: Api.NetworkCreateInput): Promise<string> {
  const project = await editable(caller, 'Project', input.projectId);
  const [name, note, { network }] = await allChecked(
    () => checkedName(input.name),
    () => checkedNote(caller, input),
    () => placingFaults(problemTask(caller, 'buildProblem', input.network, {}), ({ path }) => ['network', ...path]),
  );
  return start(caller, 'networkCreate', project, name, { ...note, content: network });
}

async function importedNetwork(
  caller: Caller,
  input: Parameters<typeof importFiles>[1],
): Promise<Imported<PackedNetwork>> {
  const { value, warnings } = await importFiles(caller, input);
  // Nobody asked for the service pressure that a model gets by default, and a scenario on its network gets it again.
  const terms = { ...value.terms, servicePressure: input.options?.servicePressure };
  const left = Object.entries(terms).filter(([, part]) => (Array.isArray(part) ? part.length > 0 : part));
  const message = `A network has no ${left.map(([name]) => name).join(' or ')}. Import a scenario to keep them.`;
  return { value: value.network, warnings: left.length > 0 ? [...warnings, { message }] : warnings };
}

export async function importNetwork(caller: Caller, input: Api.NetworkImportInput): Promise<Imported<string>> {
  const project = await editable(caller, 'Project', input.projectId);
  const [given, note, { value: content, warnings }] = await allChecked(
    () => (input.name == null ? undefined : checkedName(input.name)),
    () => checkedNote(caller, input),
    () => importedNetwork(caller, input),
  );
  const name = given ?? importedName(content, input.files);
  return { value: await start(caller, 'networkImport', project, name, { ...note, content }), warnings };
}

async function revised(
  caller: Caller,
  baseId: string,
  input: Api.NetworkReviseInput,
): Promise<Imported<PackedNetwork>> {
  checkRevisionSource(input);
  if (input.files) return importedNetwork(caller, { ...input, files: input.files });
  const base = await loadVersion(caller.db, { networkVersionId: baseId });
  const edited = problemTask(caller, 'editProblem', base, { network: input.edits });
  const { network } = await placingFaults(edited, ({ path }) => ['edits', ...path.slice(1)]);
  return { value: network, warnings: [] };
}

export async function reviseNetwork(caller: Caller, input: Api.NetworkReviseInput): Promise<Imported<string>> {
  const network = await editable(caller, 'Network', input.networkId);
  const { id: parentId } = await expectedLatest(caller, 'Network', network, input.expectedVersion);
  const [note, { value: content, warnings }] = await allChecked(
    () => checkedNote(caller, input),
    () => revised(caller, parentId, input),
  );
  return { value: await append(caller, 'networkRevise', network, { ...note, content, parentId }), warnings };
}

export async function restoreNetwork(caller: Caller, input: Api.NetworkRestoreInput): Promise<string> {
  const { id: parentId, networkId } = await editable(caller, 'NetworkVersion', input.networkVersionId);
  const network = await related(caller, 'Network', networkId);
  const [note] = await allChecked(
    () => checkedNote(caller, input),
    () => expectedLatest(caller, 'Network', network, input.expectedVersion),
  );
  const content = await loadPackedNetwork(caller.db, parentId);
  return append(caller, 'networkRestore', network, { ...note, content, parentId });
}

export async function forkNetwork(caller: Caller, input: Api.NetworkForkInput): Promise<string> {
  const { id: parentId, networkId } = await readable(caller, 'NetworkVersion', input.networkVersionId);
  const original = await related(caller, 'Network', networkId);
  const [project, name, note] = await checkedCopy(caller, input, original);
  const content = await loadPackedNetwork(caller.db, parentId);
  return start(caller, 'networkFork', project, name, { ...note, content, parentId });
}
