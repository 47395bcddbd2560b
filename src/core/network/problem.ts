// A problem in SI: metres (diameters and pressure heads too), cubic metres a second, kilowatts, prices per metre.
// The problem file has the same shape and names, in its own units.
import type { EpanetText } from './epanet-text.js';
import type { ShutOffLimit, ValveEnds } from './isolation.js';
import type { MapReference } from './map-reference.js';
import type { DemandCategory, LinkState, Operation, PumpEnergy, Tank } from './operation.js';
import type { Storage, TankRule } from './storage.js';
import type { Units } from './units.js';

export type HeadLossFormula = 'HAZEN_WILLIAMS' | 'DARCY_WEISBACH' | 'CHEZY_MANNING';

export interface HeadLossLaw {
  formula: HeadLossFormula;
  /** Hazen-Williams only: replaces EPANET's SI constant. */
  coefficient?: number;
  /** Hazen-Williams only: replaces EPANET's exponent. */
  diameterExponent?: number;
  /** Darcy-Weisbach only: kinematic viscosity as a multiple of water's at 20 °C. */
  relativeViscosity?: number;
}

export interface PipeSize {
  diameter: number;
  /** Hazen-Williams C, Manning n, or the Darcy-Weisbach roughness height in metres. */
  roughness: number;
}

/** What a pipe is sold as. */
export interface PipeClass {
  name?: string;
  material?: string;
  /** The highest working pressure, as a head. Absent: it holds any. */
  maxPressure?: number;
}

/** A size on sale. Entries of one diameter differ in their class. */
export interface CatalogueEntry extends PipeSize, PipeClass {
  cost: number;
  /** The price is a starter list's, and no supplier's. */
  examplePrice?: boolean;
}

export interface Limits {
  minPressure: number;
  maxPressure?: number;
  maxVelocity?: number;
  /** Friction head loss per length of pipe. */
  maxGradient?: number;
}

export interface Point {
  x: number;
  y: number;
}

export interface Source extends Partial<Point> {
  id: string;
  head: number;
  /** Price of a metre of added height. Absent: the source cannot be raised. */
  raiseCost?: number;
  /** The most that the source can give under any loading. */
  maxSupply?: number;
  /** In a run, its level moves. */
  tank?: Tank;
  /** In a run, a reservoir's head follows this pattern, in proportion. See `baseHeadOf`. */
  headPattern?: string;
}

export interface Junction extends Partial<Point> {
  id: string;
  elevation: number;
  /** Positive draws water. */
  demand: number;
  /** What makes up the demand in a run. Absent: it is constant. */
  demands?: DemandCategory[];
  minPressure?: number;
  maxPressure?: number;
  /** Replaces the fire's flow here; 0 means no hydrant. Absent: a hydrant if it has demand. */
  fireFlow?: number;
  /** Whether a new tank stands here. Absent: the design decides. */
  tank?: TankRule;
  /** An orifice that draws `coefficient * pressure ** exponent`. */
  emitter?: { coefficient: number; exponent: number };
}

/** What links, pumps and valves share. Their ids are unique together, as are those of sources and junctions. */
export interface Edge {
  id: string;
  from: string;
  to: string;
  vertices?: Point[];
  /** How a run begins, where controls, rules or patterns have left the other fields saying otherwise. */
  initial?: LinkState;
}

/** A street where pipe could go, or where pipe already lies. */
export interface Link extends Edge {
  length: number;
  /** In the ground and free. It is kept, unless it may be replaced. */
  existing?: PipeSize;
  /** The size that the user's model has here, on a link that is to be designed. A search starts from it. */
  given?: PipeSize;
  /** A new pipe may be laid beside the existing one. */
  allowParallel?: boolean;
  /** A new pipe may take the existing one's place. */
  allowReplace?: boolean;
  /** The existing pipe may be cleaned and lined, as the problem's `linings` offer. */
  allowLining?: boolean;
  /** Shut, and carries nothing: an existing pipe, or one that a control or rule opens later. */
  closed?: boolean;
  /** Built in every design. */
  required?: boolean;
  /** Built in no design, though it stays on the map. */
  forbidden?: boolean;
  /** Water passes only from `from` to `to`. */
  checkValve?: boolean;
  /** They stand on each of its pipes. */
  isolationValves?: ValveEnds;
  /** Sum of fitting loss coefficients, spread evenly along each pipe of the link. */
  minorLoss?: number;
  /** The catalogue diameters that may be laid here. Absent: all. */
  allowedDiameters?: number[];
  /** Only while designing: the entries whose class holds the pressure here, which stand for the catalogue. */
  onSale?: CatalogueEntry[];
  /** Multiplies the catalogue's prices here. */
  costFactor?: number;
  /** Breaks per metre a year, in place of the rate for its diameter. */
  breakRate?: number;
  /** Multiplies the break rate, for age or soil. */
  breakRateFactor?: number;
  repairHours?: number;
  tag?: string;
}

