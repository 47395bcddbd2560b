// Takes files out of a ZIP archive, within a bound on what they unpack to.
import { unzipSync, type Unzipped } from 'fflate';
import { crc32 } from 'node:zlib';

type Choice = (entry: { name: string }) => boolean;

/** What the chosen files declare. None is ever inflated beyond that. */
export function unpackedSize(archive: Uint8Array, isChosen: Choice): number {
  let total = 0;
  unzipSync(archive, {
    filter: (entry) => {
      if (isChosen(entry)) total += Math.max(entry.originalSize, entry.size);
      return false;
    },
  });
  return total;
}

/** The unpacker neither checks nor gives a file's CRC, but the archive's directory must hold it. */
export function areIntact(archive: Uint8Array, files: Unzipped): boolean {
  const bytes = Buffer.from(archive.buffer, archive.byteOffset, archive.length);
  const checksum = Buffer.alloc(4);
  return Object.values(files).every((content) => {
    checksum.writeUInt32LE(crc32(content));
    return bytes.lastIndexOf(checksum) >= 0;
  });
}
