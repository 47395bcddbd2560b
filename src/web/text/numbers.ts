import type { FlowUnit, HeadLossFormula, LengthUnit, UnitsFragment } from '../generated/graphql';
import { PRESSURE_MEASURES, pressureUnit } from './pressure-unit';

/** How to write one kind of quantity. */
export interface Measure {
  unit: string;
  decimals: number;
  /** Drops trailing zeros, as in a diameter. */
  trim?: boolean;
  /** Writes the plus of a change. */
  signed?: boolean;
  /** From the API's unit to `unit`. */
  factor?: number;
}

/** `pressure` is for showing one. A field in which one is typed takes `head`. */
export type Measures = Record<'length' | 'head' | 'pressure' | 'diameter' | 'flow' | 'velocity' | 'capacity', Measure>;

export const FLOW_MEASURES: Record<FlowUnit, Measure> = {
  LPS: { unit: 'L/s', decimals: 2 },
  LPM: { unit: 'L/min', decimals: 1 },
  MLD: { unit: 'ML/d', decimals: 3 },
  CMS: { unit: 'm³/s', decimals: 4 },
  CMH: { unit: 'm³/h', decimals: 1 },
  CMD: { unit: 'm³/d', decimals: 1 },
  CFS: { unit: 'ft³/s', decimals: 3 },
  GPM: { unit: 'gpm', decimals: 1 },
  MGD: { unit: 'MGD', decimals: 3 },
  IMGD: { unit: 'IMGD', decimals: 3 },
  AFD: { unit: 'AFD', decimals: 3 },
};
const FOOT = 0.3048;
export const SECONDS: Measure = { unit: 's', decimals: 1 };
export const PERCENT: Measure = { unit: '%', decimals: 1, trim: true };
export const YEARLY_VOLUME: Measure = { unit: 'm³/year', decimals: 1 };
export const POWER: Measure = { unit: 'kW', decimals: 1 };
export const ENERGY: Measure = { unit: 'kWh', decimals: 0 };
export const HOURS: Measure = { unit: 'h', decimals: 2, trim: true };
export const COUNT: Measure = { unit: '', decimals: 0 };
export const RATIO: Measure = { unit: '', decimals: 4, trim: true };

export function measuresOf(units: UnitsFragment): Measures {
  const length = units.length.toLowerCase();
  const [head, chosen] = [{ unit: length, decimals: 2 }, pressureUnit && PRESSURE_MEASURES[pressureUnit]];
  return {
    length: { unit: length, decimals: 1 },
    head,
    pressure: chosen ? { ...chosen, factor: chosen.perMetre * (units.length === 'M' ? 1 : FOOT) } : head,
    diameter: { unit: units.diameter.toLowerCase(), decimals: 2, trim: true },
    flow: FLOW_MEASURES[units.flow],
    capacity: units.length === 'M' ? { unit: 'm³', decimals: 1 } : { unit: 'gal', decimals: 0 },
    velocity: { unit: `${length}/s`, decimals: 2 },
  };
}

export function roughnessIn(formula: HeadLossFormula, length: LengthUnit): Measure {
  const height = length === 'M' ? 'mm' : 'millifeet';
  return {
    unit: { HAZEN_WILLIAMS: 'C', CHEZY_MANNING: 'n', DARCY_WEISBACH: height }[formula],
    decimals: 5,
    trim: true,
  };
}

export const gradientIn = ({ unit }: Measure): Measure => ({ unit: `${unit}/${unit}`, decimals: 5, trim: true });

export const moneyIn = (currency?: string | null): Measure => ({ unit: currency ?? 'cost units', decimals: 0 });

export const priceIn = (currency: string | null | undefined, length: Measure): Measure => ({
  unit: `${moneyIn(currency).unit}/${length.unit}`,
  decimals: 2,
});

export const energyPriceIn = (currency?: string | null): Measure => ({
  ...RATIO,
  unit: `${moneyIn(currency).unit}/kWh`,
});

export const changeIn = (measure: Measure): Measure => ({ ...measure, signed: true });

const formats = new Map<string, Intl.NumberFormat>();

/** Always with a decimal point, so that a figure means the same to everyone who is sent its address. */
export function figure(value: number, decimals = 0, { trim, signed }: Partial<Measure> = {}): string {
  const key = [decimals, trim, signed].join();
  const format =
    formats.get(key) ??
    new Intl.NumberFormat('en', {
      minimumFractionDigits: trim ? 0 : decimals,
      maximumFractionDigits: decimals,
      signDisplay: signed ? 'exceptZero' : 'negative',
    });
  formats.set(key, format);
  return format.format(value).replace('-', '−');
}

export const scaled = (value: number, { factor = 1 }: Measure): number => value * factor;

/** Without its unit, for a place where a heading gives that. */
export function bare(value: number | null | undefined, measure: Measure): string {
  return value === null || value === undefined ? '–' : figure(scaled(value, measure), measure.decimals, measure);
}

export function quantity(value: number | null | undefined, measure: Measure): string {
  if (value === null || value === undefined || !measure.unit) return bare(value, measure);
  return `${bare(value, measure)}${measure.unit === '%' ? '' : '\u00a0'}${measure.unit}`;
}

export const percent = (fraction: number): string => quantity(100 * fraction, PERCENT);

export const counted = (count: number, noun: string): string => `${figure(count)} ${noun}${count === 1 ? '' : 's'}`;

export const sum = <Item>(items: Item[], valueOf: (item: Item) => number): number =>
  items.reduce((total, item) => total + valueOf(item), 0);
