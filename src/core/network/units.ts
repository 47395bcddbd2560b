// The units of problem files, in SI.

const FOOT = 0.3048;
const US_GALLON = 0.003785411784;
const IMPERIAL_GALLON = 0.00454609;
const ACRE_FOOT = 43_560 * FOOT ** 3;
const DAY = 86_400;

/** Cubic metres a second in one of each of EPANET's flow units. */
export const FLOW_UNITS = {
  LPS: 1e-3,
  LPM: 1e-3 / 60,
  MLD: 1e3 / DAY,
  CMS: 1,
  CMH: 1 / 3600,
  CMD: 1 / DAY,
  CFS: FOOT ** 3,
  GPM: US_GALLON / 60,
  MGD: (1e6 * US_GALLON) / DAY,
  IMGD: (1e6 * IMPERIAL_GALLON) / DAY,
  AFD: ACRE_FOOT / DAY,
} as const;

/** Metres in one of each unit. */
export const LENGTH_UNITS = { M: 1, FT: FOOT } as const;
/** Cubic metres in the unit of a new tank's volume, which goes with the unit of length. */
export const CAPACITY_UNITS = { M: 1, FT: US_GALLON } as const;
export const DIAMETER_UNITS = { MM: 1e-3, IN: 0.0254 } as const;

/** Metres of water, at 1,000 kg/m³ under standard gravity, in one of each unit. */
export const PRESSURE_UNITS = { PSI: 6.894757293168 / 9.80665, BAR: 100 / 9.80665, KPA: 1 / 9.80665 } as const;
export type PressureUnit = keyof typeof PRESSURE_UNITS;

/** The units in which a problem was written, and in which its results are shown. */
export interface Units {
  flow: keyof typeof FLOW_UNITS;
  length: keyof typeof LENGTH_UNITS;
  diameter: keyof typeof DIAMETER_UNITS;
  /** Only while results are written for people to read, and never stored. Absent: a head, in `length`. */
  pressure?: PressureUnit;
}
