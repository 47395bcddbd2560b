// Checks bores, and the velocities that the demands force whatever the heads.
import { edgesAt, otherEnd } from '../../core/graph/graph.js';
import type { Link } from '../../core/network/problem.js';
import { quoted } from '../../core/network/validation/place.js';
import { median } from '../shared/median.js';
import { indicesWhere, type Survey } from './survey.js';

/** In metres: of any one pipe, and of the middling pipe of a network or a price list. */
const BORES = { any: { least: 0.009, most: 8 }, middling: { least: 0.0145, most: 6 } };
/** In metres a second: several times what any main is designed for. */
const FASTEST = 10;
/** Of the whole demand through one middling pipe. */
const SLOWEST = 0.005;
const TOO_NARROW = 'Diameters may be in inches or metres and read as millimetres. Name their unit.';
const TOO_WIDE = 'Diameters may be in millimetres and read as inches. Name their unit.';

const areaOf = (diameter: number): number => (Math.PI / 4) * diameter ** 2;
const boreOf = ({ existing }: Link): number => existing?.diameter ?? NaN;

/** False if any looks wrong. */
export function checkBores({ problem: { links, catalogue }, shown, report }: Survey): boolean {
  const lists = [
    { list: 'links', bores: links.map(boreOf), name: (link: number) => `Link ${quoted(links[link].id)}` },
    { list: 'catalogue', bores: catalogue.map(({ diameter }) => diameter), name: () => 'A size on sale' },
  ] as const;
  let isSound = true;
  for (const { list, bores, name } of lists) {
    const middling = median(bores.filter(Number.isFinite));
    const least = middling < BORES.middling.least ? BORES.middling.least : BORES.any.least;
    const most = middling > BORES.middling.most ? BORES.middling.most : BORES.any.most;
    const [narrow, wide] = [indicesWhere(bores, (bore) => bore < least), indicesWhere(bores, (bore) => bore > most)];
    const finding = (index: number): string => `${name(index)} has a bore of ${shown('diameter', bores[index])}`;
    report(list, narrow, finding, TOO_NARROW);
    report(list, wide, finding, TOO_WIDE);
    isSound &&= narrow.length + wide.length === 0;
  }
  return isSound;
}

export function checkVelocities(survey: Survey): void {
  const { problem, graph, shown, report, reportWhole } = survey;
  const { junctions, links, catalogue } = problem;
  const largest =
    catalogue.length > 0 ? catalogue.reduce((most, { diameter }) => Math.max(most, diameter), 0) : Infinity;
  const widestArea = (edge: number): number => {
    const link = links.at(edge);
    if (!link) return Infinity;
    return (
      (link.existing ? areaOf(link.existing.diameter) : 0) +
      (!link.existing || link.allowParallel || link.allowReplace ? areaOf(largest) : 0)
    );
  };
  const total = junctions.reduce((sum, { demand }) => sum + demand, 0);
  const tooMuch =
    'The demands may be in another unit, such as litres a day, or the diameters too small. Name the units.';
  const outlets = [...graph.edges.keys()].filter(
    (edge) => graph.from[edge] < graph.sourceCount !== graph.to[edge] < graph.sourceCount,
  );
  const leaving = total / outlets.reduce((sum, edge) => sum + widestArea(edge), 0);
  if (outlets.length > 0 && leaving > FASTEST) {
    return reportWhole(
      `The demands add up to ${shown('flow', total)}, which would leave the sources at ${shown('velocity', leaving)} or more. ${tooMuch}`,
    );
  }
  const flows = branchFlows(survey);
  report(
    'links',
    indicesWhere(links, (_, link) => flows[link] / widestArea(link) > FASTEST),
    (link) =>
      `Link ${quoted(links[link].id)} must carry ${shown('flow', flows[link])}, at ${shown('velocity', flows[link] / widestArea(link))} or more`,
    tooMuch,
  );

  const laid = links.map(boreOf).filter(Number.isFinite);
  const bore = median(laid.length > 0 ? laid : catalogue.map(({ diameter }) => diameter));
  // A loading or a later hour may draw far more than this moment does.
  const drawn = junctions.reduce(
    (sum, { demand, demands = [] }) => sum + Math.max(Math.abs(demand), ...demands.map(({ base }) => base)),
    0,
  );
  if (drawn > 0 && problem.loadings.length === 0 && drawn / areaOf(bore) < SLOWEST) {
    const cause =
      'The demands may be in cubic metres a second, or the diameters in millimetres and read as inches. Name the units.';
    reportWhole(
      `The demands add up to only ${shown('flow', drawn)}, for pipes of about ${shown('diameter', bore)}. ${cause}`,
    );
  }
}

/** By edge: the flow in a branch with no source or loop beyond it, and otherwise 0. */
function branchFlows({ problem, graph }: Survey): Float64Array {
  const flows = new Float64Array(graph.edgeCount);
  const isPeeled = new Uint8Array(graph.edgeCount);
  const beyond = [...problem.sources.map(() => 0), ...problem.junctions.map(({ demand }) => demand)];
  const degrees = beyond.map((_, node) => edgesAt(graph, node).length);
  const ends = indicesWhere(degrees, (degree, node) => degree === 1 && node >= graph.sourceCount);
  for (const node of ends) {
    const edge = edgesAt(graph, node).find((other) => !isPeeled[other]);
    if (edge === undefined) continue;
    const parent = otherEnd(graph, edge, node);
    isPeeled[edge] = 1;
    flows[edge] = Math.abs(beyond[node]);
    beyond[parent] += beyond[node];
    if (--degrees[parent] === 1 && parent >= graph.sourceCount) ends.push(parent);
  }
  return flows;
}
