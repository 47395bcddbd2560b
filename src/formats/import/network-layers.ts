// Brings layers of pipes and nodes into one coordinate system, and gives them the terrain's heights where they have none.
import type { CoordinateSystem } from '../../core/network/map-reference.js';
import { isSameSystem, projectionOf, same, transformBetween, WGS_84, type Transform } from '../crs/projection.js';
import { crsOf, type Crs } from '../geojson/crs.js';
import { positionsOf, type Position, type Shapes } from '../geojson/shapes.js';
import type { TerrainFile } from '../gis/map-files.js';
import { counted, refusal } from '../shared/notes.js';
import { fitsDegrees, metresADegree } from '../streets/frame.js';
import type { Reading } from '../tables/reading.js';
import { groundOf, openTiles, type Box } from '../terrain/terrain.js';
import type { Tile } from '../terrain/tile.js';

type Opening = Pick<Reading, 'notes' | 'options'>;

const positionsIn = ({ points, lines, devices }: Shapes): Position[] => positionsOf([...points, ...lines, ...devices]);

/** The metres in a third coordinate. */
const heightUnitOf = (crs?: Crs): number => (crs?.heightUnit ?? crs?.unit)?.metres ?? 1;

/**
 * Into the system of the network that they add to, or else of the first layer of lines that names one. What cannot be
 * reprojected is left for the reader to report.
 */
export async function alignLayers(
  all: Shapes[],
  terrain: TerrainFile[],
  opening: Opening,
  ofNetwork?: CoordinateSystem,
): Promise<void> {
  const { notes, options } = opening;
  const given = crsOf(ofNetwork?.wkt ?? ofNetwork?.epsg);
  const layers = all.filter((layer) => positionsIn(layer).length > 0);
  const systemOf = (layer: Shapes): Crs | undefined =>
    layer.crs ??
    (options.coordinates !== 'PROJECTED' && fitsDegrees(positionsIn(layer)) ? crsOf(WGS_84.epsg) : crsOf(options.crs));
  const named = layers.filter((layer) => systemOf(layer)?.system && !layer.crs?.stretches);
  const main = named.find(({ settings }) => settings) ?? named.find(({ lines }) => lines.length > 0) ?? named.at(0);
  const target = given ?? (main && systemOf(main));
  for (const layer of options.coordinates ? [] : layers) {
    const own = (layer.settings && given) ?? systemOf(layer);
    if (!own?.system || !target?.system || isSameSystem(own.system, target.system)) continue;
    const transform = await transformBetween(own.system, target.system);
    if (!transform) continue;
    for (const position of positionsIn(layer)) {
      [position[0], position[1]] = transform(position[0], position[1]);
      if (position[2]) position[2] *= heightUnitOf(own) / heightUnitOf(target);
    }
    layer.crs = target;
    notes.warn(
      'UNSUPPORTED',
      { file: layer.file },
      `Reprojected into the coordinate system of ${given ? 'the network' : main?.file}.`,
    );
  }
  if (terrain.length > 0) await drape(layers, target, terrain, opening);
}

async function drape(layers: Shapes[], crs: Crs | undefined, terrain: TerrainFile[], opening: Opening): Promise<void> {
  const { notes } = opening;
  const bare = layers.flatMap(positionsIn).filter(({ length }) => length === 2);
  if (bare.length === 0) return notes.unsupported('The terrain is not used, as no layer lacks heights.');
  const projection = await projectionOf(crs?.system);
  const [east, north] = projection?.isGeographic ? metresADegree(bare[0][1]) : [1, 1].map(() => crs?.unit?.metres ?? 1);
  const [xs, ys] = [east, north].map((scale, axis) =>
    Float64Array.from(bare, (position) => position[axis] * scale).sort(),
  );
  const box: Box = [xs[0], ys[0], xs[xs.length - 1], ys[ys.length - 1]];
  const toTile = async ({ file, crs: own }: Tile): Promise<Transform> => {
    const transform = own && crs?.system ? await transformBetween(crs.system, own) : same;
    if (!transform)
      throw refusal('UNSUPPORTED', { file }, "Its coordinate system or the layers' is not known. Save all in one.");
    return (x, y) => transform(x / east, y / north);
  };
  const ground = await groundOf(await openTiles(terrain), box, toTile, opening);
  let missed = 0;
  for (const position of bare) {
    const height = ground?.heightAt(position[0] * east, position[1] * north) ?? NaN;
    if (Number.isNaN(height)) missed++;
    else position[2] = Math.round((100 * height) / heightUnitOf(crs)) / 100;
  }
  if (ground)
    notes.warn(
      'MISSING',
      {},
      `Nodes without an elevation take it from terrain with cells of ${Number(ground.coarsest.toPrecision(3))} m.`,
    );
  if (missed > 0)
    notes.warn('MISSING', {}, `The terrain has no height at ${counted(missed, 'position')} of the layers.`);
}
