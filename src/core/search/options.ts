// The options of a design, and their defaults.
import type { RedundancyLevel } from '../network/design.js';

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
  /** In metres: no segment of a split link is shorter. */
  minSegmentLength: number;
  /** In metres: joints in a split link fall on multiples of it. 0 leaves them where they fall. */
  segmentRounding: number;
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
  minSegmentLength: 0,
  segmentRounding: 0,
  seed: 1,
  searchLayout: true,
};

export function withDefaults(options: Partial<DesignOptions>): DesignOptions {
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  return { ...DEFAULT_OPTIONS, ...Object.fromEntries(given) };
}

export function choosesLayout({ layout, searchLayout }: DesignOptions): boolean {
  return layout === 'CHOOSE' && searchLayout;
}
