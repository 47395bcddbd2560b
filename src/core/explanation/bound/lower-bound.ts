// A cost that no design goes below: that of reaching every demand at the cheapest sizes, and the least that wider pipes,
// raised sources and pumps then add. The second is worked out from the leaves up, against the head at each part's top.
import { NONE } from '../../graph/graph.js';
import { orificesOf } from '../../hydraulics/orifices.js';
import type { BoundOmission, LowerBound } from '../../network/explanation.js';
import { lengthOf, type Model } from '../../network/model.js';
import { needsRun } from '../../network/period.js';
import { hasRatings } from '../../network/pipe-classes.js';
import type { Problem } from '../../network/problem.js';
import { SECONDS_A_DAY } from '../../network/storage.js';
import { buildRulesOf } from '../../search/options.js';
import { LinkWays } from '../link-ways.js';
import { momentsOf, type Moment, type Subject } from '../moments.js';
import { flowsOf, mayGainHead, requiredHead, type Part } from '../parts.js';
import { connectionBound } from './connection.js';
import { atLeast, costFrom, needing, through, together, type HeadCost } from './head-cost.js';
import { MeshEnergy } from './mesh-energy.js';
import { meshTangents } from './mesh-tangents.js';

/** Rounds of a mesh's flow problem: so many over the count of all links in loops, within these limits. */
const ROUNDS = { timesLinks: 1500, fewest: 1, most: 40 };
/** The loadings with the most demand are tried: so many over the count of nodes, and at least one. */
const MOMENTS_TIMES_NODES = 3000;
/** In metres: about what a mesh loses, for a first guess at the price of head. */
const TYPICAL_LOSS = 100;

export function lowerBoundOf(subject: Subject, parts: Part[]): LowerBound {
  const { model } = subject;
  const total = ({ demand }: Moment): number => demand.reduce((sum, flow) => sum + Math.max(0, flow), 0);
  const moments = momentsOf(subject)
    .filter(({ inFire }) => !inFire)
    .sort((a, b) => total(b) - total(a))
    .slice(0, Math.min(4, Math.ceil(MOMENTS_TIMES_NODES / model.graph.nodeCount)));
  const extras = moments.map((moment) => extraCost(model, parts, moment)).filter(({ cost }) => Number.isFinite(cost));
  const extra = extras.sort((a, b) => b.cost - a.cost).at(0);
  const hasLoops = parts.some(({ edges }) => edges.length > 0);
  const isIdle = !extra || (extra.cost === 0 && extra.hasUnknownHead);
  return {
    cost: connectionBound(subject) + leastTankCost(subject.problem) + (extra?.cost ?? 0),
    method: isIdle ? 'CONNECTION' : hasLoops ? 'ENERGY' : 'TREE',
    omissions: omissionsOf(subject, hasLoops, extra?.hasUnknownHead ?? false),
  };
}

/** The whole volume, at the best price for a cubic metre. */
function leastTankCost({ storage, junctions }: Problem): number {
  if (!storage) return 0;
  const volume = junctions.reduce((sum, { demand }) => sum + demand, 0) * SECONDS_A_DAY * storage.daysOfDemand;
  const rates = storage.prices.flatMap((price) => (price.volume > 0 ? price.cost / price.volume : []));
  return rates.length > 0 ? volume * Math.min(...rates) : 0;
}

