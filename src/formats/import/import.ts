import { inpUnits } from '../../core/hydraulics/epanet/inp.js';
import { InputError } from '../../core/network/fault.js';
import type { CatalogueEntry, Problem } from '../../core/network/problem.js';
import type { Units } from '../../core/network/units.js';
import { listed } from '../../core/network/validation/place.js';
import type { Layer } from '../geojson/features.js';
import { definedFields, emptyDraft, finishDraft, type Draft } from '../problem-file/draft.js';
import { problemToFile } from '../problem-file/problem-file.js';
import type { ImportOptions, ImportResult, InputFile } from '../shared/import-options.js';
import { ImportError, Notes, refusal } from '../shared/notes.js';
import { unitLabels } from '../shared/units.js';
import type { KnownTable, SeenTable } from '../tables/headings.js';
import { previewOf, type TablePreview } from '../tables/preview.js';
import { withJoiningIds } from '../tables/settle-columns.js';
import { checkSize, readJunctionTerms, readTables, unitsInHeadings, unnamedUnits } from '../tables/read-tables.js';
import { applyOptions, importOptionFaults } from './apply-options.js';
import { checkHydrants } from './fire-options.js';
import { readInputs } from './inputs.js';
import { byCause } from './one-cause.js';
import { checkPlausibility } from './plausibility.js';

const QUANTITIES = ['flow', 'length', 'diameter'] as const;
const OF_MAPS = [
  'sources',
  'peoplePerBuilding',
  'litresPerPerson',
  'peakFactor',
  'skipOutbuildings',
  'maxServiceLength',
  'roadCostFactors',
] as const;
const MOST_PREVIEWS = 50;
const METRIC: Units = { flow: 'LPS', length: 'M', diameter: 'MM' };
const CUSTOMARY: Units = { flow: 'GPM', length: 'FT', diameter: 'IN' };

/**
 * Reads files into one problem: at most one whole network (a problem file, an EPANET model or a JalTantra sheet), and
 * any tables and layers, which add to it or stand alone; or a map with its terrain. Throws an `ImportError` that carries every fault.
 */
export async function importProblem(files: InputFile[], options: ImportOptions = {}): Promise<ImportResult> {
  return withWarnings(async (notes) => ({ problem: await readProblem(files, notes, checked(options)) }));
}

