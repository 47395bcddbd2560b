// Edits are made to the problem's file, in its own units, so that the result passes the same checks as an upload.
import { InputError, type Fault } from '../../core/network/fault.js';
import type { Problem } from '../../core/network/problem.js';
import { gapsOf } from '../../core/network/validation/structure.js';
import { problemFromFile, problemToFile, type ProblemFile } from '../../formats/problem-file/problem-file.js';
import type { NetworkEditsInput, ScenarioEditsInput } from '../generated/types.js';
import { withoutNulls } from '../shared/input.js';
import { LIST_NAMES, pack, unpack, type Elements, type ListName, type PackedProblem } from '../shared/packing.js';
import type { PriceListRow } from '../shared/rows.js';
import { pricesFor } from './from-input.js';
import { editedList, type Draft, type Item } from './list-edits.js';
import { editedOperation, removalBehind, withPatternsFollowed } from './operation-edits.js';
import { MAX_DEMAND_FACTOR, variedProblem } from './variation.js';

function drafted(base: ProblemFile, edits: ScenarioEditsInput, priceList?: PriceListRow): Draft {
  const { network, currency, linings, limits, servicePressure, fire, energy, breakRates, shutOffs } = edits;
  const file = { ...base, headLoss: withoutNulls(network?.headLoss) ?? base.headLoss };
  const draft: Draft = {
    file: { ...file, ...(priceList && pricesFor(file, priceList)) },
    faults: [],
    origins: new Map(),
  };
  const replaced = {
    currency,
    servicePressure,
    fire,
    energy,
    breakRates,
    linings,
    shutOffs,
    storage: edits.storage,
    pressureZones: edits.pressureZones,
    limits: limits && { ...base.limits, ...limits },
  };
  for (const [name, value] of Object.entries(replaced)) {
    if (value === null) delete draft.file[name];
    else if (value !== undefined) draft.file[name] = withoutNulls(value);
  }
  if (network?.map) draft.file.map = withoutNulls(network.map);
  for (const list of LIST_NAMES) {
    if (network?.[list]) draft.file[list] = editedList(draft, draft.file[list], network[list], ['network', list]);
  }
  for (const list of ['catalogue', 'loadings'] as const) {
    if (edits[list]) draft.file[list] = editedList(draft, draft.file[list], edits[list], [list]);
  }
  if (network?.operation) draft.file.operation = editedOperation(draft, base.operation, network.operation);
  return draft;
}

/** Moves a fault from its place in the file to the edit that caused it, or as near as is known. */
function atEdit({ file, origins }: Draft, fault: Fault): Fault {
  const isOperation = fault.path[0] === 'operation';
  const [part, index, ...field] = fault.path.slice(isOperation ? 1 : 0);
  const list = (isOperation ? (file.operation as Draft['file'] | undefined) : file)?.[part];
  if (part === 'breakRates' || part === 'linings' || !Array.isArray(list)) {
    return isOperation || part === 'headLoss' || part === 'map'
      ? { ...fault, path: ['network', ...fault.path] }
      : fault;
  }
  const origin = origins.get(list[Number(index)]);
  return { ...fault, path: origin ? [...origin, ...field] : [] };
}

/** Throws the faults of the edits together with those of their result. */
function finished(draft: Draft, edits: NetworkEditsInput, mayBeUnfinished: boolean): Problem {
  try {
    const problem = problemFromFile(draft.file, { mayBeUnfinished });
    if (draft.faults.length === 0) return problem;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    for (const fault of error.faults) {
      const path = removalBehind(draft.file, edits, fault);
      draft.faults.push(
        path
          ? { ...fault, path, message: `${fault.message} It is removed here, so remove or change what names it too.` }
          : atEdit(draft, fault),
      );
    }
  }
  throw new InputError(draft.faults);
}

/** Converting there and back can move a last digit, and then versions would share nothing. */
function keepUntouched({ file, origins }: Draft, before: Elements, after: Record<ListName, { id: string }[]>): void {
  for (const list of LIST_NAMES) {
    const originals = new Map(before[list].map((element) => [element.id, element]));
    const drafts = file[list] as Item[];
    after[list] = after[list].map((element, index) =>
      origins.has(drafts[index]) ? element : (originals.get(element.id) ?? element),
    );
  }
}

export async function editProblem(
  base: PackedProblem,
  edits: ScenarioEditsInput,
  priceList?: PriceListRow,
): Promise<PackedProblem> {
  const before = await unpack(base);
  const draft = drafted(problemToFile(before), edits, priceList);
  const demandFactor = edits.network?.scaleDemands;
  if (demandFactor != null && !(demandFactor > 0 && demandFactor <= MAX_DEMAND_FACTOR)) {
    const message = `scaleDemands must be above 0 and at most ${MAX_DEMAND_FACTOR}.`;
    draft.faults.push({ code: 'INVALID_VALUE', message, path: ['network', 'scaleDemands'] });
  }
  // A network may be finished step by step, but no edit takes a finished one apart.
  const after = finished(draft, edits.network ?? {}, gapsOf(before).length > 0);
  // Under another formula the same number is another roughness.
  if (after.headLoss.formula === before.headLoss.formula) keepUntouched(draft, before, after);
  return pack(variedProblem(withPatternsFollowed(before, after, edits.network ?? {}), { demandFactor }));
}
