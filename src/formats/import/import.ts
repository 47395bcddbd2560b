import { inpUnits } from '../../core/hydraulics/epanet/inp.js';
import { InputError } from '../../core/network/fault.js';
import type { CatalogueEntry, Problem } from '../../core/network/problem.js';
import type { Units } from '../../core/network/units.js';
import { definedFields, emptyDraft, finishDraft, type Draft } from '../problem-file/draft.js';
import { problemToFile } from '../problem-file/problem-file.js';
import type { ImportOptions, ImportResult, InputFile } from '../shared/import-options.js';
import { ImportError, Notes, refusal } from '../shared/notes.js';
import { unitLabels } from '../shared/units.js';
import type { KnownTable } from '../tables/headings.js';
import { checkSize, readTables, unitsInHeadings, unnamedUnits } from '../tables/read-tables.js';
import { applyOptions, importOptionFaults } from './apply-options.js';
import { readInputs } from './inputs.js';

const QUANTITIES = ['flow', 'length', 'diameter'] as const;
const METRIC: Units = { flow: 'LPS', length: 'M', diameter: 'MM' };
const CUSTOMARY: Units = { flow: 'GPM', length: 'FT', diameter: 'IN' };

/**
 * Reads files into one problem: at most one whole network (a problem file, an EPANET model or a JalTantra sheet), and
 * any tables and GeoJSON layers, which add to it or stand alone. Throws an `ImportError` that carries every fault.
 */
export async function importProblem(files: InputFile[], options: ImportOptions = {}): Promise<ImportResult> {
  const notes = new Notes();
  try {
    return { problem: await readProblem(files, notes, checked(options)), warnings: notes.warnings };
  } catch (error) {
    throw error instanceof InputError ? new ImportError(error.faults, notes.warnings) : error;
  }
}

async function readProblem(files: InputFile[], notes: Notes, options: ImportOptions): Promise<Problem> {
  const { network, tables, layers } = await readInputs(files, notes, options);
  const all = [...tables, ...layers.flatMap((layer) => layer.tables)];
  checkSize(all);
  const reading = { draft: network ?? startDraft(all, notes, options), notes, options };
  if (network) {
    const added = [...tables, ...layers.flatMap((layer) => (layer.settings ? [] : layer.tables))];
    warnOfAssumedUnits(unnamedUnits(added), network.problem.units, notes, options);
  }
  readTables(tables, reading);
  if (layers.length > 0) (await import('../geojson/read.js')).readLayers(layers, reading);
  applyOptions(reading.draft, options, notes);
  return finishDraft(reading.draft, notes, { mayBeUnfinished: network !== undefined });
}

/** Reads a price list alone. Its entries come back in `units`, not in SI. */
export async function importCatalogue(
  file: InputFile,
  units: Units,
  given: Pick<ImportOptions, 'encoding' | 'decimalSeparator' | 'headLoss'> = {},
): Promise<{ catalogue: CatalogueEntry[]; warnings: ImportResult['warnings'] }> {
  const options = checked(given);
  const notes = new Notes();
  const tables = (await readInputs([file], notes, options)).tables.filter((table) => table.kind === 'prices');
  if (tables.length === 0)
    throw refusal('MISSING', { file: file.name }, 'No table has the headings Diameter and Cost.');
  const draft = emptyDraft(units);
  // The checks take a whole problem, and the least of those is one source.
  draft.problem.sources.push({ id: 'source', head: 0 });
  readTables(tables, { draft, notes, options });
  applyOptions(draft, options, notes);
  return { catalogue: problemToFile(finishDraft(draft, notes)).catalogue ?? [], warnings: notes.warnings };
}

function checked(options: ImportOptions): ImportOptions {
  const faults = importOptionFaults(options);
  if (faults.length > 0) throw new InputError(faults);
  return { ...options, units: definedFields(options.units ?? {}) };
}

/** For tables and layers that stand alone. */
function startDraft(all: KnownTable[], notes: Notes, options: ImportOptions): Draft {
  if (!all.some((table) => table.kind === 'nodes' && table.rows.length > 0)) {
    notes.fault('MISSING', {}, 'None of the files has nodes. Give a network, or a table or layer of nodes, with them.');
    notes.throwFaults();
  }
  const named = { ...unitsInHeadings(all), ...options.units };
  const isCustomary = named.length ? named.length === 'FT' : inpUnits(named.flow ?? METRIC.flow).length !== 1;
  const units = { ...(isCustomary ? CUSTOMARY : METRIC), ...named };
  const unnamed = QUANTITIES.filter((quantity) => !named[quantity]);
  warnOfAssumedUnits(unnamed, units, notes, options);
  return emptyDraft(units);
}

function warnOfAssumedUnits(unnamed: (keyof Units)[], units: Units, notes: Notes, options: ImportOptions): void {
  const assumed = QUANTITIES.filter((quantity) => unnamed.includes(quantity) && !options.units?.[quantity]);
  if (assumed.length === 0) return;
  const taken = assumed
    .map((quantity) => `${quantity} in ${unitLabels(units)[quantity].replace(/^in$/, 'inches')}`)
    .join(', ');
  notes.warn('MISSING', {}, `Where no unit is named, these were assumed: ${taken}.`);
}
