// Checks elevations against the Earth and their neighbours, and the static pressures that they give.
import { DisjointSets } from '../../core/graph/disjoint-sets.js';
import { edgesAt, otherEnd } from '../../core/graph/graph.js';
import { quoted } from '../../core/network/validation/place.js';
import { median } from '../shared/median.js';
import { indicesWhere, type Survey } from './survey.js';

/** In metres: below the shore of the Dead Sea, and above any town. */
const [LOWEST_GROUND, HIGHEST_GROUND] = [-450, 6000];
/** What rasters and surveys hold where they have no value, in any unit. Other marks are beyond the ground's range. */
const NO_DATA = [-999, -999.9, -999.99, -99.99, 9999];
/** Ground at 0 is doubted beside ground that is this many metres up, and this many times the usual step between neighbours. */
const ZERO = { metres: 40, steps: 10 };
/** A junction is doubted this many metres above or below all its neighbours, where the slope to each is steeper than this. */
const SPIKE = { metres: 100, slope: 0.5 };
/** In metres: about the rating of the strongest ordinary pipe, PN 25. */
const HIGHEST_STATIC_PRESSURE = 250;

interface Neighbour {
  elevation: number;
  length: number;
}

export function checkLevels(survey: Survey, areLengthsSound: boolean): void {
  const { problem, inOwnUnit, shown, report } = survey;
  const { sources, junctions } = problem;
  const isNoData = (level: number): boolean =>
    level < LOWEST_GROUND ||
    level > HIGHEST_GROUND ||
    NO_DATA.some((mark) => Math.abs(inOwnUnit('length', level) - mark) < 1e-6);
  const at = (junction: number): string =>
    `Junction ${quoted(junctions[junction].id)} has an elevation of ${shown('length', junctions[junction].elevation)}`;
  const noData = 'That is likely a mark for no data, or in another unit. Give the true level.';
  const voidHeads = indicesWhere(sources, ({ head }) => isNoData(head));
  report(
    'sources',
    voidHeads,
    (source) => `Source ${quoted(sources[source].id)} has a head of ${shown('length', sources[source].head)}`,
    noData,
  );
  const voids = indicesWhere(junctions, ({ elevation }) => isNoData(elevation));
  report('junctions', voids, at, noData);

  const doubted = new Set(voids);
  const nearest = (junction: number): string => {
    const levels = neighboursOf(survey, junction, doubted).map(({ elevation }) => elevation);
    return levels.length > 0 ? `${at(junction)}, beside ground at ${shown('length', median(levels))}` : at(junction);
  };
  const zeros = falseZeros(survey, doubted);
  for (const junction of zeros) doubted.add(junction);
  report(
    'junctions',
    zeros,
    nearest,
    'A GIS writes 0 for an empty value, or where a raster has none. Give the true elevation.',
  );
  const spikes = areLengthsSound ? spikesOf(survey, doubted) : [];
  report(
    'junctions',
    spikes,
    nearest,
    'The ground is unlikely to be so steep. The elevation may be mistyped or in another unit.',
  );
  for (const junction of spikes) doubted.add(junction);
  if (voidHeads.length === 0) checkStaticPressures(survey, doubted);
}

/** The junctions at the other ends of a junction's links. */
function neighboursOf(
  { problem: { junctions, links }, graph }: Survey,
  junction: number,
  doubted: Set<number>,
): Neighbour[] {
  const node = graph.sourceCount + junction;
  const neighbours: Neighbour[] = [];
  for (const edge of edgesAt(graph, node)) {
    const other = otherEnd(graph, edge, node) - graph.sourceCount;
    if (edge < links.length && other >= 0 && !doubted.has(other))
      neighbours.push({ elevation: junctions[other].elevation, length: links[edge].length });
  }
  return neighbours;
}

/** Each link between two junctions, as their indices. */
function junctionPairs({ problem, graph: { from, to, sourceCount } }: Survey): number[][] {
  return problem.links
    .map((_, link) => [from[link] - sourceCount, to[link] - sourceCount])
    .filter(([a, b]) => a >= 0 && b >= 0);
}

