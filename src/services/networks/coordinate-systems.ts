// What a map needs to know of a coordinate system, in a worker thread: the register of systems is slow to load.
import type { CoordinateSystem } from '../../core/network/map-reference.js';
import { projectionOf } from '../../formats/crs/projection.js';
import { crsOf } from '../../formats/geojson/crs.js';

export interface CrsFacts {
  isGeographic: boolean;
  metresPerUnit?: number;
  projection?: string;
}

export async function factsOf(crs: CoordinateSystem): Promise<CrsFacts> {
  const { isGeographic = false, definition } = (await projectionOf(crs)) ?? {};
  const metresPerUnit = isGeographic ? undefined : crsOf(crs.wkt ?? crs.epsg)?.unit?.metres;
  return { isGeographic, metresPerUnit, projection: definition };
}
