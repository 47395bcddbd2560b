// Designs for the heads at rest. They depend on the design, so each round fixes them, designs within them, and is judged.
import { flagsOf } from '../../graph/forests.js';
import { indexOf } from '../../graph/graph.js';
import { SHUT_OFF_RATIO } from '../../hydraulics/pump-curve.js';
import { worstFirst } from '../../hydraulics/verify.js';
import type { Design, DesignOutcome } from '../../network/design.js';
import type { Violation } from '../../network/hydraulic-state.js';
import { needsRun } from '../../network/period.js';
import type { Problem } from '../../network/problem.js';
import type { Budget } from '../../search/budget.js';
import type { DesignHooks } from '../../search/events.js';
import { choosesLayout, type DesignOptions } from '../../search/options.js';
import { budgetsFor } from '../../search/time-limit.js';
import type { Designer } from '../diagnosis.js';
import { withValves } from '../valves.js';
import { groundOf, tiersUnder, type Ground } from './ground.js';
import { judgedAsGiven } from './judge.js';
import { Relay } from './relay.js';
import { restated, withLeastDiameter, withLiftsFixed } from './restate.js';
import { chooseZoning, zoningWith, type Lifts, type Zoning } from './zoning.js';

interface Round {
  zoning: Zoning;
  outcome: DesignOutcome;
  /** It may break a limit at rest, and then is only a layout to go on from. */
  design?: Design;
  violations: Violation[];
}

/** Of the time that is left, for a round that others may follow. */
const SHARE = { first: 0.3, later: 0.6 };
const MOST_ROUNDS = 4;
/** In seconds: a round is given this much, even past the limit, while there is no design. */
const LEAST_TIME = 0.05;

export function hasClassesOrZones({ catalogue, pressureZones }: Problem): boolean {
  return (
    pressureZones !== undefined ||
    catalogue.some(({ name, material, maxPressure }) => (name ?? material ?? maxPressure) !== undefined)
  );
}

/** `designer` knows of neither classes nor zones. */
export async function designZones(
  problem: Problem,
  options: DesignOptions,
  hooks: DesignHooks,
  startedAt: number,
  designer: Designer,
): Promise<DesignOutcome> {
  const ground = groundOf(problem);
  const isOwn = (id: string): boolean => ground.model.graph.edgeIndex.has(id);
  const { budget, placing } = budgetsFor(ground.model, options, startedAt, () => hooks.shouldStop?.() ?? false);
  const relay = new Relay(isOwn, hooks.onEvent);
  const elapsed = (): number => (performance.now() - startedAt) / 1000;

  const run = async (zoning: Zoning, time: Budget, from?: Design): Promise<Round> => {
    const stated = restated(problem, ground, zoning, options);
    const timeLimitSeconds = time.isTimed ? elapsed() + Math.max(LEAST_TIME, time.secondsLeft()) : undefined;
    const startTree = from && options.searchLayout ? treeOf(from) : options.startTree;
    const outcome = await designer(
      stated,
      { ...options, timeLimitSeconds, startTree },
      { ...hooks, onEvent: relay.listener() },
      startedAt,
    );
    relay.treesPriced += outcome.treesPriced;
    const judged = outcome.design && (await judgedAsGiven(problem, ground, stated, zoning.reducers, outcome.design));
    return { zoning, outcome, violations: outcome.violations, ...judged };
  };

  const whole = zoningWith(ground, []);
  const isSettled = isSettledBy(problem, ground, whole);
  const rounds = [await run(whole, isSettled ? placing : budget.share(SHARE.first))];
  const [first] = rounds;
  const pending = first.design && (!isSettled || !isValid(first)) ? nextZonings(problem, ground, options, first) : [];
  const wantsTime = !isSettled && first.outcome.stopReason === 'TIME_LIMIT' && (isValid(first) || !first.design);
  if (pending.length === 0 && wantsTime) pending.push(whole);
  for (let zoning = pending.shift(); zoning && rounds.length < MOST_ROUNDS; zoning = pending.shift()) {
    // The first zones are worth a moment past the limit: without them every user may have a service valve.
    const isOver = rounds.length === 1 && zoning.reducers.length > 0 ? budget.isCancelled() : budget.isSpent();
    if (isOver && rounds.some(isValid)) break;
    const isLast = rounds.length === MOST_ROUNDS - 1 || (pending.length === 0 && zoning.reducers.length === 0);
    const round = await run(
      zoning,
      budget.share(isLast ? 1 : SHARE.later),
      rounds.findLast(({ design }) => design)?.design,
    );
    rounds.push(round);
    if (!isValid(round) || !problem.pressureZones || rounds.length > 2 || budget.isSpent()) continue;
    // The search has moved the layout within its zones, and other zones may suit it better.
    const isNew = (next: Zoning): boolean => rounds.every((each) => keyOf(each.zoning) !== keyOf(next));
    const again = nextZonings(problem, ground, options, round).slice(0, 1).filter(isNew);
    pending.splice(0, pending.length, ...again, ...pending.filter(({ lifts }) => lifts !== round.zoning.lifts));
  }

  const best = rounds.filter(isValid).sort(byMerit).at(0);
  // Without a design, the last round that found one says what fails at rest.
  const shown = best ?? rounds.findLast(({ design }) => design) ?? first;
  const treeProvenOptimal = isSettled && rounds.length === 1 && best?.design.treeProvenOptimal === true;
  const isOwnPlace = ({ id }: Violation): boolean =>
    id === undefined || isOwn(id) || ground.model.graph.nodeIndex.has(id);
  const reasons = rounds.map(({ outcome }) => outcome.stopReason);
  return {
    ...(best && { design: await withValves(problem, { ...best.design, treeProvenOptimal }, placing) }),
    violations: shown.violations.filter(isOwnPlace).sort(worstFirst),
    candidateTrees: shown.outcome.candidateTrees.map((tree) => ({ ...tree, linkIds: tree.linkIds.filter(isOwn) })),
    treesPriced: relay.treesPriced,
    elapsedSeconds: elapsed(),
    stopReason: (['CANCELLED', 'TIME_LIMIT'] as const).find((reason) => reasons.includes(reason)) ?? 'COMPLETED',
    strategy: shown.outcome.strategy,
  };
}

