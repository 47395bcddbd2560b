import type { CatalogueEntry, HeadLossFormula } from '../../core/network/problem.js';
import { CAPACITY_UNITS, DIAMETER_UNITS, FLOW_UNITS, LENGTH_UNITS, type Units } from '../../core/network/units.js';

/**
 * `length` is also elevation, head, pressure head and velocity per second. `perLength` is a price or a break rate.
 * `capacity` is a new tank's volume, in US gallons with feet, where `volume` is in EPANET's cubic feet.
 * `roughness` has a unit only under Darcy-Weisbach. Coordinates, gradients, kilowatts and money are never converted.
 */
export type Quantity = 'length' | 'diameter' | 'flow' | 'volume' | 'capacity' | 'perLength' | 'roughness';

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
  const inSi: Record<Quantity, number> = {
    length,
    diameter: DIAMETER_UNITS[units.diameter],
    flow: FLOW_UNITS[units.flow],
    volume: length ** 3,
    capacity: CAPACITY_UNITS[units.length],
    perLength: 1 / length,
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

export type UnitLabels = Record<'length' | 'diameter' | 'flow' | 'capacity' | 'velocity', string>;

export function unitLabels(units: Units): UnitLabels {
  const length = units.length.toLowerCase();
  const capacity = units.length === 'M' ? 'm³' : 'gal';
  return {
    length,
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
