// The ways to relax a problem, each as a ladder of ever larger changes in round figures.
import { walk } from '../../graph/graph.js';
import type { Change, ChangeKind, CureKind, LimitKind } from '../../network/explanation.js';
import type { Violation } from '../../network/hydraulic-state.js';
import { unservedJunctions } from '../../network/loadings.js';
import type { Problem } from '../../network/problem.js';
import { DIAMETER_UNITS, FLOW_UNITS, LENGTH_UNITS } from '../../network/units.js';
import type { Subject } from '../moments.js';
import { LIMIT_FIELDS, widestOf } from './changes.js';

/** Rungs count from 1, and the top one relaxes most. */
export interface Ladder {
  rungs: number;
  at(rung: number): Change[];
  /** The top rung was worked out from a shortfall, so the one below it probably fails. */
  isAimed?: true;
}

/** From how an attempt falls short, with the changes that it had. Undefined where this kind has nothing more to offer. */
type Proposer = (subject: Subject, violations: Violation[], earlier: Change[]) => Ladder | undefined;

const MOST_CHANGES = { atJunctions: 8, inAll: 20 };
/** In metres: no one would take more for a cure. */
const MOST_RAISE = 200;
/** A share is cut in steps of a twentieth. */
const SHARES = 20;
const LARGER_SIZES = { count: 4, leastRatio: 1.1, exponent: 1.5 };
const NOMINAL_SIZES = {
  MM: [
    25, 32, 40, 50, 65, 80, 100, 125, 150, 200, 250, 300, 350, 400, 450, 500, 600, 700, 800, 900, 1000, 1200, 1400,
    1600, 2000, 2400, 3000,
  ],
  IN: [1, 1.5, 2, 3, 4, 6, 8, 10, 12, 14, 16, 18, 20, 24, 30, 36, 42, 48, 54, 60, 72, 84, 96, 120],
};

export const PROPOSERS: Record<CureKind, Proposer> = {
  JUNCTION_PRESSURES: ({ problem }, violations, earlier) =>
    violations.every(({ kind, hydrantId }) => kind === 'MIN_PRESSURE' && hydrantId === undefined)
      ? eased(problem, violations, earlier, true)
      : undefined,
  LIMITS: ({ problem }, violations, earlier) => eased(problem, violations, earlier, false),
  SOURCE_HEAD: raisedSource,
  LARGER_SIZE: ({ problem }, violations, earlier) =>
    earlier.length === 0 && violations.some(wantsCapacity) ? largerSizes(problem) : undefined,
  PARALLEL_PIPES: ({ problem }, violations, earlier) =>
    earlier.length === 0 && violations.some(wantsCapacity) ? parallelPipes(problem) : undefined,
  FIRE_FLOW: ({ problem }, violations, earlier) =>
    earlier.length === 0 && problem.fire && violations.some(({ hydrantId }) => hydrantId !== undefined)
      ? towards(problem, [{ kind: 'FIRE_FLOW', from: problem.fire.flow, to: problem.fire.flow / SHARES }])
      : undefined,
  FAILURE_DEMAND: ({ problem, options: { failureDemand: from } }, violations, earlier) =>
    earlier.length === 0 && violations.some(({ failedLinkId }) => failedLinkId !== undefined)
      ? towards(problem, [{ kind: 'FAILURE_DEMAND', from, to: Math.max(from / SHARES, 1 / SHARES) }])
      : undefined,
};

function wantsCapacity({ kind }: Violation): boolean {
  return kind !== 'MAX_SUPPLY' && kind !== 'MAX_PRESSURE';
}

function parallelPipes({ links }: Problem): Ladder | undefined {
  const existing = links.filter((link) => link.existing);
  const [from, to] = [existing.filter((link) => link.allowParallel).length, existing.length];
  return from < to ? { rungs: 1, at: () => [{ kind: 'PARALLEL_PIPES', from, to }] } : undefined;
}

/** A tenth of the unit for a head, and otherwise the second or third digit of the figure as the user wrote it. */
function stepOf({ units }: Problem, { kind, from, to }: Change): number {
  const [length, flow] = [LENGTH_UNITS[units.length], FLOW_UNITS[units.flow]];
  const digit = (unit: number, place: number): number =>
    unit * 10 ** (Math.floor(Math.log10((from || to) / unit) + 1e-9) + 1 - place);
  const steps: Partial<Record<ChangeKind, number>> = {
    MAX_VELOCITY: digit(length, 2),
    MAX_GRADIENT: digit(1, 2),
    MAX_SUPPLY: digit(flow, 3),
    FIRE_FLOW: digit(flow, 2),
    FAILURE_DEMAND: 1 / SHARES,
  };
  return steps[kind] ?? length / 10;
}

/** All of the changes together, in equal shares, each rounded away from where it started. */
function towards(problem: Problem, changes: Change[]): Ladder {
  const stepsIn = (change: Change): number => Math.abs(change.to - change.from) / stepOf(problem, change);
  const rungs = Math.max(1, ...changes.map((change) => Math.ceil(stepsIn(change) - 1e-6)));
  const rounded = (change: Change, share: number): Change => {
    const { from, to } = change;
    const [step, way] = [stepOf(problem, change), Math.sign(to - from)];
    const steps = way * Math.ceil((way * (from + share * (to - from))) / step - 1e-6);
    return { ...change, to: Number((steps * step).toPrecision(14)) + 0 };
  };
  const whole = changes.map((change) => rounded(change, 1));
  return { rungs, at: (rung) => whole.map((change) => rounded(change, rung / rungs)) };
}