function isValid(round: Round): round is Round & { design: Design } {
  return round.design !== undefined && round.violations.length === 0;
}

/** The promise of redundancy comes before the cost. */
function byMerit({ design: a }: { design: Design }, { design: b }: { design: Design }): number {
  const exposure = ({ redundancy }: Design): number =>
    redundancy.unprotectedLinks.reduce((sum, { junctionCount }) => sum + junctionCount, 0);
  return exposure(a) - exposure(b) || a.cost.total - b.cost.total;
}

const treeOf = ({ links }: Design): string[] => links.flatMap(({ id, role }) => (role === 'TREE' ? id : []));

const keyOf = ({ reducers }: Zoning): string =>
  reducers.map(({ linkId, feeds, setting }) => `${linkId} ${feeds} ${setting.toFixed(2)}`).join();

/** Whether the heads with every candidate built are those of any design, as far as any price depends on them. */
function isSettledBy(problem: Problem, ground: Ground, { heads }: Zoning): boolean {
  const { sources, pumps, pressureZones } = problem;
  if (ground.ratings[0] === Infinity && !pressureZones) return true;
  // A whole run is too slow to search twice for a saving.
  if (needsRun(problem)) return true;
  if (sources.some(({ raiseCost }) => raiseCost !== undefined) || pumps.some(({ site }) => site)) return false;
  const isEasy =
    tiersUnder(ground, heads).every((tier) => tier === 0) && heads.every((head, node) => head <= ground.ceilings[node]);
  return isEasy || (!pressureZones && new Set(heads.filter(Number.isFinite)).size === 1);
}

/** Those worth a round, after one that found a design; the most promising first. */
function nextZonings(problem: Problem, ground: Ground, options: DesignOptions, round: Round): Zoning[] {
  const { design, violations } = round;
  if (!design) return [];
  const { graph } = ground.model;
  const indices = (ids: string[]): number[] => ids.map((id) => indexOf(graph.edgeIndex, id));
  const plant = [...graph.edges.keys()].slice(graph.linkCount);
  const [edges, tree] = [[...indices(design.links.map(({ id }) => id)), ...plant], indices(treeOf(design))];
  const own: Lifts = { sources: design.sources, pumps: design.pumps };
  const lowered = loweredBy(design, Math.max(0, ...violations.map(({ amount }) => amount)));

  return (lowered ? [own, lowered] : [own]).flatMap((lifts): Zoning[] => {
    if (!problem.pressureZones) {
      const zoning = zoningWith(ground, [], flagsOf(edges, graph), lifts);
      const [before, now] = [round.zoning, zoning].map(({ heads }) => tiersUnder(ground, heads));
      return !isValid(round) || edges.some((edge) => now[edge] < before[edge]) ? [zoning] : [];
    }
    const fixed = groundOf(withLeastDiameter(withLiftsFixed(problem, lifts), options.minDiameter));
    return [false, ...(choosesLayout(options) ? [true] : [])]
      .flatMap((mayReroute) => chooseZoning(fixed, { edges, tree, lifts }, options, mayReroute) ?? [])
      .sort((a, b) => a.exposed - b.exposed || a.estimate - b.estimate)
      .filter(({ reducers }, rank, all) => rank === 0 || keyOf(all[0]) !== keyOf(all[rank]) || reducers.length === 0);
  });
}

/** The design's raises and lifts, less the metres by which a pressure is too high. Undefined where that changes nothing. */
function loweredBy({ sources, pumps }: Design, excess: number): Lifts | undefined {
  const isLifted = sources.some(({ raise }) => raise > 0) || pumps.some(({ power }) => power > 0);
  if (excess === 0 || !isLifted) return undefined;
  return {
    sources: sources.map(({ id, head, raise }) => ({ id, head: head - Math.min(raise, excess) })),
    pumps: pumps.map(({ id, duties }) => ({
      id,
      duties: duties.map((duty) => ({ ...duty, head: Math.max(0, duty.head - excess / SHUT_OFF_RATIO) })),
    })),
  };
}
