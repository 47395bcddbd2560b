// The changes that one step of the search may make to a design: its trust region, link by link.
import { FLOW_LIMIT_METRES } from '../../hydraulics/period/margins.js';
import type { Model } from '../../network/model.js';
import { newPipeFlow } from '../link-choices.js';
import { Capacities } from '../looped/limits.js';
import { PriceCurve } from '../looped/price-curve.js';
import { ladderOf, rungOf } from '../looped/size-steps.js';
import { copySizing, NO_PIPE, pipeCost, type Pipe, type Sizing } from '../sizing.js';
import type { Constraint, Linearisation } from './linearisation.js';

/** Lays a whole `pipe`, or else changes a link's resistance by a share, or a source's height by metres. */
export interface Move {
  /** The link, or after the links the source. */
  variable: number;
  range: [number, number];
  /** Of a unit. */
  cost: number;
  pipe?: Pipe;
  /** One of the link's moves has to be made. */
  isForced?: boolean;
  curve?: PriceCurve;
}

export interface Region {
  /** Whether links may change size along their length. */
  isSplit: boolean;
  /** By variable: a resistance changes by at most a factor of one plus this. */
  radiusOf(variable: number): number;
  /** How many sizes a whole pipe moves at most. */
  rungs: number;
  /** No pipe gets narrower than the narrowest that it has now. */
  onlyWidens?: boolean;
  /** Links that may be left unbuilt, all together. */
  droppable?: ReadonlySet<number>;
  /** Links that stay as they are. */
  held?: ReadonlySet<number>;
}

const METRES_A_RADIUS = 5;
/** Less than this share of a link is not worth a joint. */
const LEAST_SHARE = 1e-4;

export function movesWithin(model: Model, sizing: Sizing, runs: Linearisation[], region: Region): Move[] {
  const { problem, rules, sizes } = model;
  const loads = runs.map((run) => loadOf(model, run)).filter((load) => load !== undefined);
  const linkMoves = sizing.pipes.flatMap((present, link): Move[] => {
    if (sizes[link].length === 0 || (present.length === 0 && !rules.present[link])) return [];
    const carries = (pipe: Pipe): boolean => loads.every((load) => load(link, pipe) <= 1);
    const isDroppable = region.droppable?.has(link);
    const isForced = !region.isSplit && present.length > 1;
    if (region.held?.has(link) && !isForced) return [];
    if (region.isSplit && !rules.present[link] && !isDroppable && loads.every((load) => load(link, present) <= 1.001)) {
      const offered = sizes[link].filter(
        (size) => size.diameter >= present[0].diameter || carries([{ ...size, length: 1 }]),
      );
      const curve = new PriceCurve(model, link, offered, present, runs[0].responses.peakFlows[link]);
      return curve
        .stretches(1 + region.radiusOf(link))
        .map(({ range, price }) => ({ variable: link, range, cost: price, curve }));
    }
    const ladder = ladderOf(model, link);
    const [low, high] = [rungOf(ladder, present), rungOf(ladder, present.slice(-1))];
    // Beside a main, the smallest sizes do next to nothing, so every size is offered.
    const rungs = rules.present[link] ? ladder.length : region.rungs - Number(low !== high);
    const pipes = ladder.filter(
      (pipe, rung) =>
        rung >= low - (region.onlyWidens ? 0 : rungs) &&
        rung <= high + rungs &&
        (rung !== low || low !== high) &&
        (rung > low || carries(pipe)),
    );
    return [...pipes, ...(isDroppable ? [NO_PIPE] : [])].map((pipe) => ({
      variable: link,
      range: [0, 1],
      cost: pipeCost(pipe) - pipeCost(present),
      pipe,
      isForced,
    }));
  });
  const sourceMoves = problem.sources.flatMap(({ raiseCost }, source): Move[] => {
    if (raiseCost === undefined) return [];
    const variable = sizing.pipes.length + source;
    const radius = METRES_A_RADIUS * region.radiusOf(variable);
    const ranges: Move['range'][] = [
      [-Math.min(radius, sizing.raises[source]), 0],
      [0, radius],
    ];
    return ranges.map((range) => ({ variable, range, cost: raiseCost }));
  });
  return [...linkMoves, ...sourceMoves];
}

/** `onChange` hears of each divisible change, in units of radius. */
export function withMoves(
  sizing: Sizing,
  moves: Move[],
  values: Float64Array,
  onChange: (variable: number, change: number) => void,
): Sizing {
  const moved = copySizing(sizing);
  const sums = new Map<number, { move: Move; change: number }>();
  moves.forEach((move, column) => {
    if (!move.pipe) sums.set(move.variable, { move, change: (sums.get(move.variable)?.change ?? 0) + values[column] });
    else if (values[column] > 0.5) moved.pipes[move.variable] = move.pipe;
  });
  for (const [variable, { move, change }] of sums) {
    if (Math.abs(change) < 1e-9) continue;
    if (move.curve) {
      moved.pipes[variable] = withoutSlivers(move.curve.pipeAt(1 + change));
      onChange(variable, change >= 0 ? change : 1 - 1 / (1 + change));
    } else {
      const source = variable - sizing.pipes.length;
      moved.raises[source] = Math.max(0, sizing.raises[source] + change);
      onChange(variable, change / METRES_A_RADIUS);
    }
  }
  return moved;
}

function withoutSlivers(pipe: Pipe): Pipe {
  if (pipe.length < 2) return pipe;
  const length = pipe[0].length + pipe[1].length;
  const kept = pipe.filter((piece) => piece.length > LEAST_SHARE * length);
  return kept.length === 1 ? [{ ...kept[0], length }] : pipe;
}

/** For a limit on a link's velocity or gradient: what laying other pipe in that link adds to the slack. */
export function ownEffect(
  model: Model,
  { kind, index, of }: Constraint,
): { link: number; of: (pipe: Pipe) => number } | undefined {
  const load = kind === 'MAX_VELOCITY' || kind === 'MAX_GRADIENT' ? loadOf(model, of, kind) : undefined;
  if (!load) return undefined;
  const power = kind === 'MAX_GRADIENT' ? of.responses.exponent : 1;
  const before = load(index, of.run.trace.pipes[index].laid) ** power;
  return { link: index, of: (pipe) => FLOW_LIMIT_METRES * (before - load(index, pipe) ** power) };
}

type Load = (link: number, pipe: readonly { diameter: number; roughness: number; length: number }[]) => number;

/** The greatest flow that a link would then have, as a share of what its limits allow. Undefined where it has none. */
function loadOf({ problem }: Model, { run, responses }: Linearisation, only?: Constraint['kind']): Load | undefined {
  const { maxVelocity, maxGradient } = run.runCase.limits;
  const capacities = new Capacities(problem.headLoss, {
    maxVelocity: only === 'MAX_GRADIENT' ? Infinity : maxVelocity,
    maxGradient: only === 'MAX_VELOCITY' ? Infinity : maxGradient,
  });
  if (!capacities.areLimited) return undefined;
  return (link, pipe) => {
    const street = problem.links[link];
    const flow = responses.peakFlowWith(link, pipe.length === 1 ? [{ ...pipe[0], length: street.length }] : pipe);
    const laid = pipe.length > 0 ? newPipeFlow(problem.headLoss, street, pipe[0], flow) : 0;
    return Math.max(
      laid / capacities.ofAll(pipe),
      street.existing ? (flow - laid) / capacities.of(street.existing) : 0,
    );
  };
}
