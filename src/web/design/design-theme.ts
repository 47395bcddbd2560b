import type { SegmentFragment } from '../generated/graphql';
import {
  COLORS,
  DEVICE,
  HALO,
  JUNCTION,
  LOOP,
  plainMarker,
  TREE,
  UNUSED,
  type LegendGroup,
  type Marker,
  type Stroke,
  type Theme,
} from '../map/symbols';
import { existingStroke, fixedEntries } from '../network/input-theme';
import { valveEntries, valveMarks } from '../network/isolation-valves';
import type { Edge, NetworkNode } from '../network/network';
import { bare, scaled, sum } from '../text/numbers';
import { elapsed } from '../text/run-times';
import type { Outage } from './outage';
import { withPressureZones } from './pressure-zones';
import { RENEWALS } from './renewals';
import { isNewLoop, sizesInWords, type Results } from './results';
import { withTankZones } from './tank-zones';

const [THINNEST, THICKEST] = [2, 9];
/** Where there is both, existing pipe is drawn no wider than this, and new pipe no narrower than that. */
const [WIDEST_KEPT, THINNEST_WORKS] = [2.5, 4];
/** The upper ends of the classes of pressure margin, by its unit. */
const MARGIN_STEPS: Record<string, number[]> = {
  m: [0.05, 2, 5, 10],
  ft: [0.15, 5, 15, 30],
  psi: [0.07, 3, 7, 15],
  bar: [0.005, 0.2, 0.5, 1],
  kPa: [0.5, 20, 50, 100],
};
/** From viridis, whose order survives every kind of colour blindness. */
const MARGIN_MARKERS: Marker[] = [
  { shape: 'diamond', color: '#440154', radius: 4.6 },
  ...['#3b528b', '#21918c', '#54c568', '#bcd933'].map((color): Marker => ({ shape: 'circle', color, radius: 4.2 })),
];
/** A pump site that adds less has no pump, and is drawn as the pipe that it is. */
const NO_HEAD = 0.001;
const IDLE: Stroke = { ...DEVICE, color: '#dcbbd1' };
const QUIET: Marker = { ...JUNCTION, color: COLORS.faint };
const CUT_OFF: Marker = { shape: 'square', color: COLORS.vermilion, radius: 4.6 };
const SHORT: Marker = { shape: 'triangle', color: COLORS.purple, radius: 4.6 };

export interface Emphasis {
  /** The links of a grade line, or of a segment. */
  route?: ReadonlySet<string>;
  outage?: Outage;
}

function diametersOf({ network, built }: Results): number[] {
  const laid = [...built.values()].flatMap(({ segments, standbySegments, renewal }) => [
    ...(renewal?.segments ?? segments),
    ...standbySegments,
  ]);
  const lying = network.links.flatMap(({ existing }) => existing ?? []);
  return [...new Set([...laid, ...lying].map(({ diameter }) => diameter))].sort((a, b) => a - b);
}

/** A split link changes width where its pipe changes size. */
function pipeStrokes(segments: SegmentFragment[], base: Stroke, widthOf: (diameter: number) => number): Stroke[] {
  const total = sum(segments, ({ length }) => length);
  return segments.map(({ diameter, length }, index) => {
    const start = sum(segments.slice(0, index), (segment) => segment.length);
    return {
      ...base,
      width: widthOf(diameter),
      span: segments.length > 1 ? [start / total, (start + length) / total] : undefined,
    };
  });
}

function junctionLegend({ network, junctions, moment }: Results, outage?: Outage): LegendGroup {
  if (outage) {
    const short: LegendGroup['entries'] = outage.short ? [['Short of water', SHORT]] : [];
    return { title: 'If the link fails', entries: [['Cut off', CUT_OFF], ...short, ['Other', QUIET]] };
  }
  const { unit } = network.measures.pressure;
  const [, low, middle, high] = MARGIN_STEPS[unit];
  const labels = ['At the limit', `< ${low}`, `${low}–${middle}`, `${middle}–${high}`, `> ${high}`];
  const entries: LegendGroup['entries'] = labels.map((label, index) => [label, MARGIN_MARKERS[index]]);
  const isAnyCutOff = junctions.size < network.junctions.length;
  const isAnyFree = [...junctions.values()].some(({ margin }) => typeof margin !== 'number');
  if (isAnyFree) entries.push([isAnyCutOff ? 'No minimum, or not connected' : 'No minimum', QUIET]);
  else if (isAnyCutOff) entries.push(['Not connected', QUIET]);
  const when = moment ? ` at ${elapsed(moment.period.hours[moment.step])}` : '';
  return { title: `Pressure margin (${unit})${when}`, entries };
}

