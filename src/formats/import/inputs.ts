// Tells what each file is, by its content first and then by its name. Large libraries load only for files that need them.
import { InputError } from '../../core/network/fault.js';
import { quoted } from '../../core/network/validation/place.js';
import { layersOf, samplesOf, type Layer } from '../geojson/features.js';
import { isGeoJson, readShapes } from '../geojson/shapes.js';
import type { GisLayer } from '../gis/layer.js';
import { sortFiles, type TerrainFile } from '../gis/map-files.js';
import { isRecord } from '../problem-file/field-faults.js';
import type { Draft } from '../problem-file/draft.js';
import { problemFileFaults, withEveryPart, type ProblemFile } from '../problem-file/problem-file.js';
import type { ImportOptions, InputFile } from '../shared/import-options.js';
import { MAX_UPLOAD_BYTES, megabytes } from '../shared/limits.js';
import { located, refusal, type Notes } from '../shared/notes.js';
import { decodeText, parseJson, startsWithBytes } from '../shared/text.js';
import { sortedLayers, type MapLayer } from '../streets/map-layers.js';
import { propertyTable } from '../streets/places.js';
import { BUILDING_COLUMNS, SAY_WHAT_IT_MEANS } from '../tables/columns.js';
import { findTables, headingsIn } from '../tables/find-tables.js';
import { headingCount, isMeantBy, meaningsFor, type KnownTable, type SeenTable } from '../tables/headings.js';
import { isJalTantra, readJalTantra } from '../tables/jaltantra.js';
import type { Table } from '../tables/table.js';
import { asMap } from './map-or-network.js';
import { refuseByContent, refuseByName, refuseOtherJson } from './unread-formats.js';

const ZIP = [0x50, 0x4b, 0x03, 0x04];
const OLD_OFFICE = [0xd0, 0xcf, 0x11, 0xe0];
/** The properties of so many are offered in a preview. */
const SAMPLED_BUILDINGS = 1000;
const EXPECTED_HEADINGS =
  'Nodes need the headings ID and Elevation or Head; links need From and To; prices need Diameter and Cost.';

export interface Inputs {
  /** From the one file, if any, that holds a whole network. */
  network?: Draft;
  /** Whether that is a model whose state changes with time. */
  hasTime?: boolean;
  tables: KnownTable[];
  /** Of pipes and nodes. */
  layers: Layer[];
  /** Of streets and buildings, from which the network is to be made. */
  map?: MapLayer[];
  terrain: TerrainFile[];
}

type Input = Partial<Pick<Inputs, 'network' | 'hasTime' | 'tables'>> & { drawn?: GisLayer[] };

interface Opening {
  notes: Notes;
  options: ImportOptions;
  seen: SeenTable[];
}

/** `seen` gathers every table that is met, known or not, even if reading fails. */
export async function readInputs(
  files: InputFile[],
  notes: Notes,
  options: ImportOptions,
  seen: SeenTable[] = [],
): Promise<Inputs> {
  checkUploadSize(files.reduce((sum, file) => sum + file.content.length, 0));
  if (files.length === 0) throw refusal('MISSING', {}, 'No file was given.');
  const inputs: Inputs = { tables: [], layers: [], terrain: [] };
  let drawn: GisLayer[] = [];
  let isReadable = true;
  for (const { other, terrain, readLayers } of await sortFiles(files, notes, options.encoding)) {
    try {
      const input = other
        ? await readNamingFormat(other, { notes, options, seen })
        : fromLayers((await readLayers?.()) ?? []);
      const { network, hasTime, tables = [] } = input;
      if (network && inputs.network) {
        throw refusal(
          'UNSUPPORTED',
          { file: other?.name ?? input.drawn?.[0].file },
          'This is a second whole network. Import one at a time.',
        );
      }
      if (network) Object.assign(inputs, { network, hasTime });
      inputs.tables = inputs.tables.concat(tables);
      drawn = drawn.concat(input.drawn ?? []);
      if (terrain) inputs.terrain.push(terrain);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      for (const fault of error.faults) notes.faults.push(fault);
      isReadable = false;
    }
  }
  if (!isReadable) notes.throwFaults();
  await addLayers(drawn, inputs, { notes, options, seen });
  for (const meaning of options.columns ?? []) {
    const isIn = ({ origin: { file = '' }, headings }: SeenTable): boolean =>
      (meaning.file ?? file) === file && headings.some(({ text }) => isMeantBy(meaning, text));
    if (!seen.some(isIn))
      notes.alert('UNKNOWN_FIELD', { file: meaning.file }, `No column is headed ${quoted(meaning.heading)}.`);
  }
  if (options.timeHours && !inputs.hasTime) {
    notes.unsupported('The time has no effect, as none of the files is an EPANET model.');
  }
  return inputs;
}

async function addLayers(drawn: GisLayer[], inputs: Inputs, { notes, options, seen }: Opening): Promise<void> {
  const hasNodes = inputs.network ?? inputs.tables.some(({ kind }) => kind === 'nodes');
  const map = hasNodes ? undefined : asMap(drawn, inputs.terrain.length > 0, options, notes);
  if (map) {
    inputs.map = sortedLayers(map, notes);
    for (const { file, places } of inputs.map) {
      const table = propertyTable(file, places.slice(0, SAMPLED_BUILDINGS), options.columns);
      if (table.headings.length > 0) seen.push({ ...table, kind: 'nodes', columns: BUILDING_COLUMNS });
    }
    return;
  }
  const shapes = drawn.map(({ json, file }) => readShapes(json, file, notes));
  const system = inputs.network?.problem.map?.crs;
  if (shapes.length > 1 || inputs.terrain.length > 0 || (system && shapes.some(({ settings }) => !settings))) {
    await (await import('./network-layers.js')).alignLayers(shapes, inputs.terrain, { notes, options }, system);
  }
  inputs.layers = layersOf(shapes, notes, options.columns);
  seen.push(...inputs.layers.flatMap((layer) => samplesOf(layer, options.columns)));
}