export interface CurvePoint {
  flow: number;
  head: number;
}

/** A place where a pump may be built. Its head under each loading is a decision; with none it passes water freely. */
export interface PumpSite {
  /** Wire to water, above 0 and at most 1. */
  efficiency: number;
  /** Price of a kilowatt of the largest power drawn under any loading. */
  costPerKilowatt: number;
  maxHead?: number;
  /** In kilowatts: no smaller pump is on sale. */
  minPower?: number;
}

/** Lifts water from `from` to `to` and never passes it back. It has exactly one of `curve`, `power` and `site`. */
export interface Pump extends Edge {
  /** An existing pump's head curve, read as EPANET reads one of one, three or more points. */
  curve?: CurvePoint[];
  /** An existing pump that gives the water this many kilowatts at any flow. */
  power?: number;
  site?: PumpSite;
  /** Relative to the curve's speed. */
  speed?: number;
  /** In a run, gives the speed at each step. */
  speedPattern?: string;
  closed?: boolean;
  energy?: PumpEnergy;
}

/** EPANET's valve types. */
export type ValveType = 'PRV' | 'PSV' | 'PBV' | 'FCV' | 'TCV' | 'GPV';

export interface Valve extends Edge {
  type: ValveType;
  diameter: number;
  /** Pressure head for PRV, PSV and PBV, flow for FCV, a loss coefficient for TCV. A GPV has `curve` instead. */
  setting?: number;
  curve?: CurvePoint[];
  minorLoss?: number;
  /** Holds the valve so, whatever its setting. */
  status?: 'OPEN' | 'CLOSED';
}

export interface LoadingJunction {
  id: string;
  /** Replaces the junction's scaled demand. */
  demand?: number;
  /** Added to it, as a fire flow is. */
  extraDemand?: number;
  minPressure?: number;
  maxPressure?: number;
}

/** A state of demand that the design must meet. Its limits replace the problem's, but not a junction's own. */
export interface Loading extends Partial<Limits> {
  id: string;
  demandFactor?: number;
  /** How long it prevails, for pumping energy and failure statistics. */
  hoursPerYear?: number;
  junctions?: LoadingJunction[];
}

/** One at a time at each hydrant, on top of the first loading. Only the limits given here apply then. */
export interface Fire extends Omit<Limits, 'maxPressure'> {
  flow: number;
}

/** Has a design keep every maximum pressure at rest too. It may place the kinds of reducer that have a price. */
export interface PressureZones {
  reducingValveCost?: number;
  breakTankCost?: number;
  /**
   * Of reducing the pressure for the users of one junction alone. With it the mains may stand above the general
   * maximum, as far as their class holds.
   */
  serviceValveCost?: number;
}

export interface EnergyPricing {
  pricePerKilowattHour: number;
  years: number;
  /** A fraction a year. */
  discountRate: number;
  /** In a run, the model's own prices and their patterns apply to the pumps that have them. */
  useTariffs?: boolean;
}

/** Failure statistics for pipes of one diameter; those between are interpolated. */
export interface BreakRate {
  diameter: number;
  /** Breaks per metre a year. */
  rate: number;
  repairHours: number;
}

export interface Network {
  name?: string;
  units: Units;
  headLoss: HeadLossLaw;
  sources: Source[];
  junctions: Junction[];
  links: Link[];
  pumps: Pump[];
  valves: Valve[];
  /** Absent: the network is only ever steady. */
  operation?: Operation;
  /** What the user's EPANET file holds beside the hydraulics. */
  epanet?: EpanetText;
  map?: MapReference;
}

/** A network with what a design needs beside it. Without catalogue or limits it can only be analysed. */
export interface Problem extends Network {
  /** ISO 4217 code of all prices. */
  currency?: string;
  catalogue: CatalogueEntry[];
  /** The price of cleaning and lining existing pipe up to each diameter, and the roughness that it then has. */
  linings?: CatalogueEntry[];
  limits?: Limits;
  /**
   * With `WHERE_DRAWN`, a junction that never has demand and has no minimum of its own needs only a pressure of zero, or
   * what it has as given if that is lower. Absent: `EVERYWHERE`.
   */
  servicePressure?: 'EVERYWHERE' | 'WHERE_DRAWN';
  /** Empty: one loading, of the junctions' own demands. */
  loadings: Loading[];
  fire?: Fire;
  /** Absent: a design places no isolation valves. */
  shutOffs?: ShutOffLimit;
  /** Absent: a design places no reducers, and a maximum pressure applies only under the loadings. */
  pressureZones?: PressureZones;
  /** Absent: a design builds no tanks. */
  storage?: Storage;
  energy?: EnergyPricing;
  /** Empty: the default rates. */
  breakRates: BreakRate[];
}
