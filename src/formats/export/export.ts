import type { Design } from '../../core/network/design.js';
import { InputError } from '../../core/network/fault.js';
import { BASE_LOADING_ID } from '../../core/network/loadings.js';
import type { Problem } from '../../core/network/problem.js';
import { PRESSURE_UNITS } from '../../core/network/units.js';
import { listed, quoted } from '../../core/network/validation/place.js';
import type { FireFlowAnalysis } from '../../core/reliability/fire-flows/fire-flow-analysis.js';
import type { LoadingChoice } from '../epanet/write.js';
import { problemToFile } from '../problem-file/problem-file.js';
import { noteLostRun, withoutRun } from '../problem-file/without-run.js';
import { fireFlowsInWords, fireFlowsToFile, fireFlowTable } from '../results/fire-flows.js';
import { nextPhase } from '../results/next-phase.js';
import { bindingLimitsTable } from '../results/explanation.js';
import { periodTables } from '../results/period-sheets.js';
import { sealedDesign } from '../results/seal.js';
import * as sheets from '../results/sheets.js';
import { tankSchedule } from '../results/tanks.js';
import { reducerSchedule, zoneTable } from '../results/zones.js';
import type { ComparedDesign } from '../shared/design-origin.js';
import { Notes, refusal } from '../shared/notes.js';
import { encodeText, jsonText } from '../shared/text.js';
import { withPressureUnit } from '../shared/units.js';
import { withCredits } from '../tables/credits.js';
import { edgeSheet, noteWhatTablesLack, problemSheets, termsSheet, workbookSheets } from '../tables/problem-sheets.js';
import { withRows, type Sheet } from '../tables/table.js';
import {
  COMPARISON_FORMATS,
  EXPORT_FORMATS,
  FIRE_FLOW_FORMATS,
  PROBLEM_FORMATS,
  type ComparisonFormat,
  type ExportFormat,
  type ExportOptions,
  type FireFlowFormat,
  type OutputFile,
  type ProblemFormat,
} from './export-formats.js';

type Writers<Format extends string> = Record<Format, () => string | Promise<string | Uint8Array>>;

/** For a name, and as many for a title. File systems allow 255 in all. */
const STEM_BYTES = 100;

// A writer loads only for a file that needs it, which keeps the command line quick to start.
const csv = async (sheet: Sheet): Promise<string> => (await import('../tables/csv.js')).csvText(sheet);
const workbook = async (tables: Sheet[]): Promise<Uint8Array> =>
  (await import('../tables/workbook.js')).workbookBytes(tables);

const gisWriters = (
  ...what: [problem: Problem, design: Design | undefined, loadingId: string, notes: Notes]
): Writers<'GEOJSON' | 'GEOPACKAGE' | 'KML'> => ({
  GEOJSON: async () => (await import('../geojson/write.js')).geoJsonText(...what),
  GEOPACKAGE: async () => (await import('../gis/write-geopackage.js')).geoPackageBytes(...what),
  KML: async () => (await import('../gis/write-kml.js')).kmlText(...what),
});

export async function exportDesign(
  untitled: Problem,
  design: Design,
  format: ExportFormat,
  options: ExportOptions = {},
): Promise<OutputFile> {
  const { title } = options;
  const problem = title ? { ...untitled, name: [untitled.name, title].filter(Boolean).join(' – ') } : untitled;
  const [notes, loading] = [new Notes(), loadingChoice(problem, options)];
  const shown = shownProblem(problem, options);
  const pipes = (): Sheet => sheets.pipeSchedule(problem, design);
  const junctions = (): Sheet => sheets.designedJunctions(shown, design);
  const quantities = (): Sheet => sheets.quantitiesTable(problem, design);
  const tables = (): Sheet[] => [
    sheets.summaryTable(shown, design),
    pipes(),
    junctions(),
    quantities(),
    ...withRows([
      tankSchedule(shown, design),
      zoneTable(shown, design),
      reducerSchedule(shown, design),
      sheets.valveSchedule(problem, design),
      sheets.sourceTable(problem, design.states),
      sheets.pumpTable(problem, design),
      bindingLimitsTable(shown, design),
    ]),
    ...periodTables(shown, design.period),
  ];
  const drawn = { ...options, loadingId: loading.id };
  const writers: Writers<ExportFormat> = {
    INP: async () => (await import('../epanet/write.js')).designInp(problem, design, loading, notes),
    XLSX: () => workbook(tables().map((sheet, at) => (at === 0 ? withCredits(sheet, problem) : sheet))),
    PIPES_CSV: () => csv(withCredits(pipes(), problem)),
    JUNCTIONS_CSV: () => csv(withCredits(junctions(), problem)),
    QUANTITIES_CSV: () => csv(withCredits(quantities(), problem)),
    ...gisWriters(problem, design, loading.id, notes),
    SVG: async () => (await import('../map/svg.js')).svgText(shown, design, drawn),
    DXF: async () => (await import('../map/dxf.js')).dxfText(shown, design, drawn, notes),
    PDF: async () =>
      (await import('../report/design-report.js')).designReport(
        { ...shown, name: untitled.name },
        design,
        tables(),
        options,
        notes,
      ),
    PROBLEM_JSON: () => jsonText(problemToFile(nextPhase(problem, design))),
    DESIGN_JSON: () => jsonText(sealedDesign(untitled, design)),
  };
  return written(untitled, format, EXPORT_FORMATS, writers, notes, title);
}

