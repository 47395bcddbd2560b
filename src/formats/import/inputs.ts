// Tells what each file is, by its content first and then by its name. Large libraries load only for files that need them.
import { InputError } from '../../core/network/fault.js';
import { layersOf, type Layer } from '../geojson/features.js';
import { isGeoJson, readShapes, type Shapes } from '../geojson/shapes.js';
import type { Draft } from '../problem-file/draft.js';
import { problemFileFaults, withEveryPart, type ProblemFile } from '../problem-file/problem-file.js';
import type { ImportOptions, InputFile } from '../shared/import-options.js';
import { MAX_UPLOAD_BYTES, megabytes } from '../shared/limits.js';
import { located, refusal, type Notes } from '../shared/notes.js';
import { decodeText, parseJson, startsWithBytes } from '../shared/text.js';
import { findTables } from '../tables/find-tables.js';
import { headingCount, type KnownTable } from '../tables/headings.js';
import { isJalTantra, readJalTantra } from '../tables/jaltantra.js';
import type { Table } from '../tables/table.js';
import { refuseByContent, refuseByName, refuseOtherJson } from './unread-formats.js';

const ZIP = [0x50, 0x4b, 0x03, 0x04];
const OLD_OFFICE = [0xd0, 0xcf, 0x11, 0xe0];
const EXPECTED_HEADINGS =
  'Nodes need the headings ID and Elevation or Head; links need From and To; prices need Diameter and Cost.';

export interface Inputs {
  /** From the one file, if any, that holds a whole network. */
  network?: Draft;
  /** Whether that is a model whose state changes with time. */
  hasTime?: boolean;
  tables: KnownTable[];
  layers: Layer[];
}

type Input = Partial<Omit<Inputs, 'layers'>> & { shapes?: Shapes };

export async function readInputs(files: InputFile[], notes: Notes, options: ImportOptions): Promise<Inputs> {
  checkUploadSize(files.reduce((sum, file) => sum + file.content.length, 0));
  if (files.length === 0) throw refusal('MISSING', {}, 'No file was given.');
  const inputs: Inputs = { tables: [], layers: [] };
  const drawn: Shapes[] = [];
  let isReadable = true;
  for (const file of files) {
    try {
      const { network, hasTime, tables = [], shapes } = await readNamingFormat(file, notes, options);
      if (network && inputs.network) {
        throw refusal('UNSUPPORTED', { file: file.name }, 'This is a second whole network. Import one at a time.');
      }
      if (network) Object.assign(inputs, { network, hasTime });
      inputs.tables = inputs.tables.concat(tables);
      if (shapes) drawn.push(shapes);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      for (const fault of error.faults) notes.faults.push(fault);
      isReadable = false;
    }
  }
  if (!isReadable) notes.throwFaults();
  inputs.layers = layersOf(drawn, notes);
  if (options.timeHours && !inputs.hasTime) {
    notes.unsupported('The time has no effect, as none of the files is an EPANET model.');
  }
  return inputs;
}

export function checkUploadSize(bytes: number): void {
  if (bytes <= MAX_UPLOAD_BYTES) return;
  throw refusal('TOO_LARGE', {}, `The files hold ${megabytes(bytes)}; the limit is ${megabytes(MAX_UPLOAD_BYTES)}.`);
}

async function readNamingFormat(input: InputFile, notes: Notes, options: ImportOptions): Promise<Input> {
  refuseByContent(input);
  const warned = notes.warnings.length;
  try {
    return await readInput(input, notes, options);
  } catch (error) {
    if (!(error instanceof InputError) || error.faults[0].code !== 'UNREADABLE') throw error;
    // What was guessed of its encoding is beside the point if the file is of another format.
    const guesses = notes.warnings.splice(warned);
    refuseByName(input.name);
    for (const guess of guesses) notes.warnings.push(guess);
    throw error;
  }
}

async function readInput(input: InputFile, notes: Notes, options: ImportOptions): Promise<Input> {
  const { name: file, content } = input;
  if (startsWithBytes(content, OLD_OFFICE)) {
    throw refusal('UNSUPPORTED', { file }, 'This is an XLS workbook or has a password. Save it as plain XLSX or CSV.');
  }
  if (startsWithBytes(content, ZIP) || /\.xlsx$/i.test(file)) {
    return fromTables(await (await import('../tables/workbook.js')).readWorkbook(input, notes), file, notes, options);
  }
  const text = decodeText(input, notes, options.encoding);
  if (/\.(geo)?json$/i.test(file) || /^\s*\{/.test(text)) return fromJson(parseJson(text, file), file, notes);
  if (/\.inp$/i.test(file) || /^[ \t]*\[(JUNCTIONS|PIPES)\]/im.test(text)) {
    return { network: await (await import('../epanet/read.js')).readEpanet(text, file, notes, options), hasTime: true };
  }
  return fromTables([(await import('../tables/csv.js')).readCsv(text, file, headingCount)], file, notes, options);
}

function fromJson(json: unknown, file: string, notes: Notes): Input {
  refuseOtherJson(json, file);
  if (!isGeoJson(json)) return { network: draftOf(json, file) };
  const shapes = readShapes(json, file, notes);
  if (!shapes.settings) return { shapes };
  const settings: Record<string, unknown> = { ...shapes.settings, sources: [], junctions: [], links: [] };
  delete settings.coordinates;
  return { shapes, network: draftOf(settings, file, { hasElements: false }) };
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

function fromTables(all: Table[], file: string, notes: Notes, options: ImportOptions): Input {
  const sheet = all.find(isJalTantra);
  const others = all.filter((table) => table !== sheet && table.rows.length > 0);
  const known = others.map((table) => findTables(table, notes));
  const tables = known.flat();
  if (!sheet && tables.length === 0) throw refusal('UNREADABLE', { file }, `No table was found. ${EXPECTED_HEADINGS}`);
  for (const { origin } of others.filter((_, index) => known[index].length === 0)) {
    notes.warn('UNREADABLE', origin, `The sheet was not read. ${EXPECTED_HEADINGS}`);
  }
  return { tables, network: sheet && readJalTantra(sheet, notes, options) };
}
