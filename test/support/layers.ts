// GeoJSON layers in few words.

/** Positions are written as in well-known text: `0 0, 5 0`. */
export const path = (text) => text.split(',').map((position) => position.trim().split(' ').map(Number));
export const feature = (type, coordinates, properties = {}) => ({
  type: 'Feature',
  geometry: { type, coordinates },
  properties,
});
export const point = (at, properties) => feature('Point', path(at)[0], properties);
export const line = (text, properties = {}) => feature('LineString', path(text), properties);
export const layer = (features, more = {}) => JSON.stringify({ type: 'FeatureCollection', features, ...more });
export const files = (features, more = {}) => ({ 'a.geojson': layer(features, more) });
export const inSystem = (name) => ({ crs: { type: 'name', properties: { name } } });
export const house = (id, at) => point(at, { id, elevation: 7, demand: 1 });
