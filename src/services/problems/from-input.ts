// Turns files and typed input into a checked problem.
import { InputError, type Fault, type FaultCode } from '../../core/network/fault.js';
import type { CatalogueEntry, HeadLossFormula, Problem } from '../../core/network/problem.js';
import type { Units } from '../../core/network/units.js';
import { contradictionsOf } from '../../core/network/validation/structure.js';
import { quoted } from '../../core/network/validation/place.js';
import { importCatalogue, importProblem, previewTables } from '../../formats/import/import.js';
import { problemFromFile, problemToFile, type ProblemFile } from '../../formats/problem-file/problem-file.js';
import type { InputFile } from '../../formats/shared/import-options.js';
import { boundedFaults } from '../../formats/shared/limits.js';
import { ImportError } from '../../formats/shared/notes.js';
import { encodeText } from '../../formats/shared/text.js';
import { unitConverter } from '../../formats/shared/units.js';
import type * as Api from '../generated/types.js';
import { packBackdrop } from '../shared/backdrop-parts.js';
import type { ImportWarning } from '../shared/errors.js';
import { withoutNulls } from '../shared/input.js';
import {
  NO_TERMS,
  pack,
  unpack,
  type PackedNetwork,
  type PackedProblem,
  type Part,
  type Terms,
} from '../shared/packing.js';
import type { PriceListRow } from '../shared/rows.js';
import { convertPart } from './convert-part.js';

/** Terms from another network, with the formula that their roughness values are for. */
interface KeptTerms {
  terms: Terms;
  formula: HeadLossFormula;
}

export interface Imported<T> {
  value: T;
  warnings: ImportWarning[];
}

export interface Additions {
  /** Replaces the files' catalogue and currency. */
  priceList?: PriceListRow;
  /** Fills in the terms that the files lack. */
  kept?: KeptTerms;
  /** What the files are added to. */
  base?: PackedProblem;
}

function inputError(code: FaultCode, message: string, path: Fault['path']): InputError {
  return new InputError([{ code, message, path }]);
}

function decoded({ name, contentBase64 }: Api.FileInput, path: Fault['path']): InputFile {
  // Node skips whatever is not base64, which would silently damage the file.
  if (/[^\w+/\s=-]|=\s*[^=\s]/.test(contentBase64)) {
    throw inputError('UNREADABLE', `The content of ${quoted(name)} is not base64.`, [...path, 'contentBase64']);
  }
  return { name, content: Buffer.from(contentBase64, 'base64') };
}

function checkFormula(of: string, theirs: HeadLossFormula, ours: HeadLossFormula, path: Fault['path']): void {
  if (theirs === ours) return;
  throw inputError('INVALID_VALUE', `${of} has roughness values for ${theirs}, but the network uses ${ours}.`, path);
}

function checked(problem: Problem): Problem {
  const faults = contradictionsOf(problem);
  if (faults.length > 0) throw new InputError(boundedFaults(faults));
  return problem;
}

function withKept(problem: Problem, { terms, formula }: KeptTerms): Problem {
  const isLacking = (part: unknown): boolean => part === undefined || (Array.isArray(part) && part.length === 0);
  const filled = Object.entries(terms).filter(([name]) => isLacking(problem[name as keyof Terms]));
  if (isLacking(problem.catalogue) && !isLacking(terms.catalogue)) {
    checkFormula("The scenario's catalogue", formula, problem.headLoss.formula, []);
  }
  if (isLacking(problem.linings) && !isLacking(terms.linings)) {
    checkFormula("The scenario's list of linings", formula, problem.headLoss.formula, []);
  }
  const limits = problem.limits ? { ...terms.limits, ...withoutNulls(problem.limits) } : terms.limits;
  return checked({ ...problem, ...Object.fromEntries(filled), limits });
}

/** A price list's sizes and currency, as the file would state them. */
export function pricesFor(
  file: Pick<ProblemFile, 'units' | 'headLoss'>,
  priceList: PriceListRow,
): Pick<ProblemFile, 'catalogue' | 'currency'> {
  const formula = file.headLoss?.formula ?? 'HAZEN_WILLIAMS';
  checkFormula('The price list', priceList.formula, formula, ['priceListId']);
  const { fromSi } = unitConverter(file.units, formula);
  const catalogue = convertPart('catalogue', priceList.entries, fromSi);
  return { catalogue, currency: priceList.currency ?? undefined };
}

