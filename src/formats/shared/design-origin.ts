import type { Design, StopReason } from '../../core/network/design.js';
import type { Problem } from '../../core/network/problem.js';
import type { DesignOptions } from '../../core/search/options.js';

/** What a report says of where its design came from. It leaves out what is not given. */
export interface DesignOrigin {
  project?: string;
  scenario?: string;
  /** The number of the scenario's version. */
  version?: number;
  /** How a study departed from that version, in words. */
  variation?: string;
  designId?: string;
  author?: string;
  createdAt?: Date;
  /** Of the Pipewright that made it. */
  engineVersion?: string;
  /** The names of the files that the problem was read from. */
  files?: string[];
  options?: Partial<DesignOptions>;
  stopReason?: StopReason;
}

/** One side of a comparison. */
export interface ComparedDesign {
  problem: Problem;
  design: Design;
  title?: string;
  origin?: DesignOrigin;
}
