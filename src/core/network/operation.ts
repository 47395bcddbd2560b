// How a network is run over time, in the terms of an EPANET model. Times are in seconds.

export interface Times {
  /** 0: one steady state. */
  duration: number;
  hydraulicStep: number;
  patternStep: number;
  /** How far into its patterns the run begins. */
  patternStart?: number;
  /** EPANET also ends a step at each reporting time. */
  reportStep?: number;
  reportStart?: number;
  ruleStep?: number;
  /** After midnight. */
  startClockTime?: number;
}

/** One multiplier for each pattern step, repeating. */
export interface Pattern {
  id: string;
  multipliers: number[];
}

export interface DemandCategory {
  base: number;
  /** Absent: constant. */
  pattern?: string;
  name?: string;
}

/** Levels count from `elevation`. */
export interface Tank {
  elevation: number;
  minLevel: number;
  maxLevel: number;
  diameter: number;
  minVolume?: number;
  /** Replaces the cylinder. */
  volumeCurve?: { level: number; volume: number }[];
  canOverflow?: boolean;
  /** Only where the source's `head` is that of a later moment. Otherwise `head` gives the level at the start. */
  initialLevel?: number;
}

/**
 * Has one of the two, though a valve may begin with both. A setting is a pump's relative speed, or a valve's setting in
 * the terms of `Valve.setting`. Only a rule can make a valve `ACTIVE` again.
 */
export interface LinkState {
  status?: 'OPEN' | 'CLOSED' | 'ACTIVE';
  setting?: number;
}

/** `link` is a link, pump or valve. */
export interface Action extends LinkState {
  link: string;
}

/** Has `time`, `clockTime`, or `node` with one of `above` and `below`. */
export interface Control extends Action {
  time?: number;
  clockTime?: number;
  node?: string;
  /** A junction's pressure head, or a tank's level. */
  above?: number;
  below?: number;
  disabled?: boolean;
}

export const RULE_ATTRIBUTES = {
  NODE: ['DEMAND', 'HEAD', 'LEVEL', 'PRESSURE', 'FILLTIME', 'DRAINTIME'],
  LINK: ['FLOW', 'STATUS', 'SETTING', 'POWER'],
  SYSTEM: ['DEMAND', 'TIME', 'CLOCKTIME'],
} as const;

export interface Condition {
  /** To the conditions before it. Absent: `AND`. */
  join?: 'AND' | 'OR';
  object: keyof typeof RULE_ATTRIBUTES;
  /** Absent for `SYSTEM`. */
  id?: string;
  attribute: (typeof RULE_ATTRIBUTES)[keyof typeof RULE_ATTRIBUTES][number];
  relation: '=' | '<>' | '<' | '<=' | '>' | '>=';
  /** For `STATUS`; every other attribute has `value`. */
  status?: 'OPEN' | 'CLOSED' | 'ACTIVE';
  value?: number;
}

export interface Rule {
  id: string;
  conditions: Condition[];
  actions: Action[];
  elseActions?: Action[];
  priority?: number;
  disabled?: boolean;
}

/** What a pump, or every pump that says nothing, draws and pays. */
export interface PumpEnergy {
  /** Wire to water, above 0 and at most 1. For all pumps only; absent, it is 0.75. */
  efficiency?: number;
  /** For one pump only. */
  efficiencyCurve?: { flow: number; efficiency: number }[];
  pricePerKilowattHour?: number;
  pricePattern?: string;
}

/** EPANET's two coefficients of a pipe's leakage, in square millimetres for each 100 m of it. */
export interface Leak {
  link: string;
  area: number;
  /** How the area grows with pressure head. */
  expansion: number;
}

export const PRESSURE_UNITS = ['PSI', 'KPA', 'METERS', 'BAR', 'FEET'] as const;

/** EPANET's options for a run. Each that is absent has EPANET's default. */
export interface HydraulicOptions {
  trials?: number;
  accuracy?: number;
  /** How many more trials an unbalanced step gets before the run goes on. Absent: the run stops there. */
  extraTrials?: number;
  checkFrequency?: number;
  maxCheck?: number;
  dampLimit?: number;
  headError?: number;
  flowChange?: number;
  /** HTOL, QTOL and RQTOL, which are in EPANET's inner units in any file. */
  headTolerance?: number;
  flowTolerance?: number;
  gradientTolerance?: number;
  specificGravity?: number;
  /** Of an EPANET file that is written. Every pressure here is a head. */
  pressureUnit?: (typeof PRESSURE_UNITS)[number];
  demandModel?: 'DDA' | 'PDA';
  minimumPressure?: number;
  requiredPressure?: number;
  pressureExponent?: number;
  emitterBackflow?: boolean;
}

export interface Operation {
  times: Times;
  patterns: Pattern[];
  controls: Control[];
  rules: Rule[];
  /** Multiplies every demand category. */
  demandMultiplier?: number;
  pumpEnergy?: PumpEnergy;
  leaks?: Leak[];
  /** Absent: as tight as for a steady state. */
  options?: HydraulicOptions;
  /**
   * The network's own demands, heads and statuses are those of this many hours into the run, and a design is for that
   * moment alone. Absent: they are those of the start, and a design is for the whole run.
   */
  momentHours?: number;
}

export const SECONDS_AN_HOUR = 3600;
/** Of a longer run, a design is for the first week. */
export const LONGEST_RUN_SECONDS = 7 * 24 * SECONDS_AN_HOUR;
