// Reads a GeoTIFF of heights.
import { BaseDecoder, fromArrayBuffer, type GeoTIFFImage, type Pool } from 'geotiff';
import { unlessDamaged } from '../gis/layer.js';
import type { InputFile } from '../shared/import-options.js';
import { MAX_UNPACKED_BYTES, megabytes } from '../shared/limits.js';
import { refusal } from '../shared/notes.js';
import { referenceOf, type GeoKeys } from './geo-keys.js';
import { UNPACKERS } from './tiff-blocks.js';
import type { Tile, Window } from './tile.js';

/** Of the blocks that one window touches, which the library unpacks all at once. */
const MOST_BLOCK_BYTES = 2 * MAX_UNPACKED_BYTES;
const DIFFERENCES = 2;
const PALETTE = 3;
const PIXEL_IS_POINT = 2;
const REWRITE = 'Write it again with: gdal_translate -co COMPRESS=DEFLATE -co TILED=YES FILE OUT.tif';

type Numbers =
  'ModelTiepoint' | 'ModelPixelScale' | 'ModelTransformation' | `${'Strip' | 'Tile'}${'Offsets' | 'ByteCounts'}`;
type Directory = Partial<
  Record<Numbers, number[]> & Record<'Compression' | 'Predictor' | 'PhotometricInterpretation', number>
>;

export async function geoTiffTile({ name: file, content }: InputFile): Promise<Tile> {
  const guarded = <T>(read: () => Promise<T>): Promise<T> => unlessDamaged(file, 'GeoTIFF', read);
  return guarded(async () => {
    const image = await (await fromArrayBuffer(new Uint8Array(content).buffer)).getImage();
    const directory = image.fileDirectory as Directory;
    if (image.getSamplesPerPixel() > 2 || directory.PhotometricInterpretation === PALETTE) {
      throw refusal('UNSUPPORTED', { file }, 'This TIFF is a picture in colours. Terrain has one band, of heights.');
    }
    const keys = (image.geoKeys ?? {}) as GeoKeys;
    const placing = placingOf(directory, keys, file);
    const decoder = decoderOf(image, directory, content.length, file);
    const band = (image.getGDALMetadata(0) ?? {}) as Record<string, string | undefined>;
    const [scale, offset] = [Number(band.SCALE ?? 1), Number(band.OFFSET ?? 0)];
    const noData = Math.fround(image.getGDALNoData() ?? NaN);
    return {
      file,
      columns: image.getWidth(),
      rows: image.getHeight(),
      ...placing,
      ...(await referenceOf(keys, band.UNITTYPE)),
      read: (window) =>
        guarded(async () => {
          const bytes = blocksIn(image, window) * blockBytesOf(image);
          if (bytes > MOST_BLOCK_BYTES) {
            throw refusal(
              'TOO_LARGE',
              { file },
              `The blocks of this GeoTIFF under the map unpack to ${megabytes(bytes)}. ${REWRITE}`,
            );
          }
          const [values] = await image.readRasters({ window, samples: [0], pool: decoder });
          return new Float32Array(values as Float32Array).map((value) =>
            value === noData ? NaN : value * scale + offset,
          );
        }),
    };
  });
}

function placingOf(directory: Directory, keys: GeoKeys, file: string): Pick<Tile, 'origin' | 'across' | 'down'> {
  const { ModelTiepoint: tie, ModelPixelScale: size, ModelTransformation: matrix } = directory;
  const [corner, across, down] =
    tie && size
      ? [
          [tie[3] - tie[0] * size[0], tie[4] + tie[1] * size[1]],
          [size[0], 0],
          [0, -size[1]],
        ]
      : [3, 0, 1].map((column) => [matrix?.[column] ?? NaN, matrix?.[4 + column] ?? NaN]);
  if (!(across[0] * down[1] - across[1] * down[0])) {
    throw refusal(
      'MISSING',
      { file },
      `This TIFF does not say where it lies, and a world file is not read. ${REWRITE}`,
    );
  }
  const toCentre = keys.GTRasterTypeGeoKey === PIXEL_IS_POINT ? 0 : 0.5;
  return { origin: corner.map((value, axis) => value + toCentre * (across[axis] + down[axis])), across, down };
}

const blockBytesOf = (image: GeoTIFFImage): number =>
  image.getTileWidth() * image.getTileHeight() * image.getBytesPerPixel();

function blocksIn(image: GeoTIFFImage, [left, top, right, bottom]: Window): number {
  const [width, height] = [image.getTileWidth(), image.getTileHeight()];
  return (
    (Math.ceil(right / width) - Math.floor(left / width)) * (Math.ceil(bottom / height) - Math.floor(top / height))
  );
}

/** Also checks that the file has all its blocks. */
function decoderOf(image: GeoTIFFImage, directory: Directory, fileBytes: number, file: string): Pool {
  const { Compression: compression = 1, Predictor: predictor = 1, TileOffsets, TileByteCounts } = directory;
  const { StripOffsets: offsets = TileOffsets, StripByteCounts: sizes = TileByteCounts } = directory;
  const [blockBytes, unpack] = [blockBytesOf(image), UNPACKERS[compression]];
  if (!unpack) {
    throw refusal(
      'UNSUPPORTED',
      { file },
      `This GeoTIFF has a compression that is not read, such as ZSTD or LERC. ${REWRITE}`,
    );
  }
  const blocks = blocksIn(image, [0, 0, image.getWidth(), image.getHeight()]);
  if (!offsets || !sizes || !(blocks <= offsets.length)) throw new RangeError();
  if (!offsets.every((offset, block) => offset + sizes[block] <= fileBytes)) throw new RangeError();
  const sampleBytes = image.getSampleByteSize(0);
  // The library adds up differences in the machine's order of bytes, and then reads them in the file's.
  const isSwapped = !image.littleEndian && predictor > 1 && sampleBytes > 1;
  if (isSwapped && (predictor !== DIFFERENCES || sampleBytes > 4)) {
    throw refusal('UNSUPPORTED', { file }, `This GeoTIFF is big-endian with a predictor that is not read. ${REWRITE}`);
  }
  const swapped = (block: ArrayBuffer): ArrayBuffer => {
    if (isSwapped) Buffer.from(block)[sampleBytes === 2 ? 'swap16' : 'swap32']();
    return block;
  };
  // The base class undoes the predictor.
  const decoder = Object.assign(new BaseDecoder(), {
    decodeBlock: (block: ArrayBuffer) => swapped(new Uint8Array(unpack(new Uint8Array(block), blockBytes)).buffer),
  });
  // A sparse file leaves out blocks that have no data. All bits set are NaN, or a mark that `voids.ts` knows.
  const decode = async (_: unknown, block: ArrayBuffer): Promise<unknown> =>
    block.byteLength === 0
      ? new Uint8Array(blockBytes).fill(0xff).buffer
      : swapped((await decoder.decode(directory, block)) as ArrayBuffer);
  return { decode } as Pool;
}
