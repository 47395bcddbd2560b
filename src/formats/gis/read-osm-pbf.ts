// Reads OpenStreetMap's binary format. The numbers are those of the fields in fileformat.proto and osmformat.proto.
import { inflateSync } from 'node:zlib';
import { PbfReader } from 'pbf';
import type { InputFile } from '../shared/import-options.js';
import { refusal, type Notes } from '../shared/notes.js';
import { bufferOf, type GisLayer, type Room } from './layer.js';
import { OsmData, type Tags } from './osm.js';

const KNOWN_FEATURES = ['OsmSchema-V0.6', 'DenseNodes'];
const WAY_MEMBER = 1;
const NANODEGREES = 1e9;
const REWRITE = 'Write it again with: osmium cat FILE -o OUT.osm.pbf';

interface Block {
  strings: string[];
  granularity: number;
  /** Of longitude and latitude. */
  offsets: number[];
}

/** A field that its reader leaves alone is skipped. */
function readFields(bytes: Uint8Array, readers: Record<number, ((pbf: PbfReader) => unknown) | undefined>): void {
  const pbf = new PbfReader(bytes);
  pbf.readFields((field) => void readers[field]?.(pbf), undefined);
  if (pbf.pos > bytes.length) throw new RangeError();
}

/** A list's stated length is checked, as the library would read on to it. */
function packed(pbf: PbfReader, isSigned: boolean): number[] {
  const inner = new PbfReader(pbf.readBytes());
  const values: number[] = [];
  while (inner.pos < inner.length) values.push(isSigned ? inner.readSVarint() : inner.readVarint());
  return values;
}

/** Of a list that holds each number as its step from the last. */
function summed(pbf: PbfReader): number[] {
  let sum = 0;
  return packed(pbf, true).map((step) => (sum += step));
}

export function readOsmPbf({ name: file, content }: InputFile, room: Room, notes: Notes): GisLayer {
  const [bytes, data] = [bufferOf(content), new OsmData(file)];
  let at = 0;
  const next = (length: number): Buffer => {
    if (at + length > bytes.length) throw new RangeError();
    return bytes.subarray(at, (at += length));
  };
  while (at < bytes.length) {
    let [type, size] = ['', 0];
    readFields(next(next(4).readUInt32BE()), {
      1: (pbf) => (type = pbf.readString()),
      3: (pbf) => (size = pbf.readVarint()),
    });
    let block: Uint8Array | undefined;
    readFields(next(size), {
      1: (pbf) => (block = pbf.readBytes()),
      3: (pbf) => (block = room.inflated(inflateSync, pbf.readBytes(), file)),
    });
    if (!block) throw refusal('UNSUPPORTED', { file }, `This OpenStreetMap file is not packed with zlib. ${REWRITE}`);
    if (type === 'OSMData') readBlock(block, data);
    if (type === 'OSMHeader') readFields(block, { 4: (pbf) => checkFeature(pbf.readString(), file) });
  }
  return data.layer(notes);
}

function checkFeature(feature: string, file: string): void {
  if (KNOWN_FEATURES.includes(feature)) return;
  const needed = JSON.stringify(feature.slice(0, 50));
  throw refusal(
    'UNSUPPORTED',
    { file },
    `This OpenStreetMap file needs ${needed}, which is not read. Give a plain extract.`,
  );
}

function readBlock(bytes: Uint8Array, data: OsmData): void {
  const block: Block = { strings: [], granularity: 100, offsets: [0, 0] };
  const groups: Uint8Array[] = [];
  readFields(bytes, {
    1: (table) => readFields(table.readBytes(), { 1: (pbf) => block.strings.push(pbf.readString()) }),
    2: (pbf) => groups.push(pbf.readBytes()),
    17: (pbf) => (block.granularity = pbf.readVarint()),
    19: (pbf) => (block.offsets[1] = pbf.readVarint(true)),
    20: (pbf) => (block.offsets[0] = pbf.readVarint(true)),
  });
  for (const group of groups) {
    readFields(group, {
      1: (pbf) => readNode(pbf.readBytes(), block, data),
      2: (pbf) => readDenseNodes(pbf.readBytes(), block, data),
      3: (pbf) => readWayOrRelation(pbf.readBytes(), block, data, true),
      4: (pbf) => readWayOrRelation(pbf.readBytes(), block, data, false),
    });
  }
}

const degrees = ({ offsets, granularity }: Block, axis: number, value: number): number =>
  (offsets[axis] + granularity * value) / NANODEGREES;

/** Reads the element's other fields with `readers`. */
function tagsOf(bytes: Uint8Array, { strings }: Block, readers: Parameters<typeof readFields>[1]): Tags {
  let [keys, values]: number[][] = [[], []];
  readFields(bytes, { ...readers, 2: (pbf) => (keys = packed(pbf, false)), 3: (pbf) => (values = packed(pbf, false)) });
  return Object.fromEntries(keys.map((key, at) => [strings[key], strings[values[at]]]));
}

function readNode(bytes: Uint8Array, block: Block, data: OsmData): void {
  let [id, latitude, longitude] = [0, 0, 0];
  const tags = tagsOf(bytes, block, {
    1: (pbf) => (id = pbf.readSVarint()),
    8: (pbf) => (latitude = pbf.readSVarint()),
    9: (pbf) => (longitude = pbf.readSVarint()),
  });
  data.addNode(id, degrees(block, 0, longitude), degrees(block, 1, latitude), tags);
}

function readDenseNodes(bytes: Uint8Array, block: Block, data: OsmData): void {
  let [ids, latitudes, longitudes, words]: number[][] = [[], [], [], []];
  readFields(bytes, {
    1: (pbf) => (ids = summed(pbf)),
    8: (pbf) => (latitudes = summed(pbf)),
    9: (pbf) => (longitudes = summed(pbf)),
    10: (pbf) => (words = packed(pbf, false)),
  });
  // Keys and values in turn, with a 0 after each node's.
  let word = 0;
  ids.forEach((id, node) => {
    let tags: Tags | undefined;
    for (; words[word]; word += 2) (tags ??= {})[block.strings[words[word]]] = block.strings[words[word + 1]];
    word++;
    data.addNode(id, degrees(block, 0, longitudes[node]), degrees(block, 1, latitudes[node]), tags);
  });
}

function readWayOrRelation(bytes: Uint8Array, block: Block, data: OsmData, isWay: boolean): void {
  let id = 0;
  let [eighth, ninth, tenth]: number[][] = [[], [], []];
  const tags = tagsOf(bytes, block, {
    1: (pbf) => (id = pbf.readVarint(true)),
    8: (pbf) => (eighth = isWay ? summed(pbf) : packed(pbf, false)),
    9: (pbf) => (ninth = summed(pbf)),
    10: (pbf) => (tenth = isWay ? summed(pbf) : packed(pbf, false)),
  });
  if (isWay) {
    // A way may carry the latitudes and longitudes of its nodes.
    const placed = ninth.map((latitude, at) => [degrees(block, 0, tenth[at]), degrees(block, 1, latitude)]);
    return data.addWay({ id, tags, stops: placed.length > 0 ? placed : eighth, members: [] });
  }
  const members = ninth.flatMap((way, at) =>
    tenth[at] === WAY_MEMBER ? { id: way, role: block.strings[eighth[at]], stops: [] } : [],
  );
  data.addRelation({ id, tags, stops: [], members });
}
