import type { CatalogueEntry, HeadLossFormula } from '../../core/network/problem.js';
import {
  CAPACITY_UNITS,
  DIAMETER_UNITS,
  FLOW_UNITS,
  LENGTH_UNITS,
  PRESSURE_UNITS,
  type PressureUnit,
  type Units,
} from '../../core/network/units.js';

/**
 * `length` is also elevation, head, pressure head and velocity per second. `perLength` is a price or a break rate.
 * `capacity` is a new tank's volume, in US gallons with feet, where `volume` is in EPANET's cubic feet.
 * `pressure` is a `length` too, unless `withPressureUnit` chose otherwise.
 * `roughness` has a unit only under Darcy-Weisbach. Coordinates, gradients, kilowatts and money are never converted.
 */
export type Quantity =
  | 'length'
  | 'pressure'
  | 'diameter'
  | 'flow'
  | 'volume'
  | 'capacity'
  | 'perLength'
  | 'perPressure'
  | 'perFlow'
  | 'roughness';

/** Converts in one direction. An absent value stays absent. */
export interface Convert {
  (quantity: Quantity, value: number): number;
  (quantity: Quantity, value: number | undefined): number | undefined;
}

export interface UnitConverter {
  toSi: Convert;
  fromSi: Convert;
}

/** The last two of a double's digits hold what converting there and back leaves behind. */
const KEPT_DIGITS = 14;

export function withoutNoise(value: number): number {
  return Number.isInteger(value) ? value + 0 : Number(value.toPrecision(KEPT_DIGITS));
}

export function unitConverter(units: Units, formula: HeadLossFormula = 'HAZEN_WILLIAMS'): UnitConverter {
  const length = LENGTH_UNITS[units.length];
  const pressure = units.pressure ? PRESSURE_UNITS[units.pressure] : length;
  const inSi: Record<Quantity, number> = {
    length,
    pressure,
    diameter: DIAMETER_UNITS[units.diameter],
    flow: FLOW_UNITS[units.flow],
    volume: length ** 3,
    capacity: CAPACITY_UNITS[units.length],
    perLength: 1 / length,
    perPressure: 1 / pressure,
    perFlow: 1 / FLOW_UNITS[units.flow],
    roughness: formula === 'DARCY_WEISBACH' ? length / 1000 : 1,
  };
  const converting = (change: (value: number, factor: number) => number): Convert =>
    ((quantity, value) => (value === undefined ? undefined : change(value, inSi[quantity]))) as Convert;
  return {
    toSi: converting((value, factor) => value * factor),
    fromSi: converting((value, factor) => withoutNoise(value / factor)),
  };
}

/** The converter for a problem's own units. */
export function converterOf(problem: { units: Units; headLoss: { formula: HeadLossFormula } }): UnitConverter {
  return unitConverter(problem.units, problem.headLoss.formula);
}

/** For tables and words, which name their units. Data files keep heads, so they take the problem as it is. */
export function withPressureUnit<Shown extends { units: Units }>(problem: Shown, pressure?: PressureUnit): Shown {
  return pressure ? { ...problem, units: { ...problem.units, pressure } } : problem;
}

const PRESSURE_LABELS: Record<PressureUnit, string> = { PSI: 'psi', BAR: 'bar', KPA: 'kPa' };

/** About a centimetre of water shows in each. */
export const pressureDecimals = ({ pressure }: Units): number => (pressure ? { PSI: 2, BAR: 3, KPA: 1 }[pressure] : 2);

/** On paper. A metric bore has no end of decimals in inches. */
export const DIAMETER_DECIMALS = 2;

const FLOW_LABELS: Record<Units['flow'], string> = {
  LPS: 'L/s',
  LPM: 'L/min',
  MLD: 'ML/d',
  CMS: 'm³/s',
  CMH: 'm³/h',
  CMD: 'm³/d',
  CFS: 'ft³/s',
  GPM: 'gpm',
  MGD: 'MGD',
  IMGD: 'IMGD',
  AFD: 'AFD',
};

export const FORMULA_NAMES: Record<HeadLossFormula, string> = {
  HAZEN_WILLIAMS: 'Hazen-Williams',
  DARCY_WEISBACH: 'Darcy-Weisbach',
  CHEZY_MANNING: 'Chezy-Manning',
};

export type UnitLabels = Record<'length' | 'pressure' | 'diameter' | 'flow' | 'capacity' | 'velocity', string>;

export function unitLabels(units: Units): UnitLabels {
  const length = units.length.toLowerCase();
  const capacity = units.length === 'M' ? 'm³' : 'gal';
  const pressure = units.pressure ? PRESSURE_LABELS[units.pressure] : length;
  return {
    length,
    pressure,
    capacity,
    diameter: units.diameter.toLowerCase(),
    flow: FLOW_LABELS[units.flow],
    velocity: `${length}/s`,
  };
}

export type Quantities<T> = { [Field in keyof T]?: Quantity };

export const PRICED_SIZE: Quantities<CatalogueEntry> = {
  diameter: 'diameter',
  roughness: 'roughness',
  maxPressure: 'length',
  cost: 'perLength',
};

/** A copy with the named fields converted. Absent fields stay absent. */
export function convertFields<T extends object>(item: T, quantities: Quantities<T>, convert: Convert): T {
  const copy = { ...item };
  for (const field in quantities) {
    const [value, quantity] = [item[field], quantities[field]];
    if (typeof value === 'number' && quantity) copy[field] = convert(quantity, value) as typeof value;
  }
  return copy;
}
