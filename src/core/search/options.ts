// The options of a design, and their defaults.
import type { RedundancyLevel } from '../network/design.js';
import { DIAMETER_UNITS, LENGTH_UNITS, type Units } from '../network/units.js';

/** The thesis's ways to share demand between sources (section 2.4.1.2 a to d). */
export type SourceAllocation = 'ANALYSIS' | 'LPG' | 'NMCF' | 'LMCF';

export interface DesignOptions {
  method: 'BEST' | 'THESIS';
  layout: 'CHOOSE' | 'KEEP';
  sizing: 'SPLIT' | 'SINGLE';
  redundancy: RedundancyLevel;
  /** The share of demand to meet after a failure, under `SUPPLY`. */
  failureDemand: number;
  /** Lets a standby pipe be laid along a link that no other candidate goes round. */
  parallelLinks: boolean;
  /** `THESIS` only. */
  sourceAllocation: SourceAllocation;
  /** Gives the six rules that follow the values of `BUILDABLE`, where they are not given. 0 turns a rule off. */
  buildable: boolean;
  /** In metres: no segment of a split link is shorter. */
  minSegmentLength: number;
  /** In metres: joints in a split link fall on multiples of it. 0 leaves them where they fall. */
  segmentRounding: number;
  /** In metres: no new pipe is narrower. */
  minDiameter: number;
  /** In metres a second: the most in new pipe. Unlike the problem's `maxVelocity`, it gives way where it cannot be kept. */
  designVelocity: number;
  /** On a branch, no new pipe is wider than the new pipe that feeds it. */
  taper: boolean;
  /** How many sizes of new pipe the design may use. */
  maxSizes: number;
  /** Absent: effort scales with the network, and the seed alone decides the result. */
  timeLimitSeconds?: number;
  seed: number;
  /** The links of a tree to start from. Gaps are filled, and a search passes over ids that the problem has lost. */
  startTree?: string[];
  /** False sizes `startTree` as it is, with no search for a better one. */
  searchLayout: boolean;
}

export const OPTION_CHOICES = {
  method: ['BEST', 'THESIS'],
  layout: ['CHOOSE', 'KEEP'],
  sizing: ['SPLIT', 'SINGLE'],
  redundancy: ['CONNECTED', 'NONE', 'SUPPLY'],
  sourceAllocation: ['LMCF', 'NMCF', 'LPG', 'ANALYSIS'],
} as const satisfies { [Name in keyof DesignOptions]?: DesignOptions[Name][] };

export const DEFAULT_OPTIONS: DesignOptions = {
  method: 'BEST',
  layout: 'CHOOSE',
  sizing: 'SPLIT',
  redundancy: 'CONNECTED',
  failureDemand: 0.7,
  parallelLinks: false,
  sourceAllocation: 'LMCF',
  buildable: false,
  minSegmentLength: 0,
  segmentRounding: 0,
  minDiameter: 0,
  designVelocity: 0,
  taper: false,
  maxSizes: 0,
  seed: 1,
  searchLayout: true,
};

export type BuildRules = Pick<
  DesignOptions,
  'minSegmentLength' | 'segmentRounding' | 'minDiameter' | 'designVelocity' | 'taper' | 'maxSizes'
>;

/** By the network's unit of length, since pipe is sold in lengths of 6 m or of 20 ft. */
export const BUILDABLE: Record<Units['length'], BuildRules> = {
  M: {
    minSegmentLength: 30,
    segmentRounding: 6,
    minDiameter: 50 * DIAMETER_UNITS.MM,
    designVelocity: 2,
    taper: true,
    maxSizes: 6,
  },
  FT: {
    minSegmentLength: 100 * LENGTH_UNITS.FT,
    segmentRounding: 20 * LENGTH_UNITS.FT,
    minDiameter: 2 * DIAMETER_UNITS.IN,
    designVelocity: 7 * LENGTH_UNITS.FT,
    taper: true,
    maxSizes: 6,
  },
};

export function withDefaults(options: Partial<DesignOptions>, units?: Pick<Units, 'length'>): DesignOptions {
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  const preset = options.buildable ? BUILDABLE[units?.length ?? 'M'] : {};
  return { ...DEFAULT_OPTIONS, ...preset, ...Object.fromEntries(given) };
}

export function buildRulesOf(options: BuildRules): BuildRules {
  const { minSegmentLength, segmentRounding, minDiameter, designVelocity, taper, maxSizes } = options;
  return { minSegmentLength, segmentRounding, minDiameter, designVelocity, taper, maxSizes };
}

export function choosesLayout({ layout, searchLayout }: DesignOptions): boolean {
  return layout === 'CHOOSE' && searchLayout;
}