export function checkUploadSize(bytes: number): void {
  if (bytes <= MAX_UPLOAD_BYTES) return;
  throw refusal('TOO_LARGE', {}, `The files hold ${megabytes(bytes)}; the limit is ${megabytes(MAX_UPLOAD_BYTES)}.`);
}

async function readNamingFormat(input: InputFile, opening: Opening): Promise<Input> {
  const { notes } = opening;
  refuseByContent(input);
  const warned = notes.warnings.length;
  try {
    return await readInput(input, opening);
  } catch (error) {
    if (!(error instanceof InputError) || error.faults[0].code !== 'UNREADABLE') throw error;
    // What was guessed of its encoding is beside the point if the file is of another format.
    const guesses = notes.warnings.splice(warned);
    refuseByName(input.name);
    for (const guess of guesses) notes.warnings.push(guess);
    throw error;
  }
}

async function readInput(input: InputFile, opening: Opening): Promise<Input> {
  const { name: file, content } = input;
  const { notes, options } = opening;
  const isXls = startsWithBytes(content, OLD_OFFICE);
  if (isXls || startsWithBytes(content, ZIP) || /\.(xlsx|ods)$/i.test(file)) {
    const { readWorkbook } = await import('../tables/read-workbook.js');
    return fromTables(await readWorkbook(input, isXls, notes), file, opening);
  }
  const text = decodeText(input, notes, options.encoding);
  if (/\.(geo)?json$/i.test(file) || /^\s*\{/.test(text)) return fromJson(parseJson(text, file), file, notes);
  if (/\.inp$/i.test(file) || /^[ \t]*\[(JUNCTIONS|PIPES)\]/im.test(text)) {
    return { network: await (await import('../epanet/read.js')).readEpanet(text, file, notes, options), hasTime: true };
  }
  const meanings = meaningsFor(file, options.columns);
  const { readCsv } = await import('../tables/csv.js');
  return fromTables([readCsv(text, file, (cells) => headingCount(cells, meanings))], file, opening);
}

async function fromJson(json: unknown, file: string, notes: Notes): Promise<Input> {
  if (isRecord(json) && Array.isArray(json.elements) && !('junctions' in json)) {
    const { readOsmJson } = await import('../gis/read-osm.js');
    return { drawn: [readOsmJson(json.elements, json.remark, file, notes)] };
  }
  refuseOtherJson(json, file);
  if (!isGeoJson(json)) return { network: draftOf(json, file) };
  return fromLayers([{ file, json }]);
}

/** An export of ours comes first, and holds the rest of its problem file. */
function fromLayers(drawn: GisLayer[]): Input {
  const { file = '', json } = drawn.at(0) ?? {};
  if (!isRecord(json?.pipewright)) return { drawn };
  const settings: Record<string, unknown> = { ...json.pipewright, sources: [], junctions: [], links: [] };
  delete settings.coordinates;
  return { drawn, network: draftOf(settings, file, { hasElements: false }) };
}

function draftOf(json: unknown, file: string, { hasElements } = { hasElements: true }): Draft {
  const faults = problemFileFaults(json);
  // Other files and the options may yet add what is not reached or not there.
  const final = faults.filter(
    ({ code, message }) => code !== 'UNREACHABLE' && code !== 'UNKNOWN_ID' && !message.endsWith('needs a source.'),
  );
  if (final.length > 0) throw new InputError((hasElements ? faults : final).map((fault) => located(fault, { file })));
  const problem = withEveryPart(json as ProblemFile);
  const origin = { file };
  const entries = [problem.junctions, problem.links, problem.pumps, problem.valves, problem.loadings].flat();
  return { problem, origins: new Map(entries.map((entry) => [entry, origin])) };
}

function fromTables(all: Table[], file: string, { notes, options, seen }: Opening): Input {
  const sheet = all.find(isJalTantra);
  const others = all.filter((table) => table !== sheet && table.rows.length > 0);
  const found = others.map((table) => findTables(table, notes, meaningsFor(file, options.columns)));
  for (const { known, unknown } of found) {
    seen.push(...[...known, ...unknown].sort((a, b) => Number(a.origin.line) - Number(b.origin.line)));
  }
  const tables = found.flatMap(({ known }) => known);
  const adviceOn = (table?: SeenTable): string =>
    table ? `${EXPECTED_HEADINGS} The headings here are ${headingsIn(table)}. ${SAY_WHAT_IT_MEANS}` : EXPECTED_HEADINGS;
  if (!sheet && tables.length === 0) {
    throw refusal(
      'UNREADABLE',
      { file },
      `No table was found. ${adviceOn(found.flatMap(({ unknown }) => unknown).at(0))}`,
    );
  }
  found.forEach(({ known, unknown }, at) => {
    if (known.length === 0)
      notes.warn('UNREADABLE', others[at].origin, `The sheet was not read. ${adviceOn(unknown.at(0))}`);
  });
  return { tables, network: sheet && readJalTantra(sheet, notes, options) };
}
