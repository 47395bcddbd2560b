// How a design stands to the rules of building, in SI.

/** Each is the option of that name. */
export const RULE_NAMES = [
  'SEGMENT_ROUNDING',
  'MIN_SEGMENT_LENGTH',
  'MIN_DIAMETER',
  'DESIGN_VELOCITY',
  'TAPER',
  'MAX_SIZES',
] as const;
export type BuildRule = (typeof RULE_NAMES)[number];

export interface RuleCheck {
  rule: BuildRule;
  /** False: the rule was off, and this is only a warning. */
  isAsked: boolean;
  isKept: boolean;
  /** A length, a diameter, a velocity or a count. Absent for `TAPER`. */
  limit?: number;
  /** Where the rule is not kept: the shortest, narrowest or fastest pipe, or the number of sizes. */
  worst?: number;
  /** How many links break it, and the first few of them, worst first. */
  linkCount: number;
  linkIds: string[];
}

export interface Buildability {
  /** Every rule that was asked for, and the warnings. */
  rules: RuleCheck[];
  /** Over the cheapest design found without the rules, isolation valves aside. Absent where none was found. */
  extraCost?: number;
}