async function withWarnings<T>(read: (notes: Notes) => Promise<T>): Promise<T & Omit<ImportResult, 'problem'>> {
  const notes = new Notes();
  try {
    const result = await read(notes);
    return { ...result, warnings: byCause(notes.warnings), ...(notes.backdrop && { backdrop: notes.backdrop }) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new ImportError(byCause(error.faults), byCause(notes.warnings), notes.backdrop);
  }
}

async function readProblem(files: InputFile[], notes: Notes, options: ImportOptions): Promise<Problem> {
  const { network, tables, layers, map, terrain } = await readInputs(files, notes, options);
  const all = [...tables, ...layers.flatMap((layer) => layer.tables)];
  checkSize(all);
  if (!network && !map) checkHasNodes(all, notes);
  const reading = { draft: network ?? startDraft(all, map ?? layers, notes, options), notes, options };
  if (network) {
    const added = [...tables, ...layers.flatMap((layer) => (layer.settings ? [] : layer.tables))];
    warnOfAssumedUnits(unnamedUnits(added), network.problem.units, notes, options);
  }
  readTables(tables, reading);
  const surface = layers.length > 0 ? (await import('../geojson/read.js')).readLayers(layers, reading) : undefined;
  if (map) await (await import('../streets/read-map.js')).readMap(map, terrain, reading);
  else warnOfMapOptions(options, notes);
  if (options.crs !== undefined && !reading.draft.problem.map?.crs) {
    const given = await (await import('../streets/frame.js')).givenCrs(reading);
    reading.draft.problem.map = { ...reading.draft.problem.map, crs: given?.system };
  }
  readJunctionTerms(tables, reading);
  applyOptions(reading.draft, options, notes);
  const problem = finishDraft(reading.draft, notes, { mayBeUnfinished: network !== undefined });
  checkPlausibility(problem, reading.draft, notes, surface);
  checkHydrants(problem, notes);
  return problem;
}

/** Reads a price list alone. Its entries come back in `units`, not in SI. */
export async function importCatalogue(
  file: InputFile,
  units: Units,
  given: Pick<ImportOptions, 'encoding' | 'decimalSeparator' | 'headLoss' | 'columns' | 'currency'> = {},
): Promise<{ catalogue: CatalogueEntry[]; currency?: string; warnings: ImportResult['warnings'] }> {
  return withWarnings(async (notes) => readCatalogue(file, units, notes, checked(given)));
}

async function readCatalogue(
  file: InputFile,
  units: Units,
  notes: Notes,
  options: ImportOptions,
): Promise<{ catalogue: CatalogueEntry[]; currency?: string }> {
  const tables = (await readInputs([file], notes, options)).tables.filter((table) => table.kind === 'prices');
  if (tables.length === 0)
    throw refusal('MISSING', { file: file.name }, 'No table has the headings Diameter and Cost.');
  const draft = emptyDraft(units);
  // The checks take a whole problem, and the least of those is one source.
  draft.problem.sources.push({ id: 'source', head: 0 });
  readTables(tables, { draft, notes, options });
  applyOptions(draft, options, notes);
  const problem = finishDraft(draft, notes);
  checkPlausibility(problem, draft, notes);
  if (problem.linings) notes.unsupported('A price list holds only new pipe, so the prices of lining are left out.');
  const { catalogue = [], currency } = problemToFile(problem);
  return { catalogue, ...(currency && { currency }) };
}

/** The first rows of each table and layer, with what its columns are taken for. Faults are left to the import. */
export async function previewTables(files: InputFile[], options: ImportOptions = {}): Promise<TablePreview[]> {
  const seen: SeenTable[] = [];
  const tabular = files.filter(({ name }) => !/\.inp$/i.test(name));
  try {
    await readInputs(tabular, new Notes(), checked(options), seen);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  const known = withJoiningIds(
    seen.filter((table): table is KnownTable => table.kind !== undefined),
    new Notes(),
  );
  return seen
    .map((table): SeenTable => (table.kind && known.shift()) ?? table)
    .flatMap((table) => (table.kind === 'settings' || table.kind === 'tankPrices' ? [] : previewOf(table, table.kind)))
    .slice(0, MOST_PREVIEWS);
}

function checked(options: ImportOptions): ImportOptions {
  const faults = importOptionFaults(options);
  if (faults.length > 0) throw new InputError(faults);
  return { ...options, units: definedFields(options.units ?? {}) };
}

function checkHasNodes(all: KnownTable[], notes: Notes): void {
  if (!all.some((table) => table.kind === 'nodes' && table.rows.length > 0)) {
    notes.fault(
      'MISSING',
      {},
      'None of the files has nodes. Give a network, or a table or layer of nodes, with them. Streets may instead come with buildings and terrain.',
    );
    notes.throwFaults();
  }
}

function warnOfMapOptions(options: ImportOptions, notes: Notes): void {
  const given = OF_MAPS.filter((name) => (name === 'sources' ? options.sources?.length : options[name]));
  if (given.length === 0) return;
  const cause = 'The files hold a network, not a map of streets and buildings';
  notes[given.includes('sources') ? 'alert' : 'warn'](
    'UNSUPPORTED',
    {},
    `${cause}, so these have no effect: ${listed(given)}.`,
  );
}

/** For tables and layers that stand alone. */
function startDraft(all: KnownTable[], layers: Pick<Layer, 'crs'>[], notes: Notes, options: ImportOptions): Draft {
  const named = { ...unitsInHeadings(all), ...options.units };
  const isMappedInFeet = named.diameter !== 'MM' && layers.some(({ crs }) => crs?.unit?.name.endsWith('feet'));
  const { flow } = { ...(isMappedInFeet ? CUSTOMARY : METRIC), ...named };
  const isCustomary = named.length ? named.length === 'FT' : inpUnits(flow).length !== 1;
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
