import type { Problem } from '../../core/network/problem.js';
import {
  inRuns,
  type Failure,
  type FailureAnalysis,
  type JunctionRuns,
  type SegmentFailure,
} from '../../core/reliability/failures/failure-analysis.js';
import { figure } from '../../formats/results/words.js';
import { jsonText } from '../../formats/shared/text.js';
import { converterOf, convertFields, unitLabels } from '../../formats/shared/units.js';
import { textTable } from './terminal.js';

const NAMED_IDS = 4;
const UNBALANCED = 'no solution: only those cut off count';

const someOf = (ids: string[]): string => ids.slice(0, NAMED_IDS).join(', ') + (ids.length > NAMED_IDS ? ', …' : '');
const brief = (value: number): number => (value >= 100 ? Math.round(value) : Number(value.toPrecision(3)));

/** Flows in the problem's unit. Volumes stay in cubic metres. */
function inOwnUnits(problem: Problem, analysis: FailureAnalysis): FailureAnalysis {
  const { fromSi } = converterOf(problem);
  return {
    ...convertFields(analysis, { totalDemand: 'flow', intactUnservedDemand: 'flow' }, fromSi),
    links: analysis.links.map((link) => convertFields(link, { unservedDemand: 'flow' }, fromSi)),
    segments: analysis.segments?.map((segment) =>
      convertFields(segment, { unservedDemand: 'flow', downstreamDemand: 'flow' }, fromSi),
    ),
  };
}

export function failuresJson(problem: Problem, analysis: FailureAnalysis): string {
  const { links, junctions, segments, ...totals } = inOwnUnits(problem, analysis);
  const ids = junctions.map(({ id }) => id);
  const named = (failure: Failure): object => ({
    ...failure,
    cutOff: inRuns(ids, failure.cutOff),
    short: inRuns(ids, failure.short),
  });
  const shutOffs = segments?.map((segment) => ({ ...named(segment), downstream: inRuns(ids, segment.downstream) }));
  return jsonText({ units: problem.units, ...totals, links: links.map(named), segments: shutOffs, junctions });
}

export function failuresText(problem: Problem, analysis: FailureAnalysis, top: number): string {
  const { links, segments, junctions, totalDemand, intactUnservedDemand, resilienceIndex, unservedVolumePerYear } =
    inOwnUnits(problem, analysis);
  const { flow } = unitLabels(problem.units);
  const names = (runs: JunctionRuns): string => someOf(inRuns(junctions, runs).map(({ id }) => id));
  const critical = links
    .slice(0, top)
    .map((link) => [
      ...[link.rank, link.linkId, brief(link.unservedDemand), link.cutOffCount, link.shortCount],
      ...[brief(link.breaksPerYear), Math.round(link.unservedVolumePerYear), names([...link.cutOff, ...link.short])],
      link.balanced ? undefined : UNBALANCED,
    ]);
  const exposed = junctions
    .toSorted((a, b) => a.availability - b.availability)
    .slice(0, top)
    .map(({ id, availability, unservedVolumePerYear: lost }) => [
      id,
      +(100 * availability).toFixed(4),
      Math.round(lost),
    ]);
  const headings = [
    'Rank',
    'Link',
    `Not served (${flow})`,
    'Cut off',
    'Short',
    'Breaks a year',
    'Lost (m³ a year)',
    'Junctions',
    'Note',
  ];
  const summary = [
    `Demand      ${figure(totalDemand)} ${flow}, of which ${figure(intactUnservedDemand)} is not served with every link in service`,
    `Resilience  ${resilienceIndex === undefined ? 'none: the sources have no head to spare' : `${figure(resilienceIndex, 3)} (Todini's index)`}`,
    `Expected    ${figure(unservedVolumePerYear, 0)} m³ a year not served because of breaks`,
    ...(segments
      ? [
          `            ${figure(analysis.unservedVolumePerYearBySegment ?? 0, 0)} m³ with each break closing its segment, of which there are ${figure(segments.length, 0)}`,
        ]
      : []),
  ];
  return [
    textTable({ name: 'Most critical links', rows: [headings, ...critical] }),
    ...(segments ? [segmentTable(segments.slice(0, top), flow, names)] : []),
    textTable({
      name: 'Least available junctions',
      rows: [['Junction', 'Availability (%)', 'Lost (m³ a year)'], ...exposed],
    }),
    summary.join('\n'),
  ].join('\n\n');
}

function segmentTable(segments: SegmentFailure[], flow: string, names: (runs: JunctionRuns) => string): string {
  const headings = [
    'Rank',
    'Links',
    'Valves to close',
    `Not served (${flow})`,
    `Downstream (${flow})`,
    'Cut off',
    'Short',
  ];
  const rows = segments.map((segment) => [
    ...[segment.rank, someOf(segment.linkIds), segment.valves.length, brief(segment.unservedDemand)],
    ...[brief(segment.downstreamDemand), segment.cutOffCount, segment.shortCount, brief(segment.breaksPerYear)],
    names([...segment.cutOff, ...segment.short]),
    segment.balanced ? undefined : UNBALANCED,
  ]);
  return textTable({
    name: 'Most critical shut-offs',
    rows: [[...headings, 'Breaks a year', 'Junctions', 'Note'], ...rows],
  });
}
