import type { ImportOptionsInput, LengthUnit, Point } from '../generated/graphql';
import type { Ground } from '../network/ground';
import { given, givenNumber } from '../ui/form-values';

export const ROAD_KINDS = {
  main: 'Main roads',
  street: 'Other streets',
  track: 'Tracks',
  path: 'Paths',
  bridge: 'Bridges and tunnels',
};

type Figure = 'peoplePerBuilding' | 'litresPerPerson' | 'peakFactor' | 'maxServiceLength' | keyof typeof ROAD_KINDS;

export interface SourceDraft {
  x: string;
  y: string;
  levelKind: 'height' | 'head';
  /** Absent until the unit of length is known. */
  level?: string;
}

/** The fields for a map, as typed. */
export interface MapSettings {
  sources: SourceDraft[];
  figures: Partial<Record<Figure, string>>;
  skipOutbuildings: boolean;
  crs: string;
  terrainUnit: LengthUnit | '';
}

const UNPLACED: SourceDraft = { x: '', y: '', levelKind: 'height' };

export const NO_MAP_SETTINGS: MapSettings = {
  sources: [UNPLACED],
  figures: {},
  skipOutbuildings: false,
  crs: '',
  terrainUnit: '',
};

/** As high as a water tower. */
export const newSource = (unit: string): SourceDraft => ({ ...UNPLACED, level: unit === 'ft' ? '100' : '30' });

export const isPlaced = ({ x, y }: SourceDraft): boolean => x !== '' && y !== '';

/** A click places the first source that has no place, or else moves the last. It is kept to about 10 cm. */
export function withSourceAt(settings: MapSettings, place: Point, { metres = 1 }: Ground): MapSettings {
  const { sources } = settings;
  const moved = sources.find((source) => !isPlaced(source)) ?? sources.at(-1);
  const [x, y] = [place.x, place.y].map((value) => value.toFixed(Math.max(1, Math.round(Math.log10(metres)) + 1)));
  return { ...settings, sources: sources.map((source) => (source === moved ? { ...source, x, y } : source)) };
}

/** `unit` is the map's unit of length. Without one the files are no map, or not yet read, and take no sources. */
export function mapOptionsOf(
  { sources, figures, skipOutbuildings, crs, terrainUnit }: MapSettings,
  unit?: string,
): ImportOptionsInput {
  const reading = { crs: given(crs.trim()), terrainUnit: given(terrainUnit) };
  if (!unit) return reading;
  const { peoplePerBuilding, litresPerPerson, peakFactor, maxServiceLength, ...factors } = Object.fromEntries(
    Object.entries(figures).map(([name, text]) => [name, givenNumber(text)]),
  );
  const placed = sources.filter((source) => isPlaced(source) && source.level !== '');
  return {
    ...reading,
    ...{ peoplePerBuilding, litresPerPerson, peakFactor, maxServiceLength, skipOutbuildings },
    ...(Object.keys(factors).length > 0 && { roadCostFactors: factors }),
    ...(placed.length > 0 && {
      sources: placed.map(({ x, y, levelKind, level = newSource(unit).level }) => ({
        x: Number(x),
        y: Number(y),
        [levelKind]: Number(level),
      })),
    }),
  };
}