export async function readProblem(
  files: Api.FileInput[],
  options: Api.ImportOptionsInput,
  { priceList, kept, base }: Additions,
): Promise<Imported<PackedProblem>> {
  const inputs = files.map((file, index) => decoded(file, ['files', index]));
  if (base)
    inputs.unshift({ name: 'The scenario', content: encodeText(JSON.stringify(problemToFile(await unpack(base)))) });
  const { problem: read, warnings, backdrop } = await importProblem(inputs, withoutNulls(options));
  // A model states no service pressure, so the default of its import gives way to what the scenario has.
  const isDefault = options.servicePressure == null && inputs.some(({ name }) => /\.inp$/i.test(name));
  if (isDefault && kept?.terms.servicePressure) delete read.servicePressure;
  let problem = kept ? withKept(read, kept) : read;
  if (priceList) {
    checkFormula('The price list', priceList.formula, problem.headLoss.formula, ['priceListId']);
    problem = checked({ ...problem, catalogue: priceList.entries, currency: priceList.currency ?? undefined });
  }
  const value = pack(problem);
  if (backdrop) value.network.parts.push(...packBackdrop(backdrop));
  return { value, warnings };
}

/** A map that gives no problem yet is still shown, so that a source can be placed on it. */
export async function previewProblem(
  ...upload: Parameters<typeof readProblem>
): Promise<Imported<PackedProblem> | { faults: Fault[]; warnings: ImportWarning[]; parts: Part[] }> {
  try {
    return await readProblem(...upload);
  } catch (error) {
    if (!(error instanceof ImportError && error.backdrop)) throw error;
    return { faults: error.faults, warnings: error.warnings, parts: packBackdrop(error.backdrop) };
  }
}

/** What is wrong with the files is for `readProblem` to say. */
export async function readTables(files: Api.FileInput[], options: Api.ImportOptionsInput): Promise<Api.ImportTable[]> {
  const inputs = files.map(({ name, contentBase64 }) => ({ name, content: Buffer.from(contentBase64, 'base64') }));
  const tables = await previewTables(inputs, withoutNulls(options));
  return tables.map((table) => ({
    ...table,
    kind: table.kind?.replace(/[A-Z]/g, '_$&').toUpperCase() as Api.ImportTable['kind'],
  }));
}

export async function buildProblem(
  network: Api.NetworkInput | PackedNetwork,
  terms: Pick<Api.ScenarioCreateInput, keyof Terms>,
  priceList?: PriceListRow,
): Promise<PackedProblem> {
  const file = 'parts' in network ? problemToFile(await unpack({ network, terms: NO_TERMS })) : withoutNulls(network);
  const whole = { ...file, ...withoutNulls(terms), ...(priceList && pricesFor(file, priceList)) };
  return pack(problemFromFile(whole, { mayBeUnfinished: 'parts' in network }));
}

/** Throws unless a scenario's terms hold for another network. */
export async function checkFit(network: PackedNetwork, kept: KeptTerms): Promise<void> {
  withKept(await unpack({ network, terms: NO_TERMS }), kept);
}

/** In SI. The entries are checked as those of a problem file are, and the least of problems has one source. */
export async function readCatalogue(
  units: Units,
  formula: HeadLossFormula,
  source: Api.FileInput | Api.CatalogueEntryInput[],
  options: Pick<Api.PriceListCreateInput, 'columns' | 'currency'>,
): Promise<Imported<CatalogueEntry[]> & { currency?: string }> {
  const headLoss = { formula };
  const { catalogue, currency, warnings } = Array.isArray(source)
    ? { catalogue: source, currency: undefined, warnings: [] }
    : await importCatalogue(decoded(source, []), units, withoutNulls({ headLoss, ...options }));
  const network = { sources: [{ id: 'source', head: 0 }], junctions: [], links: [] };
  return { value: problemFromFile({ units, headLoss, catalogue, ...network }).catalogue, currency, warnings };
}