/** How the other design differs from the base, in the base's units. */
export async function exportComparison(
  base: ComparedDesign,
  other: ComparedDesign,
  format: ComparisonFormat = 'PDF',
  options: Pick<ExportOptions, 'pressureUnit' | 'backdrop'> = {},
): Promise<OutputFile> {
  const [notes, shown] = [new Notes(), { ...base, problem: shownProblem(base.problem, options) }];
  const writers: Writers<ComparisonFormat> = {
    PDF: async () => (await import('../report/comparison-report.js')).comparisonReport(shown, other, options, notes),
  };
  return written(other.problem, format, COMPARISON_FORMATS, writers, notes, 'comparison');
}

export async function exportProblem(
  problem: Problem,
  format: ProblemFormat,
  options: ExportOptions = {},
): Promise<OutputFile> {
  const [notes, loading] = [new Notes(), loadingChoice(problem, options)];
  if (format === 'XLSX' || format === 'LINKS_CSV') noteWhatTablesLack(problem, notes);
  if (format === 'XLSX' || format === 'NODES_CSV') noteLostRun(problem, notes);
  const drawn = { ...options, loadingId: loading.id };
  const writers: Writers<ProblemFormat> = {
    JSON: () => jsonText(problemToFile(problem)),
    INP: async () => (await import('../epanet/write.js')).problemInp(problem, loading, notes),
    XLSX: () => workbook(workbookSheets(problemSheets(withoutRun(problem)))),
    NODES_CSV: () => csv(problemSheets(problem).nodes),
    LINKS_CSV: () => csv(withCredits(edgeSheet(problemSheets(withoutRun(problem))), problem)),
    PRICES_CSV: () => csv(problemSheets(problem).prices),
    SETTINGS_CSV: () => csv(termsSheet(problemSheets(problem))),
    ...gisWriters(problem, undefined, loading.id, notes),
    SVG: async () => (await import('../map/svg.js')).svgText(problem, undefined, drawn),
    DXF: async () => (await import('../map/dxf.js')).dxfText(problem, undefined, drawn, notes),
  };
  return written(problem, format, PROBLEM_FORMATS, writers, notes);
}

export async function exportFireFlows(
  problem: Problem,
  analysis: FireFlowAnalysis,
  format: FireFlowFormat,
  options: Pick<ExportOptions, 'pressureUnit'> = {},
): Promise<OutputFile> {
  const [notes, shown] = [new Notes(), shownProblem(problem, options)];
  const hydrants = (): Sheet => withCredits(fireFlowTable(shown, analysis.hydrants), problem);
  const scope = { name: 'Scope', rows: ['Scope', ...fireFlowsInWords(shown.units, analysis)].map((line) => [line]) };
  const writers: Writers<FireFlowFormat> = {
    CSV: () => csv(hydrants()),
    XLSX: () => workbook([hydrants(), scope]),
    GEOJSON: async () => (await import('../geojson/write-hydrants.js')).hydrantsGeoJson(problem, analysis, notes),
    JSON: () => jsonText(fireFlowsToFile(problem, analysis)),
  };
  return written({ ...problem, name: `Fire flows ${problem.name ?? ''}` }, format, FIRE_FLOW_FORMATS, writers, notes);
}

/** The id given, which the problem must have, or else that of its first loading. */
export function chosenLoading({ loadings }: Problem, id: string | undefined): string {
  const ids = loadings.length > 0 ? loadings.map((loading) => loading.id) : [BASE_LOADING_ID];
  if (id === undefined || ids.includes(id)) return id ?? ids[0];
  const message = `There is no loading ${quoted(id)}. The problem has ${listed(ids)}.`;
  throw new InputError([{ code: 'UNKNOWN_ID', message, path: ['options', 'loadingId'] }]);
}

function shownProblem(problem: Problem, { pressureUnit }: ExportOptions): Problem {
  if (pressureUnit === undefined || Object.hasOwn(PRESSURE_UNITS, pressureUnit))
    return withPressureUnit(problem, pressureUnit);
  throw refusal('INVALID_VALUE', {}, `The unit of pressure must be one of ${Object.keys(PRESSURE_UNITS).join(', ')}.`);
}

function loadingChoice(problem: Problem, { loadingId }: ExportOptions): LoadingChoice {
  return { id: chosenLoading(problem, loadingId), isExplicit: loadingId !== undefined };
}

/** Letters and digits are safe on any file system. Latin ones lose their accents, and other scripts stay whole. */
function wordsOf(name: string): string[] {
  const plain = name
    .normalize('NFKD')
    .replace(/(?<=[a-z])\p{M}+/giu, '')
    .normalize('NFC')
    .toLowerCase();
  let bytes = 0;
  const kept = Array.from(plain).filter((character) => (bytes += encodeText(character).length) <= STEM_BYTES);
  return kept.join('').match(/[\p{L}\p{M}\p{N}]+/gu) ?? [];
}

async function written<Format extends string>(
  { name = '' }: Problem,
  format: Format,
  formats: Record<Format, { suffix: string; mediaType: string }>,
  writers: Writers<Format>,
  notes: Notes,
  title = '',
): Promise<OutputFile> {
  if (!Object.hasOwn(formats, format)) {
    throw refusal('INVALID_VALUE', {}, `The format must be one of ${Object.keys(formats).join(', ')}.`);
  }
  const content = await writers[format]();
  const stem = [...wordsOf(name), ...wordsOf(title)].join('-');
  return {
    name: (stem || 'network') + formats[format].suffix,
    mediaType: formats[format].mediaType,
    content: typeof content === 'string' ? encodeText(content) : content,
    warnings: notes.warnings,
  };
}
