import type { Fault } from '../../core/network/fault.js';
import type { CatalogueEntry, EnergyPricing, Fire, HeadLossLaw, Limits, Problem } from '../../core/network/problem.js';
import type { Units } from '../../core/network/units.js';
import type { Backdrop } from './backdrop.js';
import type { MapOptions } from './map-options.js';
import type { StarterList } from './starter-prices.js';

export interface InputFile {
  /** Its extension says what kind of file it is. */
  name: string;
  content: Uint8Array;
}

/** The links that match any of the three. */
export interface LinkSelection {
  all?: boolean;
  tags?: string[];
  ids?: string[];
}

/** What the user says that a column of a table, or a property of a layer, holds. */
export interface ColumnMeaning {
  /** As the file has it, in any case, with or without its brackets. */
  heading: string;
  /** A heading that is known, such as `Demand` or `Inner diameter`, or `Ignore`. */
  meaning: string;
  /** Replaces what the heading says of its unit, as in `L/s` or `1000 Rs per 6 m`. `-` is none. */
  unit?: string;
  /** The name of the one file that this is for. Absent: every file. */
  file?: string;
}

/** Numbers are in the units of the imported network. What is given here replaces what the files say. */
export interface ImportOptions extends MapOptions {
  name?: string;
  currency?: string;
  limits?: Partial<Limits>;
  headLoss?: Partial<HeadLossLaw>;
  catalogue?: CatalogueEntry[];
  /** A starter list to take as the catalogue. Its prices are examples. */
  starterPrices?: StarterList;
  /** Prices of cleaning and lining, with the roughness that results. */
  linings?: CatalogueEntry[];
  /** Where the minimum pressure applies. For an EPANET model the default is `WHERE_DRAWN`. */
  servicePressure?: Problem['servicePressure'];
  /** Puts pumping into the cost. Without a price the model's own apply; the other defaults are 20 years at 5%. */
  energy?: Partial<EnergyPricing>;
  /** Has a design place isolation valves. What it leaves out stays as the files have it. */
  shutOffs?: Partial<Problem['shutOffs']>;
  /** Has a design site and size new tanks. What it leaves out stays as the files have it. */
  storage?: Partial<Problem['storage']>;
  /** Has a design place reducers at these prices. What it leaves out stays as the files have it. */
  pressureZones?: Problem['pressureZones'];
  /** A fire at each hydrant in turn. Without a `minPressure` it is to leave 14 m. */
  fire?: Partial<Fire>;
  /** Pipes that are designed. Their size in the file is kept as `given`. */
  toDesign?: LinkSelection;
  /** Exceptions to `toDesign`, which stay as they lie. */
  keepExisting?: LinkSelection;
  /** Existing pipes beside which a new one may be laid. */
  allowParallel?: LinkSelection;
  /** Existing pipes whose place a new one may take. */
  allowReplace?: LinkSelection;
  /** Existing pipes that may be cleaned and lined. */
  allowLining?: LinkSelection;
  /** EPANET: the one moment to design for, in hours after the start. Absent: the model's whole run. */
  timeHours?: number;
  /** Tables and GeoJSON: the units of values whose headings name none. */
  units?: Partial<Units>;
  /** Tables and GeoJSON: what headings mean. */
  columns?: ColumnMeaning[];
  /** Of text that is neither UTF-8 nor UTF-16, such as `windows-1251` or `gbk`. */
  encoding?: string;
  /** Tables: settles whether 1,234 is about one or about a thousand, where the file does not. */
  decimalSeparator?: 'POINT' | 'COMMA';
  /** GeoJSON: whether coordinates are longitude and latitude, or distances. Absent: judged from the file. */
  coordinates?: 'GEOGRAPHIC' | 'PROJECTED';
  /** GeoJSON: a line's end joins a node within this length. The default is 0.5 m. */
  snapTolerance?: number;
}

export interface ImportResult {
  problem: Problem;
  /** What was assumed, and what was not carried over. */
  warnings: Fault[];
  /** Of a problem that was made from a map. */
  backdrop?: Backdrop;
}