function extraCost(model: Model, parts: Part[], moment: Moment): { cost: number; hasUnknownHead: boolean } {
  const { graph } = model;
  const [ways, flows] = [new LinkWays(model, moment), flowsOf(parts, moment)];
  const { offtakes, inflows } = flows;
  const loopEdges = parts.reduce((sum, { edges }) => sum + edges.length, 0);
  const rounds = Math.max(ROUNDS.fewest, Math.min(ROUNDS.most, Math.round(ROUNDS.timesLinks / loopEdges)));
  const tops = topsOf(model, parts, moment);
  const hanging = Array.from({ length: graph.nodeCount }, (): HeadCost[] => []);
  const costAt = (node: number, flow: number): HeadCost =>
    together([needing(requiredHead(moment, node, flow)), ...hanging[node].splice(0)]);
  let [cost, hasUnknownHead] = [0, false];
  const withAnyHead = ({ floor }: HeadCost): HeadCost => {
    hasUnknownHead = true;
    return needing(-Infinity, floor);
  };

  const meshCost = (part: Part, depths: number[], top: Top): HeadCost => {
    const nodes = part.others.map((node) => ({ node, flow: offtakes[node], cost: costAt(node, offtakes[node]) }));
    const lossless = together(nodes.map((each) => each.cost));
    if (mayGainHead(model, part, flows)) return withAnyHead(lossless);
    const outlets = nodes.filter((each) => each.flow > 0 && each.cost.least > -Infinity);
    const links = part.edges.filter((edge) => edge < graph.linkCount);
    const scale = links.reduce((sum, link) => sum + lengthOf(model, link) * (ways.of(link).at(1)?.extraCost ?? 0), 0);
    if (outlets.length === 0 || !(scale > 0) || top.raiseCost === 0) return lossless;
    const aim = { ...top, isFedDirectly: part.bridge === NONE, headPrice: scale / TYPICAL_LOSS, rounds };
    const apart = outlets.reduce((sum, each) => sum - each.cost.floor, lossless.floor);
    const tangents = meshTangents(new MeshEnergy(model, part, ways, depths, outlets), outlets, aim);
    return atLeast(
      lossless,
      tangents.map(({ price, value }) => ({ price, value: value + apart })),
    );
  };

  for (let index = parts.length - 1; index >= 0; index--) {
    const [part, top] = [parts[index], tops[index]];
    const { entries, bridge, parent } = part;
    const depths = entries.map((entry) => (bridge === NONE ? top.head - moment.sourceHeads[entry] : 0));
    const own = entries.map((entry, at) => {
      const atEntry = costAt(entry, inflows[index]);
      return depths[at] > 0 ? through([{ cost: 0, drop: depths[at] }], atEntry) : atEntry;
    });
    const whole = together(part.others.length > 0 ? [...own, meshCost(part, depths, top)] : own);
    if (bridge === NONE) cost += costFrom(whole, top.head, top.raiseCost);
    else {
      const passages = ways.passages(bridge, entries[0], inflows[index]);
      hanging[parent].push(passages?.length ? through(passages, whole) : withAnyHead(whole));
    }
  }
  return { cost, hasUnknownHead };
}

/** The highest of the sources that feed a part. All of them are taken to rise together, at the price of the cheapest. */
interface Top {
  head: number;
  raiseCost: number;
}

function topsOf({ problem }: Model, parts: Part[], { sourceHeads }: Moment): Top[] {
  const byNode: Top[] = [];
  return parts.map(({ entries, others, parent }) => {
    const top = byNode[parent] ?? {
      head: Math.max(...entries.map((source) => sourceHeads[source])),
      raiseCost: Math.min(...entries.map((source) => problem.sources[source].raiseCost ?? Infinity)),
    };
    for (const nodes of [entries, others]) for (const node of nodes) byNode[node] = top;
    return top;
  });
}

function omissionsOf(
  { problem, options, model }: Subject,
  hasLoops: boolean,
  hasUnknownHead: boolean,
): BoundOmission[] {
  const hasOtherLimits =
    model.loadings.some(({ maxHead }) => maxHead.some(Number.isFinite)) ||
    problem.sources.some(({ maxSupply }) => maxSupply !== undefined) ||
    problem.valves.length + orificesOf(model).length > 0 ||
    hasRatings(problem);
  const applies: Record<BoundOmission, boolean> = {
    WHOLE_SIZES: options.sizing === 'SINGLE',
    PRACTICAL_RULES: Object.values(buildRulesOf(options)).some(Boolean),
    REDUNDANCY: options.redundancy !== 'NONE' && hasLoops,
    FIRE: problem.fire !== undefined,
    OTHER_LOADINGS: problem.loadings.length > 1,
    WHOLE_RUN: needsRun(problem),
    UNKNOWN_HEAD: hasUnknownHead,
    OTHER_LIMITS: hasOtherLimits,
    TANKS: problem.storage !== undefined,
    VALVES: (problem.shutOffs ?? problem.pressureZones) !== undefined,
  };
  return (Object.keys(applies) as BoundOmission[]).filter((omission) => applies[omission]);
}
