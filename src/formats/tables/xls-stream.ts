// Takes the workbook out of an XLS file's container ([MS-CFB]). The reader can too, but never ends on one that has a loop.

const HEADER = { sectorShift: 30, directory: 48, miniTable: 60, moreTableSectors: 68, tableSectors: 76, end: 512 };
const ENTRY = { nameLength: 64, left: 68, right: 72, child: 76, start: 116, size: 120, end: 128 };
const MINI_SECTOR = 64;
/** Shorter streams lie in mini sectors, within the root's own stream. */
const SHORTEST_OWN_STREAM = 4096;

const numbersIn = (bytes: Buffer): number[] =>
  Array.from({ length: bytes.length >> 2 }, (_, at) => bytes.readInt32LE(4 * at));

/** The sectors from `start` on, up to a negative number. */
function chain(start: number, next: (sector: number) => number | undefined): number[] {
  const sectors = new Set<number>();
  for (let at: number | undefined = start; at === undefined || at >= 0; at = next(at)) {
    if (at === undefined || sectors.has(at)) throw new Error('it is damaged');
    sectors.add(at);
  }
  return [...sectors];
}

export function workbookStream(file: Buffer): Buffer {
  const shift = file.readUInt16LE(HEADER.sectorShift);
  if (shift !== 9 && shift !== 12) throw new Error('it is damaged');
  const size = 2 ** shift;
  const sector = (at: number): Buffer => file.subarray((at + 1) * size, (at + 2) * size);
  const more = chain(file.readInt32LE(HEADER.moreTableSectors), (at) => numbersIn(sector(at)).at(-1));
  const lists = [file.subarray(HEADER.tableSectors, HEADER.end), ...more.map((at) => sector(at).subarray(0, -4))];
  const tableSectors = [...new Set(lists.flatMap(numbersIn))].filter((at) => at >= 0);
  const table = numbersIn(Buffer.concat(tableSectors.map(sector)));
  const stream = (start: number): Buffer => Buffer.concat(chain(start, (at) => table.at(at)).map(sector));

  const directory = stream(file.readInt32LE(HEADER.directory));
  const field = (entry: number, offset: number): number => directory.readInt32LE(entry * ENTRY.end + offset);
  // The root's own entries, and not those of the objects that are embedded in it.
  const entries = new Set([field(0, ENTRY.child)]);
  const named = new Map<string, number>();
  for (const entry of entries) {
    if (entry < 0) continue;
    const start = entry * ENTRY.end;
    const length = Math.min(directory.readUInt16LE(start + ENTRY.nameLength), ENTRY.nameLength);
    named.set(directory.toString('utf16le', start, start + length - 2).toLowerCase(), entry);
    entries.add(field(entry, ENTRY.left)).add(field(entry, ENTRY.right));
  }
  if (named.has('encryptedpackage')) throw new Error('it has a password');
  const book = named.get('workbook') ?? named.get('book');
  if (book === undefined) throw new Error('it is some other kind of document');

  const [start, length] = [field(book, ENTRY.start), field(book, ENTRY.size)];
  const fromMiniSectors = (): Buffer => {
    const [all, miniTable] = [stream(field(0, ENTRY.start)), numbersIn(stream(file.readInt32LE(HEADER.miniTable)))];
    const sectors = chain(start, (at) => miniTable.at(at));
    return Buffer.concat(sectors.map((at) => all.subarray(at * MINI_SECTOR, (at + 1) * MINI_SECTOR)));
  };
  const content = length < SHORTEST_OWN_STREAM ? fromMiniSectors() : stream(start);
  // The reader tells a format by its first bytes, which must be those of a workbook's first record.
  if (content.length < length || content[0] !== 0x09 || content[1] > 0x08) throw new Error('it is damaged');
  return content.subarray(0, length);
}