/** Each limit that is missed, by as much as it is missed. No minimum pressure goes below zero. */
function eased(problem: Problem, violations: Violation[], earlier: Change[], atJunctions: boolean): Ladder | undefined {
  const keyOf = ({ kind, id, loadingId, inFire }: Omit<Change, 'to'>): string =>
    JSON.stringify([kind, id, loadingId, inFire]);
  const before = new Map(earlier.map((change) => [keyOf(change), change]));
  const changes = new Map(before);
  const settingOf = settings(problem, atJunctions);
  for (const violation of violations) {
    const setting = settingOf(violation);
    if (!setting) return undefined;
    const [key, way] = [keyOf(setting), setting.kind === 'MIN_PRESSURE' ? -1 : 1];
    const to = (before.get(key)?.to ?? setting.from) + way * violation.amount;
    if (to < 0) return undefined;
    if (way * to > way * (changes.get(key)?.to ?? setting.from)) changes.set(key, { ...setting, to });
  }
  const most = atJunctions ? MOST_CHANGES.atJunctions : MOST_CHANGES.inAll;
  return changes.size > 0 && changes.size <= most
    ? { ...towards(problem, [...changes.values()]), isAimed: true }
    : undefined;
}

/** The figure of the problem that sets a limit. `atJunctions` gives a junction a minimum of its own instead. */
function settings(problem: Problem, atJunctions: boolean): (violation: Violation) => Omit<Change, 'to'> | undefined {
  const { fire, limits, loadings, sources } = problem;
  const junctions = new Map(problem.junctions.map((junction) => [junction.id, junction]));
  const unserved = unservedJunctions(problem);
  return ({ kind: missed, id = '', loadingId, hydrantId, hours }) => {
    if (!(missed in LIMIT_FIELDS)) return undefined;
    const kind = missed as LimitKind;
    const field = LIMIT_FIELDS[kind];
    const loading = hours === undefined ? loadings.find((each) => each.id === loadingId) : undefined;
    const place = (holder: object | undefined, address: Partial<Change>): Omit<Change, 'to'> | undefined => {
      const from = (holder as Record<string, number | undefined> | undefined)?.[field];
      return from === undefined ? undefined : { kind, ...address, from };
    };
    if (hydrantId !== undefined) return place(fire, { inFire: true });
    if (kind === 'MAX_SUPPLY')
      return place(
        sources.find((source) => source.id === id),
        { id },
      );
    const general = place(loading, { loadingId }) ?? place(limits, {});
    if (kind !== 'MIN_PRESSURE' && kind !== 'MAX_PRESSURE') return general;
    const own =
      place(
        loading?.junctions?.find((entry) => entry.id === id),
        { id, loadingId },
      ) ?? place(junctions.get(id), { id });
    if (own || (kind === 'MIN_PRESSURE' && unserved.has(id))) return own;
    if (!general || !atJunctions) return general;
    // A junction's own minimum would also replace a lower one of another loading.
    const variesByLoading = loading && loadings.some(({ minPressure }) => minPressure !== undefined);
    return { kind, id, ...(variesByLoading && { loadingId }), from: general.from };
  };
}

/** The source nearest to the worst junction. With others holding the head down, each further try doubles the raise. */
function raisedSource(
  { problem, model: { graph, rules } }: Subject,
  violations: Violation[],
  earlier: Change[],
): Ladder | undefined {
  const worst = violations.find(({ kind }) => kind === 'MIN_PRESSURE');
  const node = graph.nodeIndex.get(worst?.id ?? '');
  if (!worst || node === undefined) return undefined;
  const nearest = walk(graph, (edge) => rules.open[edge] === 1, [node]).order.find((each) => each < graph.sourceCount);
  const source =
    earlier.length > 0 ? problem.sources.find(({ id }) => id === earlier[0].id) : problem.sources[nearest ?? 0];
  if (!source || source.raiseCost !== undefined) return undefined;
  const raised = (earlier.at(0)?.to ?? source.head) - source.head;
  const to = source.head + raised + Math.max(worst.amount, graph.sourceCount > 1 ? raised : 0);
  if (to - source.head > MOST_RAISE) return undefined;
  return { ...towards(problem, [{ kind: 'SOURCE_HEAD', id: source.id, from: source.head, to }]), isAimed: true };
}

/** The price follows the power law through the widest size and the one nearest to half of it. */
function largerSizes(problem: Problem): Ladder | undefined {
  const { catalogue, units } = problem;
  const widest = widestOf(problem);
  const nominal = NOMINAL_SIZES[units.diameter].map((size) => size * DIAMETER_UNITS[units.diameter]);
  const sizes = nominal
    .filter((size) => size >= LARGER_SIZES.leastRatio * widest.diameter)
    .slice(0, LARGER_SIZES.count);
  const [half] = catalogue
    .filter(({ diameter, maxPressure }) => diameter < widest.diameter && maxPressure === widest.maxPressure)
    .sort((a, b) => Math.abs(2 * a.diameter - widest.diameter) - Math.abs(2 * b.diameter - widest.diameter));
  const fitted = half ? Math.log(widest.cost / half.cost) / Math.log(widest.diameter / half.diameter) : NaN;
  const exponent = fitted >= 1 && fitted <= 3 ? fitted : LARGER_SIZES.exponent;
  const metre = LENGTH_UNITS[units.length];
  const at = (rung: number): Change[] => {
    const to = sizes[rung - 1];
    const cost = Number((widest.cost * metre * (to / widest.diameter) ** exponent).toPrecision(3)) / metre;
    return [{ kind: 'LARGER_SIZE', from: widest.diameter, to, cost }];
  };
  return sizes.length > 0 ? { rungs: sizes.length, at } : undefined;
}