export function designTheme(results: Results, { route, outage }: Emphasis = {}): Theme {
  const { network, built, junctions, flows } = results;
  const { measures } = network;
  const diameters = diametersOf(results);
  const [least, most] = [diameters[0], diameters[diameters.length - 1]];
  const isMixed =
    network.links.some(({ id, existing }) => existing && !built.get(id)?.renewal) &&
    [...built.values()].some(
      ({ segments, standbySegments, renewal }) => renewal || segments.length + standbySegments.length > 0,
    );
  // Sizes that differ by little must not look far apart.
  const between = (thinnest: number, thickest: number) => (diameter: number) =>
    thinnest + (thickest - thinnest) * (most > least ? (diameter - least) / Math.max(most - least, least) : 0.25);
  const widthOf = between(isMixed ? THINNEST_WORKS : THINNEST, THICKEST);
  const keptWidthOf = isMixed ? between(1, WIDEST_KEPT) : widthOf;

  const isIdle = ({ id, kind }: Edge): boolean =>
    kind !== 'link' && Boolean(results.moment) && flows.get(id)?.flow === 0;

  const addsNoHead = (edge: Edge): boolean =>
    edge.kind === 'pump' && Boolean(edge.site) && Math.abs(flows.get(edge.id)?.headLoss ?? 1) < NO_HEAD;

  function pipesOf(edge: Edge): Stroke[] {
    if (addsNoHead(edge)) return [{ ...TREE, width: THINNEST }];
    if (isIdle(edge)) return [IDLE];
    if (edge.kind !== 'link') return [flows.has(edge.id) ? DEVICE : UNUSED];
    const link = built.get(edge.id);
    const lying = edge.existing ? [{ ...existingStroke(edge), width: keptWidthOf(edge.existing.diameter) }] : [];
    if (!link) return edge.existing ? lying : [UNUSED];
    const laid = {
      ...(isNewLoop(link, edge) ? LOOP : TREE),
      offset: edge.existing ? THICKEST : undefined,
    };
    return [
      ...(link.renewal ? pipeStrokes(link.renewal.segments, RENEWALS[link.renewal.kind].stroke, widthOf) : lying),
      ...pipeStrokes(link.segments, laid, widthOf),
      ...pipeStrokes(link.standbySegments, { ...LOOP, offset: -THICKEST }, widthOf),
    ];
  }

  function markerOf(node: NetworkNode): Marker {
    const { id, kind } = node;
    if (kind === 'source') return plainMarker(node);
    if (outage) return outage.cutOff.has(id) ? CUT_OFF : outage.short?.has(id) ? SHORT : QUIET;
    const margin = junctions.get(id)?.margin;
    if (typeof margin !== 'number') return QUIET;
    return MARGIN_MARKERS[
      MARGIN_STEPS[measures.pressure.unit].filter((step) => scaled(margin, measures.pressure) >= step).length
    ];
  }

  function labelOf(edge: Edge): string | undefined {
    if (edge.kind !== 'link') return addsNoHead(edge) ? undefined : edge.id;
    const link = built.get(edge.id);
    const pipes = [
      link?.renewal?.segments ?? (edge.existing ? [edge.existing] : []),
      link?.segments ?? [],
      link?.standbySegments ?? [],
    ];
    return sizesInWords(pipes, measures);
  }

  const hasStandby = [...built.values()].some(({ standbySegments }) => standbySegments.length > 0);
  const kinds = new Set([...built.values()].flatMap(({ renewal }) => renewal?.kind ?? []));
  const renewalEntries: LegendGroup['entries'] = [...kinds]
    .sort()
    .map((kind) => [RENEWALS[kind].name, RENEWALS[kind].stroke]);
  const idleEntries: LegendGroup['entries'] = results.moment ? [['Off or shut', IDLE]] : [];
  const samples = new Set(diameters.length > 0 ? [least, diameters[diameters.length >> 1], most] : []);
  const theme: Theme = {
    strokesOf: (edge) => (route?.has(edge.id) ? [HALO, ...pipesOf(edge)] : pipesOf(edge)),
    markerOf,
    marksOn: (edge) => (built.has(edge.id) ? valveMarks(edge, results.valves.get(edge.id)) : []),
    labelOf,
    legend: [
      {
        entries: [
          ['New pipe', TREE],
          [hasStandby ? 'Loop or standby' : 'Loop', LOOP],
          ...renewalEntries,
          ['Unused street', UNUSED],
          ...fixedEntries(network, idleEntries),
          ...valveEntries(network, results.valves.size > 0),
        ],
      },
      {
        title: `Diameter (${measures.diameter.unit})`,
        entries: [...samples].map((size) => [bare(size, measures.diameter), { ...TREE, width: widthOf(size) }]),
      },
      junctionLegend(results, outage),
    ],
  };
  const zoned = withPressureZones(theme, results.zones, flows, measures, results.tanks.at.size === 0);
  return withTankZones(zoned, results.tanks, flows, Boolean(outage));
}
