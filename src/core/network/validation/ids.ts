// Ids that are used twice, or that name nothing.
import type { Problem } from '../problem.js';
import { quoted, type Path, type Report } from './place.js';

export const EDGE_LISTS = ['links', 'pumps', 'valves'] as const;

export function checkIds(problem: Problem, report: Report): void {
  const nodeIds = uniqueIds(problem, ['sources', 'junctions'], report);
  uniqueIds(problem, EDGE_LISTS, report);
  uniqueIds(problem, ['loadings'], report);
  for (const list of EDGE_LISTS) {
    problem[list].forEach((edge, index) => {
      for (const end of ['from', 'to'] as const) {
        if (nodeIds.has(edge[end])) continue;
        report('UNKNOWN_ID', [list, index, end], `is ${quoted(edge[end])}, which is no source or junction.`);
      }
      if (edge.from !== edge.to) return;
      report('INVALID_VALUE', [list, index, 'to'], `is ${quoted(edge.to)}, the node where it also starts.`);
    });
  }
  checkLoadingJunctions(problem, report);
}

function uniqueIds(
  problem: Problem,
  lists: readonly ('sources' | 'junctions' | 'loadings' | (typeof EDGE_LISTS)[number])[],
  report: Report,
): Map<string, string> {
  const listOf = new Map<string, string>();
  for (const list of lists) {
    problem[list].forEach(({ id }, index) => {
      const earlier = listOf.get(id);
      if (earlier) report('DUPLICATE_ID', [list, index, 'id'], `is already used by one of the ${earlier}.`);
      else listOf.set(id, list);
    });
  }
  return listOf;
}

function checkLoadingJunctions({ junctions, loadings }: Problem, report: Report): void {
  if (loadings.length === 0) return;
  const known = new Set(junctions.map((junction) => junction.id));
  loadings.forEach((loading, index) => {
    const seen = new Set<string>();
    loading.junctions?.forEach(({ id }, entry) => {
      const path: Path = ['loadings', index, 'junctions', entry, 'id'];
      if (!known.has(id)) report('UNKNOWN_ID', path, `is ${quoted(id)}, which is no junction.`);
      else if (seen.has(id)) report('DUPLICATE_ID', path, `names junction ${quoted(id)} a second time.`);
      seen.add(id);
    });
  });
}
