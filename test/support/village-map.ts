// The made-up village of examples/, as the files and options of an import.
import { readFileSync } from 'node:fs';

export const VILLAGE_PATHS = ['streets.geojson', 'houses.geojson', 'terrain.tif'].map(
  (name) => `examples/village-${name}`,
);

export const villageFiles = () =>
  VILLAGE_PATHS.map((path) => ({ name: path.split('/')[1], contentBase64: readFileSync(path, 'base64') }));

export const villageFeatures = (layer: 'streets' | 'houses') =>
  JSON.parse(readFileSync(`examples/village-${layer}.geojson`, 'utf8')).features;

export const VILLAGE_OPTIONS = {
  sources: [{ x: 500_985, y: 8_000_885, height: 5 }],
  starterPrices: 'PE100',
  limits: { minPressure: 20 },
};