/** Patches of junctions at 0 with only high ground around them, those at the edge first. */
function falseZeros(survey: Survey, doubted: Set<number>): number[] {
  const { junctions } = survey.problem;
  if (!junctions.some(({ elevation }) => elevation === 0)) return [];
  const patches = new DisjointSets(junctions.length);
  const steps: number[] = [];
  const edges: [zero: number, beside: number][] = [];
  for (const [a, b] of junctionPairs(survey)) {
    if (doubted.has(a) || doubted.has(b)) continue;
    const [first, second] = [junctions[a].elevation, junctions[b].elevation];
    if (first === 0 && second === 0) patches.join(a, b);
    else if (first === 0 || second === 0) edges.push([first === 0 ? a : b, Math.abs(first + second)]);
    else steps.push(Math.abs(first - second));
  }
  const least = Math.max(ZERO.metres, ZERO.steps * (median(steps) || 0));
  const isHigh = new Map<number, boolean>();
  for (const [zero, beside] of edges)
    isHigh.set(patches.find(zero), beside > least && isHigh.get(patches.find(zero)) !== false);
  // Modellers leave the nodes of a pumping station at 0, where nothing is drawn.
  const drawing = new Set(
    indicesWhere(junctions, ({ demand }) => demand > 0).map((junction) => patches.find(junction)),
  );
  const hasEquipment = survey.graph.edgeCount > survey.problem.links.length;
  const isFalse = (junction: number): boolean =>
    isHigh.get(patches.find(junction)) === true && (!hasEquipment || drawing.has(patches.find(junction)));
  return [...new Set([...edges.map(([zero]) => zero), ...junctions.keys()])].filter(isFalse);
}

function spikesOf(survey: Survey, doubted: Set<number>): number[] {
  const { junctions } = survey.problem;
  const counts = new Map<number, number>();
  const spikes = indicesWhere(junctions, ({ elevation }, junction) => {
    if (doubted.has(junction) || elevation === 0) return false;
    const neighbours = neighboursOf(survey, junction, doubted).filter((other) => other.elevation !== 0);
    const isBeyond = (side: number): boolean =>
      neighbours.every(
        (other) => side * (elevation - other.elevation) > Math.max(SPIKE.metres, SPIKE.slope * other.length),
      );
    const isSpike = neighbours.length > 0 && (isBeyond(1) || isBeyond(-1));
    if (isSpike) counts.set(junction, neighbours.length);
    return isSpike;
  });
  // The end of a branch stands out from a spike as much as the spike does from it.
  const hubs = new Set(spikes.filter((junction) => counts.get(junction) !== 1));
  return hubs.size === 0
    ? spikes
    : spikes.filter((junction) => hubs.has(junction) || neighboursOf(survey, junction, hubs).length > 0);
}

/** Within each part that pipes alone join to a source. Beyond a pump or a valve the head is not known without solving. */
function checkStaticPressures({ problem, graph, shown, report }: Survey, doubted: Set<number>): void {
  const { sources, junctions, links, pumps } = problem;
  const zones = new DisjointSets(graph.nodeCount);
  links.forEach(({ closed, checkValve }, link) => closed || checkValve || zones.join(graph.from[link], graph.to[link]));
  const highest = new Map<number, number>();
  sources.forEach(({ head }, source) =>
    highest.set(zones.find(source), Math.max(head, highest.get(zones.find(source)) ?? -Infinity)),
  );
  const pressureAt = (junction: number): number =>
    (highest.get(zones.find(sources.length + junction)) ?? NaN) - junctions[junction].elevation;
  const served = indicesWhere(junctions, ({ demand }, junction) => demand > 0 && !doubted.has(junction));
  report(
    'junctions',
    served.filter((junction) => pressureAt(junction) > HIGHEST_STATIC_PRESSURE),
    (junction) =>
      `Junction ${quoted(junctions[junction].id)} has a static pressure of ${shown('length', pressureAt(junction))}, which ordinary pipe does not bear`,
    'Heads and elevations may differ in unit or datum, or a break-pressure tank or a valve may be missing.',
  );

  const canRise = sources.some(
    ({ raiseCost, headPattern, tank }) => raiseCost !== undefined || headPattern !== undefined || tank,
  );
  if (canRise || sources.length === 0 || pumps.length > 0 || junctions.some(({ demand }) => demand < 0)) return;
  const top = sources.reduce((most, { head }) => Math.max(most, head), -Infinity);
  report(
    'junctions',
    served.filter((junction) => junctions[junction].elevation > top),
    (junction) =>
      `Junction ${quoted(junctions[junction].id)} has an elevation of ${shown('length', junctions[junction].elevation)}, above the highest source's head of ${shown('length', top)}, and there is no pump`,
    'A head is a level on the datum of the elevations, in their unit, and not a height above the ground.',
  );
}
