// The ways to start a scenario.
import type { Fault } from '../../core/network/fault.js';
import { loadResult } from '../designs/results.js';
import type * as Api from '../generated/types.js';
import { chosenPriceList } from '../price-lists/price-lists.js';
import type { Imported } from '../problems/from-input.js';
import { importedName, importFiles, previewFiles, type Preview } from '../problems/imports.js';
import { loadPackedNetwork, loadVersion, problemTask } from '../problems/problem-store.js';
import { editable, readable, related } from '../shared/access.js';
import type { Caller } from '../shared/caller.js';
import { allChecked, placingFaults, refusal, type Field } from '../shared/errors.js';
import { checkedName, checkOneOf } from '../shared/input.js';
import { checkedCopy, checkedNote } from '../shared/versions.js';
import { workerTasks } from '../shared/worker-threads.js';
import { copyOf, startScenario, type NewScenarioVersion } from './scenario-store.js';

const inThread = workerTasks<typeof import('./next-phase.js')>(new URL('./next-phase.js', import.meta.url));

async function typedProblem(
  caller: Caller,
  input: Api.ScenarioCreateInput,
): Promise<Pick<NewScenarioVersion, 'network' | 'terms'>> {
  const { currency, catalogue, linings, limits, loadings, fire, energy, breakRates, shutOffs, storage } = input;
  if (input.priceListId != null && (catalogue || currency)) {
    throw refusal('INVALID_VALUE', 'Give priceListId, or catalogue and currency, not both.', ['priceListId']);
  }
  const [, stored, priceList] = await allChecked(
    () => checkOneOf(input, 'network', 'networkVersionId'),
    () => (input.networkVersionId == null ? undefined : readable(caller, 'NetworkVersion', input.networkVersionId)),
    () => chosenPriceList(caller, input.priceListId),
  );
  // A network that was imported from a model gets what importing it as a scenario would have given.
  const servicePressure = input.servicePressure ?? (stored?.operation ? 'WHERE_DRAWN' : undefined);
  const given = {
    currency,
    catalogue,
    linings,
    limits,
    servicePressure,
    loadings,
    fire,
    energy,
    breakRates,
    shutOffs,
    storage,
    pressureZones: input.pressureZones,
  };
  const network = input.network ?? (await loadPackedNetwork(caller.db, stored?.id ?? ''));
  const fieldOf = ({ path }: Fault): Field => {
    if (path[0] in given || path[0] === 'priceListId') return path;
    return stored ? ['networkVersionId'] : ['network', ...path];
  };
  const built = await placingFaults(problemTask(caller, 'buildProblem', network, given, priceList), fieldOf);
  return { network: stored ? { storedId: stored.id } : { content: built.network }, terms: built.terms };
}

export async function createScenario(caller: Caller, input: Api.ScenarioCreateInput): Promise<string> {
  const project = await editable(caller, 'Project', input.projectId);
  const [name, note, problem] = await allChecked(
    () => checkedName(input.name),
    () => checkedNote(caller, input),
    () => typedProblem(caller, input),
  );
  return startScenario(caller, 'scenarioCreate', project, name, { note, ...problem });
}

export async function importScenario(caller: Caller, input: Api.ScenarioImportInput): Promise<Imported<string>> {
  const project = await editable(caller, 'Project', input.projectId);
  const [given, note, { value, warnings }] = await allChecked(
    () => (input.name == null ? undefined : checkedName(input.name)),
    () => checkedNote(caller, input),
    async () => importFiles(caller, input, { priceList: await chosenPriceList(caller, input.priceListId) }),
  );
  const name = given ?? importedName(value.network, input.files);
  const first = { note, network: { content: value.network }, terms: value.terms };
  return { value: await startScenario(caller, 'scenarioImport', project, name, first), warnings };
}

export async function forkScenario(caller: Caller, input: Api.ScenarioForkInput): Promise<string> {
  const version = await readable(caller, 'ScenarioVersion', input.scenarioVersionId);
  const original = await related(caller, 'Scenario', version.scenarioId);
  const [project, name, note] = await checkedCopy(caller, input, original);
  return startScenario(caller, 'scenarioFork', project, name, copyOf(version, note));
}

export async function createScenarioFromDesign(
  caller: Caller,
  input: Api.ScenarioCreateFromDesignInput,
): Promise<string> {
  const design = await readable(caller, 'Design', input.designId);
  const [project, name, note] = await checkedCopy(caller, input, design);
  const parent = await related(caller, 'ScenarioVersion', design.scenarioVersionId);
  const built = await placingFaults(inThread(caller, 'buildNextPhase', await loadResult(caller, design)), () => [
    'designId',
  ]);
  const network = { content: built.network, parentId: parent.networkVersionId };
  const first = { note, network, terms: built.terms, parentId: parent.id, builtDesignId: design.id };
  return startScenario(caller, 'scenarioCreateFromDesign', project, name, first);
}

export async function previewScenario(caller: Caller, input: Api.ImportPreviewInput): Promise<Preview> {
  const { addToVersionId: id, priceListId } = input;
  const version = id == null ? undefined : await readable(caller, 'ScenarioVersion', id, ['addToVersionId']);
  const base = version && (await loadVersion(caller.db, version));
  return previewFiles(caller, input, { base, priceList: await chosenPriceList(caller, priceListId) });
}
