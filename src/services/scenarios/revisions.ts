// The ways to add a version to a scenario.
import type * as Api from '../generated/types.js';
import { chosenPriceList } from '../price-lists/price-lists.js';
import { isSame } from '../../formats/comparison/field-changes.js';
import type { Imported } from '../problems/from-input.js';
import { checkRevisionSource, importFiles } from '../problems/imports.js';
import { loadPackedNetwork, loadPackedProblem, problemTask } from '../problems/problem-store.js';
import { editable, readable, related } from '../shared/access.js';
import type { Caller } from '../shared/caller.js';
import { allChecked, placingFaults } from '../shared/errors.js';
import type { PackedNetwork, PackedProblem } from '../shared/packing.js';
import { checkedNote, expectedLatest } from '../shared/versions.js';
import { appendVersion, copyOf } from './scenario-store.js';

async function revised(
  caller: Caller,
  base: PackedProblem,
  input: Api.ScenarioReviseInput,
): Promise<Imported<PackedProblem>> {
  checkRevisionSource(input);
  const { edits, files } = input;
  const kept = { terms: base.terms, formula: base.network.headLoss.formula };
  if (files) return importFiles(caller, { ...input, files }, input.addToLatest ? { base } : { kept });
  const priceList = await chosenPriceList(caller, edits?.priceListId, ['edits', 'priceListId']);
  const edited = problemTask(caller, 'editProblem', base, edits ?? {}, priceList);
  return { value: await placingFaults(edited, ({ path }) => ['edits', ...path]), warnings: [] };
}

export function isSameNetwork(a: PackedNetwork, b: PackedNetwork): boolean {
  const outline = ({ parts, ...head }: PackedNetwork): object => ({ ...head, hashes: parts.map(({ hash }) => hash) });
  return isSame(outline(a), outline(b));
}

export async function reviseScenario(caller: Caller, input: Api.ScenarioReviseInput): Promise<Imported<string>> {
  const scenario = await editable(caller, 'Scenario', input.scenarioId);
  const { id: parentId, networkVersionId } = await expectedLatest(caller, 'Scenario', scenario, input.expectedVersion);
  const base = await loadPackedProblem(caller.db, parentId);
  const [note, { value, warnings }] = await allChecked(
    () => checkedNote(caller, input),
    () => revised(caller, base, input),
  );
  const network = isSameNetwork(base.network, value.network)
    ? { storedId: networkVersionId }
    : { content: value.network, parentId: networkVersionId };
  const next = { note, network, terms: value.terms, parentId };
  return { value: await appendVersion(caller, 'scenarioRevise', scenario, next), warnings };
}

export async function setScenarioNetwork(caller: Caller, input: Api.ScenarioNetworkSetInput): Promise<string> {
  const scenario = await editable(caller, 'Scenario', input.scenarioId);
  const [base, target, note] = await allChecked(
    () => expectedLatest(caller, 'Scenario', scenario, input.expectedVersion),
    () => readable(caller, 'NetworkVersion', input.networkVersionId),
    () => checkedNote(caller, input),
  );
  const { terms, id: parentId } = base;
  const { formula } = (await related(caller, 'NetworkVersion', base.networkVersionId)).headLoss;
  const fit = problemTask(caller, 'checkFit', await loadPackedNetwork(caller.db, target.id), { terms, formula });
  await placingFaults(fit, () => ['networkVersionId']);
  const next = { note, network: { storedId: target.id }, terms, parentId };
  return appendVersion(caller, 'scenarioNetworkSet', scenario, next);
}

export async function restoreScenario(caller: Caller, input: Api.ScenarioRestoreInput): Promise<string> {
  const version = await editable(caller, 'ScenarioVersion', input.scenarioVersionId);
  const scenario = await related(caller, 'Scenario', version.scenarioId);
  const [note] = await allChecked(
    () => checkedNote(caller, input),
    () => expectedLatest(caller, 'Scenario', scenario, input.expectedVersion),
  );
  return appendVersion(caller, 'scenarioRestore', scenario, copyOf(version, note));
}
