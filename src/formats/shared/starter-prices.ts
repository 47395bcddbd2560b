// Price lists for a first design. The bores and classes are the standards'; the prices are made up.
import { BAR } from '../../core/network/pipe-classes.js';
import type { CatalogueEntry, HeadLossFormula } from '../../core/network/problem.js';
import { convertFields, PRICED_SIZE, type Convert } from './units.js';

export const STARTER_LISTS = ['PE100', 'PVC', 'DUCTILE_IRON'] as const;
export type StarterList = (typeof STARTER_LISTS)[number];

export const STARTER_CURRENCY = 'EUR';

/** Lengths are in millimetres. */
interface Section {
  name: string;
  bars: number;
  outside: number;
  wall: number;
  lining: number;
}

interface Range {
  material: string;
  standard: string;
  /** Of pipe in service. The height is in metres. */
  roughness: Record<HeadLossFormula, number>;
  /** Of a litre of wall, made into pipe and jointed. */
  wallPrice: number;
  sections: Section[];
}

/** Each row has an outside diameter and then the least wall of each class that is made in it. */
function plastic(material: string, classes: number[], rows: number[][]): Section[] {
  return rows.flatMap(([outside, ...walls]) =>
    walls.map((wall, at) => {
      const bars = classes[at];
      return { name: `${material} ${outside} PN${bars}`, bars, outside, wall, lining: 0 };
    }),
  );
}

/** The nominal wall is the least one and the casting tolerance. */
function iron([size, outside, leastWall]: number[]): Section {
  const [bars, lining] = size <= 300 ? [40, 4] : [30, 5];
  return { name: `DI DN${size} C${bars}`, bars, outside, wall: leastWall + 1.3 + size / 1000, lining };
}

const SMOOTH = { HAZEN_WILLIAMS: 140, DARCY_WEISBACH: 0.00003, CHEZY_MANNING: 0.009 };

const RANGES: Record<StarterList, Range> = {
  PE100: {
    material: 'PE100',
    standard: 'ISO 4427-2, in PN10, PN16 and PN25',
    roughness: SMOOTH,
    wallPrice: 7,
    sections: plastic(
      'PE100',
      [10, 16, 25],
      [
        [32, 2, 3, 4.4],
        [40, 2.4, 3.7, 5.5],
        [50, 3, 4.6, 6.9],
        [63, 3.8, 5.8, 8.6],
        [75, 4.5, 6.8, 10.3],
        [90, 5.4, 8.2, 12.3],
        [110, 6.6, 10, 15.1],
        [125, 7.4, 11.4, 17.1],
        [160, 9.5, 14.6, 21.9],
        [200, 11.9, 18.2, 27.4],
        [250, 14.8, 22.7, 34.2],
        [315, 18.7, 28.6, 43.1],
        [400, 23.7, 36.3, 54.7],
        [500, 29.7, 45.4],
        [630, 37.4, 57.2],
      ],
    ),
  },
  PVC: {
    material: 'PVC-U',
    standard: 'ISO 1452-2, in PN10 and PN16',
    roughness: SMOOTH,
    wallPrice: 9,
    sections: plastic(
      'PVC-U',
      [10, 16],
      [
        [40, 1.9, 3],
        [50, 2.4, 3.7],
        [63, 3, 4.7],
        [75, 3.6, 5.6],
        [90, 4.3, 6.7],
        // The standard allows a higher stress from here on.
        [110, 4.2, 6.6],
        [125, 4.8, 7.4],
        [160, 6.2, 9.5],
        [200, 7.7, 11.9],
        [250, 9.6, 14.8],
        [315, 12.1, 18.7],
        [400, 15.3, 23.7],
      ],
    ),
  },
  DUCTILE_IRON: {
    material: 'Ductile iron',
    standard: 'EN 545, lined with cement mortar, in C40 up to DN300 and C30 above',
    roughness: { HAZEN_WILLIAMS: 130, DARCY_WEISBACH: 0.0001, CHEZY_MANNING: 0.011 },
    wallPrice: 24,
    sections: [
      [80, 98, 3],
      [100, 118, 3],
      [125, 144, 3],
      [150, 170, 3],
      [200, 222, 3.1],
      [250, 274, 3.9],
      [300, 326, 4.6],
      [350, 378, 4.7],
      [400, 429, 4.8],
      [500, 532, 5.6],
      [600, 635, 6.7],
    ].map(iron),
  },
};

/** A metre of trench, which widens with the pipe. */
const TRENCH = { least: 30, perMillimetre: 0.2 };

const tenths = (value: number): number => Math.round(value * 10) / 10;

export function describeStarterList(list: StarterList): { name: string; description: string } {
  const { material, standard } = RANGES[list];
  return { name: `${material} (example prices)`, description: `Bores of ${standard}. The prices are examples.` };
}

/** In SI, or in the units of `fromSi`. */
export function starterCatalogue(list: StarterList, formula: HeadLossFormula, fromSi?: Convert): CatalogueEntry[] {
  const { material, roughness, wallPrice, sections } = RANGES[list];
  return sections.map(({ name, bars, outside, wall, lining }) => {
    const litres = (Math.PI * (outside - wall) * wall) / 1000;
    const entry: CatalogueEntry = {
      name,
      material,
      diameter: tenths(outside - 2 * (wall + lining)) / 1000,
      roughness: roughness[formula],
      maxPressure: Math.floor(bars * BAR * 10) / 10,
      cost: tenths(TRENCH.least + TRENCH.perMillimetre * outside + wallPrice * litres),
      examplePrice: true,
    };
    return fromSi ? convertFields(entry, PRICED_SIZE, fromSi) : entry;
  });
}
