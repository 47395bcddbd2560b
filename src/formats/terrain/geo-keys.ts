// The coordinate system and the unit of height that a GeoTIFF's keys state.
import type { CoordinateSystem } from '../../core/network/map-reference.js';
import { WGS_84 } from '../crs/projection.js';
import { definitionOf } from '../crs/register.js';
import { crsOf } from '../geojson/crs.js';
import type { Tile } from './tile.js';

export type GeoKeys = Record<string, unknown>;

const USER_DEFINED = 32767;
const GEOGRAPHIC_MODEL = 2;
/** By EPSG code: metres, feet and US survey feet. */
const UNITS: Record<number, number | undefined> = { 9001: 1, 9002: 0.3048, 9003: 1200 / 3937 };
/** PROJ's names, by GeoTIFF's code for the method. */
const METHODS: Record<number, string | undefined> = {
  1: 'tmerc',
  7: 'merc',
  8: 'lcc',
  9: 'lcc',
  10: 'laea',
  11: 'aea',
  16: 'sterea',
  18: 'cass',
};
/** The keys that may hold each of PROJ's parameters. */
const PARAMETERS = {
  lat_0: ['NatOriginLat', 'FalseOriginLat', 'CenterLat'],
  lon_0: ['NatOriginLong', 'FalseOriginLong', 'CenterLong'],
  lat_1: ['StdParallel1', 'NatOriginLat'],
  lat_2: ['StdParallel2'],
  k_0: ['ScaleAtNatOrigin'],
  x_0: ['FalseEasting', 'FalseOriginEasting'],
  y_0: ['FalseNorthing', 'FalseOriginNorthing'],
};

const codeIn = (value: unknown): number | undefined =>
  typeof value === 'number' && value > 0 && value !== USER_DEFINED ? value : undefined;

/** `bandUnit` is GDAL's word for the unit of the heights. */
export async function referenceOf(
  keys: GeoKeys,
  bandUnit = '',
): Promise<Pick<Tile, 'crs' | 'heightUnit' | 'isInFeet'>> {
  const crs = await systemOf(keys);
  const vertical = codeIn(keys.VerticalCSTypeGeoKey);
  const ofBand = /^m(et(re|er)s?)?$/i.test(bandUnit)
    ? 1
    : /f(oo|ee)?t/i.test(bandUnit)
      ? crsOf(bandUnit)?.unit?.metres
      : undefined;
  return {
    crs,
    heightUnit: ofBand ?? UNITS[Number(keys.VerticalUnitsGeoKey)] ?? crsOf(vertical)?.unit?.metres,
    isInFeet: crsOf(crs?.epsg ?? crs?.wkt)?.unit?.name.endsWith('feet'),
  };
}

async function systemOf(keys: GeoKeys): Promise<CoordinateSystem | undefined> {
  const geographic = codeIn(keys.GeographicTypeGeoKey);
  // Datums too new for the register are all within a metre or two of WGS 84.
  if (keys.GTModelTypeGeoKey === GEOGRAPHIC_MODEL) {
    return geographic !== WGS_84.epsg && (await definitionOf(geographic)) ? { epsg: geographic } : WGS_84;
  }
  const epsg = codeIn(keys.ProjectedCSTypeGeoKey);
  if (epsg) return { epsg };
  const cited = /ESRI PE String = ([^]*\])/.exec(String(keys.PCSCitationGeoKey))?.[1];
  if (cited) return crsOf(cited)?.system;
  const projection = projectionIn(keys);
  if (!projection) return undefined;
  const [major, flattening] = [keys.GeogSemiMajorAxisGeoKey, keys.GeogInvFlatteningGeoKey].map(Number);
  const ellipsoid = major && flattening ? `+a=${major} +rf=${flattening}` : '+datum=WGS84';
  const datum = (await definitionOf(geographic))?.replace('+proj=longlat', '') ?? ellipsoid;
  return { wkt: `${projection} +to_meter=${UNITS[Number(keys.ProjLinearUnitsGeoKey)] ?? 1} ${datum}` };
}

function projectionIn(keys: GeoKeys): string | undefined {
  const [, south, zone] = /^16([01])([0-5]\d|60)$/.exec(String(keys.ProjectionGeoKey)) ?? [];
  if (zone) return `+proj=utm +zone=${Number(zone)}${south === '1' ? ' +south' : ''}`;
  const method = METHODS[Number(keys.ProjCoordTransGeoKey)];
  const unit = UNITS[Number(keys.ProjLinearUnitsGeoKey)] ?? 1;
  const parameters = Object.entries(PARAMETERS).flatMap(([name, holders]) => {
    const value = holders.map((holder) => keys[`Proj${holder}GeoKey`]).find((given) => typeof given === 'number');
    // PROJ has the false origin in metres, whatever the unit.
    return value === undefined ? [] : `+${name}=${value * (/^[xy]/.test(name) ? unit : 1)}`;
  });
  return method && `+proj=${method} ${parameters.join(' ')}`;
}
