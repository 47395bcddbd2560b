// Unpacks a block of a TIFF into at most the size that it should have. The library's decoders have no such bound,
// and on damaged LZW it fills memory until the process ends.
import { inflateSync } from 'node:zlib';

type Unpack = (packed: Uint8Array, size: number) => Uint8Array;

const [CLEAR, END, FIRST_FREE, CODES] = [256, 257, 258, 4096];

const inflate: Unpack = (packed, size) => inflateSync(packed, { maxOutputLength: size });

/** By the number of their compression. */
export const UNPACKERS: Record<number, Unpack | undefined> = {
  1: (packed) => packed,
  5: unpackLzw,
  8: inflate,
  32773: unpackBits,
  32946: inflate,
};

function unpackLzw(packed: Uint8Array, size: number): Uint8Array {
  const bytes = new Uint8Array(size);
  // A code stands for a string that was written before, and the byte after it.
  const [starts, lengths] = [new Int32Array(CODES + 1), new Int32Array(CODES + 1)];
  let [written, next] = [0, FIRST_FREE];
  for (let bit = 0, width = 9; written < size && bit + width <= 8 * packed.length;) {
    const at = Math.floor(bit / 8);
    const code =
      (((packed[at] << 16) | (packed[at + 1] << 8) | packed[at + 2]) >> (24 - width - (bit % 8))) & ((1 << width) - 1);
    bit += width;
    if (code === END) break;
    if (code >= next) throw new RangeError();
    if (code === CLEAR) next = FIRST_FREE;
    else {
      const length = code < CLEAR ? 1 : lengths[code];
      for (let step = 0; step < length; step++)
        bytes[written + step] = code < CLEAR ? code : bytes[starts[code] + step];
      if (next < CODES) [starts[next], lengths[next++]] = [written, length + 1];
      written += length;
    }
    width = Math.min(12, 32 - Math.clz32(next));
  }
  return bytes.subarray(0, written);
}

function unpackBits(packed: Uint8Array, size: number): Uint8Array {
  const bytes = new Uint8Array(size);
  let written = 0;
  for (let at = 0; at < packed.length && written < size;) {
    const head = packed[at++];
    if (head < 128) bytes.set(packed.subarray(at, (at += head + 1)), (written += head + 1) - head - 1);
    if (head > 128) bytes.fill(packed[at++], written, (written += 257 - head));
  }
  return bytes.subarray(0, written);
}
