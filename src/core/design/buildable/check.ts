// Checks a confirmed design against the rules of building. It reads only the design, however that was made.
import { LIMIT_TOLERANCE } from '../../hydraulics/verify.js';
import type { BuildRule, RuleCheck } from '../../network/buildability.js';
import type { Design } from '../../network/design.js';
import type { Model } from '../../network/model.js';
import type { Segment } from '../../network/plan.js';
import { BUILDABLE, type BuildRules } from '../../search/options.js';
import {
  branchPipesOf,
  narrowestOf,
  newPipesOf,
  velocityIn,
  widensWithin,
  widestOf,
  type NewPipe,
} from './new-pipes.js';

const LINKS_NAMED = 10;
/** In metres. */
export const NOISE = 1e-6;

type Breach = { id: string; value?: number };

/** Where a rule on short pieces or on velocity is off, it is checked all the same, and listed if it is broken. */
export function checkRules(model: Model, design: Design, rules: BuildRules, runFlows?: Float64Array): RuleCheck[] {
  const pipes = newPipesOf(model, design, runFlows);
  const split = pipes.filter(({ segments }) => segments.length > 1);
  const usual = BUILDABLE[model.problem.units.length];
  const shortest = rules.minSegmentLength || usual.segmentRounding;
  const hasOwnLimit = model.loadings.every(({ maxVelocity }) => maxVelocity < Infinity);
  const fastest = rules.designVelocity || (hasOwnLimit ? Infinity : usual.designVelocity);
  const below = (among: NewPipe[], limit: number, valueOf: (pipe: NewPipe) => number): Breach[] =>
    among
      .map((pipe) => ({ id: pipe.id, value: valueOf(pipe) }))
      .filter(({ value }) => value < limit - NOISE)
      .sort((a, b) => a.value - b.value);

  const tooFast = pipes
    .map((pipe) => ({ id: pipe.id, value: velocityIn(pipe) }))
    .filter(({ value }) => value > fastest * (1 + LIMIT_TOLERANCE))
    .sort((a, b) => b.value - a.value);
  const tooShort = below(split, shortest, ({ segments }) => Math.min(...segments.map(({ length }) => length)));
  const checks = [
    checked('MIN_SEGMENT_LENGTH', shortest, tooShort, rules.minSegmentLength > 0),
    rules.segmentRounding > 0 &&
      checked(
        'SEGMENT_ROUNDING',
        rules.segmentRounding,
        split.filter(({ segments }) => !isInWholeLengths(segments, rules.segmentRounding)),
      ),
    rules.minDiameter > 0 &&
      checked(
        'MIN_DIAMETER',
        rules.minDiameter,
        below(pipes, rules.minDiameter, ({ segments }) => narrowestOf(segments)),
      ),
    checked('DESIGN_VELOCITY', fastest, tooFast, rules.designVelocity > 0),
    rules.taper &&
      checked(
        'TAPER',
        undefined,
        branchPipesOf(model, design, pipes).filter(
          (pipe) => widensWithin(pipe) || (pipe.feeder && widestOf(pipe.segments) > narrowestOf(pipe.feeder.segments)),
        ),
      ),
    rules.maxSizes > 0 && sizesChecked(pipes, rules.maxSizes),
  ];
  return checks.flatMap((check) => (check && (check.isAsked || !check.isKept) ? check : []));
}

function checked(rule: BuildRule, limit: number | undefined, breaches: Breach[], isAsked = true): RuleCheck {
  const [ids, worst] = [[...new Set(breaches.map(({ id }) => id))], breaches.at(0)?.value];
  return {
    ...{ rule, isAsked, isKept: ids.length === 0 },
    ...(limit !== undefined && { limit }),
    ...(worst !== undefined && { worst }),
    ...{ linkCount: ids.length, linkIds: ids.slice(0, LINKS_NAMED) },
  };
}

/** Pipe is laid from one end, and only the last piece is cut. */
function isInWholeLengths(segments: Segment[], whole: number): boolean {
  const isWhole = ({ length }: Segment): boolean => Math.abs(length - whole * Math.round(length / whole)) < NOISE;
  return segments.slice(0, -1).every(isWhole) || segments.slice(1).every(isWhole);
}

/** The links at fault are those that have any of the sizes of which least is laid. */
function sizesChecked(pipes: NewPipe[], most: number): RuleCheck {
  const lengths = new Map<number, number>();
  for (const { diameter, length } of pipes.flatMap(({ segments }) => segments))
    lengths.set(diameter, (lengths.get(diameter) ?? 0) + length);
  const rarest = [...lengths].sort(([, a], [, b]) => b - a).slice(most);
  const odd = pipes.filter(({ segments }) =>
    segments.some(({ diameter }) => rarest.some(([rare]) => rare === diameter)),
  );
  return checked(
    'MAX_SIZES',
    most,
    odd.map(({ id }) => ({ id, value: lengths.size })),
  );
}
