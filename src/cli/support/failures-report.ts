import type { Problem } from '../../core/network/problem.js';
import { inRuns, type FailureAnalysis, type JunctionRuns } from '../../core/reliability/failures/failure-analysis.js';
import { figure } from '../../formats/results/words.js';
import { jsonText } from '../../formats/shared/text.js';
import { converterOf, convertFields, unitLabels } from '../../formats/shared/units.js';
import { textTable } from './terminal.js';

const NAMED_JUNCTIONS = 4;

const brief = (value: number): number => (value >= 100 ? Math.round(value) : Number(value.toPrecision(3)));

/** Flows in the problem's unit. Volumes stay in cubic metres. */
function inOwnUnits(problem: Problem, analysis: FailureAnalysis): FailureAnalysis {
  const { fromSi } = converterOf(problem);
  return {
    ...convertFields(analysis, { totalDemand: 'flow', intactUnservedDemand: 'flow' }, fromSi),
    links: analysis.links.map((link) => convertFields(link, { unservedDemand: 'flow' }, fromSi)),
  };
}

export function failuresJson(problem: Problem, analysis: FailureAnalysis): string {
  const { links, junctions, ...totals } = inOwnUnits(problem, analysis);
  const ids = junctions.map(({ id }) => id);
  const named = links.map((link) => ({ ...link, cutOff: inRuns(ids, link.cutOff), short: inRuns(ids, link.short) }));
  return jsonText({ units: problem.units, ...totals, links: named, junctions });
}

export function failuresText(problem: Problem, analysis: FailureAnalysis, top: number): string {
  const { links, junctions, totalDemand, intactUnservedDemand, resilienceIndex, unservedVolumePerYear } = inOwnUnits(
    problem,
    analysis,
  );
  const { flow } = unitLabels(problem.units);
  const names = (runs: JunctionRuns): string => {
    const ids = inRuns(junctions, runs).map(({ id }) => id);
    return ids.slice(0, NAMED_JUNCTIONS).join(', ') + (ids.length > NAMED_JUNCTIONS ? ', …' : '');
  };
  const critical = links
    .slice(0, top)
    .map((link) => [
      ...[link.rank, link.linkId, brief(link.unservedDemand), link.cutOffCount, link.shortCount],
      ...[brief(link.breaksPerYear), Math.round(link.unservedVolumePerYear), names([...link.cutOff, ...link.short])],
      link.balanced ? undefined : 'no solution: only those cut off count',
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
  ];
  return [
    textTable({ name: 'Most critical links', rows: [headings, ...critical] }),
    textTable({
      name: 'Least available junctions',
      rows: [['Junction', 'Availability (%)', 'Lost (m³ a year)'], ...exposed],
    }),
    summary.join('\n'),
  ].join('\n\n');
}
