// Checks the lengths of links against their drawing.
import { LENGTH_UNITS } from '../../core/network/units.js';
import { quoted } from '../../core/network/validation/place.js';
import type { Surface } from '../geojson/surface.js';
import { median } from '../shared/median.js';
import { indicesWhere, type Survey } from './survey.js';

/** In metres. Where most links are shorter, they are in another unit. */
const SHORTEST_USUAL = 2;
const LONGEST_USUAL = 30_000;
/** Lengths agree with a drawing within this share. */
const AGREEMENT = 0.1;
/** A drawing of unknown scale is true if this share of this many links agree with it. */
const TRUE_DRAWING = { share: 0.9, links: 10 };
/** A length is at odds with its drawing by both this factor and this many metres. Models are drawn more loosely than maps. */
const AT_ODDS = { onMap: { factor: 2, metres: 30 }, inModel: { factor: 8, metres: 500 } };
/** By length over drawn length. */
const CAUSES: [ratio: number, cause: string][] = [
  [1 / LENGTH_UNITS.FT, 'The lengths may be in feet and read as metres.'],
  [LENGTH_UNITS.FT, 'The lengths may be in metres and read as feet.'],
  [0.001, 'The lengths may be in kilometres.'],
  [1 / 1609.344, 'The lengths may be in miles.'],
  [1 / 5280, 'The lengths may be in miles.'],
  [100, 'The lengths may be in centimetres.'],
  [1000, 'The lengths may be in millimetres.'],
];
const NAME_UNIT = 'Name their unit in the heading.';

/** False if they look wrong throughout. */
export function checkLengths(survey: Survey, surface?: Surface): boolean {
  const { problem, shown, report, reportWhole } = survey;
  const { links } = problem;
  const drawn = drawnLengths(survey, surface);
  const ratios = links.map(({ length }, link) => length / drawn[link]);
  const measured = indicesWhere(ratios, Number.isFinite);
  const usual = median(measured.map((link) => ratios[link]));
  const agrees = (ratio: number, other: number): boolean => Math.abs(ratio / other - 1) <= AGREEMENT;
  const agreeing = measured.filter((link) => agrees(ratios[link], usual));
  const isTrue = agreeing.length >= TRUE_DRAWING.share * measured.length;
  const causeOf = (ratio: number): string | undefined => CAUSES.find(([known]) => agrees(ratio, known))?.[1];
  const finding = (scale: number) => (link: number) =>
    `Link ${quoted(links[link].id)} has a length of ${shown('length', links[link].length)}, but is drawn ${shown('length', drawn[link] * scale)} long`;

  const cause = causeOf(usual);
  if (
    surface &&
    !agrees(usual, 1) &&
    (surface.isToScale ? cause || (isTrue && measured.length >= 3) : cause && isTrue)
  ) {
    const doubt = surface.isToScale
      ? ''
      : ' If it is the coordinates that are in another unit, name their system in the layer.';
    const advice = cause
      ? `${cause} ${NAME_UNIT}${doubt}`
      : 'The lengths may have been measured in another projection. Remove them to have the lines measured.';
    report('links', agreeing, finding(1), advice);
    return false;
  }
  const middling = median(links.map(({ length }) => length));
  if ((middling < SHORTEST_USUAL || middling > LONGEST_USUAL) && !(surface?.isToScale && agrees(usual, 1))) {
    const [side, units] =
      middling < SHORTEST_USUAL
        ? ['shorter', 'kilometres, miles or degrees']
        : ['longer', 'millimetres or centimetres'];
    reportWhole(
      `Half of the links are ${shown('length', middling)} long or ${side}. The lengths may be in ${units}. ${NAME_UNIT}`,
    );
    return false;
  }
  if (!surface?.isToScale && !(isTrue && (measured.length >= TRUE_DRAWING.links || (surface && agrees(usual, 1)))))
    return true;
  const [scale, { factor, metres }] = [surface?.isToScale ? 1 : usual, surface ? AT_ODDS.onMap : AT_ODDS.inModel];
  const odd = measured.filter((link) => {
    const [given, onMap] = [links[link].length, drawn[link] * scale];
    return Math.max(given / onMap, onMap / given) > factor && Math.abs(given - onMap) > metres;
  });
  report(
    'links',
    odd,
    finding(scale),
    'The length may be mistyped or in another unit, or the link may name the wrong node.',
  );
  return true;
}

/** In metres if there is a surface, and otherwise in the drawing's own unit. NaN where an end has no place. */
function drawnLengths({ problem, graph }: Survey, surface?: Surface): number[] {
  const nodes = [...problem.sources, ...problem.junctions];
  const unit = LENGTH_UNITS[problem.units.length];
  return problem.links.map(({ vertices = [] }, link) => {
    const path = [nodes[graph.from[link]], ...vertices, nodes[graph.to[link]]].map(({ x = NaN, y = NaN }) => [x, y]);
    const step = (a: number[], b: number[]): number =>
      surface ? surface.distance(a, b) * unit : Math.hypot(a[0] - b[0], a[1] - b[1]);
    return path.slice(1).reduce((sum, point, at) => sum + step(path[at], point), 0);
  });
}
