// For the formats that hold only a steady network.
import type { Problem } from '../../core/network/problem.js';
import type { Notes } from '../shared/notes.js';
import { definedFields } from './draft.js';

export function withoutRun(problem: Problem): Problem {
  const without = <T extends object>(entries: T[], fields: Partial<Record<keyof T, undefined>>): T[] =>
    entries.map((entry) => definedFields({ ...entry, ...fields }));
  // Without its controls, a pipe that is still to be designed could never open.
  const links = problem.links.map((link) => (link.existing ? link : { ...link, closed: undefined }));
  return definedFields({
    ...problem,
    operation: undefined,
    epanet: undefined,
    sources: without(problem.sources, { tank: undefined, headPattern: undefined }),
    junctions: without(problem.junctions, { demands: undefined }),
    links: without(links, { given: undefined, initial: undefined }),
    pumps: without(problem.pumps, { speedPattern: undefined, energy: undefined, initial: undefined }),
    valves: without(problem.valves, { initial: undefined }),
  });
}

export function noteLostRun({ operation, epanet, sources, links }: Problem, notes: Notes): void {
  const parts = {
    'the duration of the run': operation?.times.duration,
    "tanks' levels and sizes": sources.some(({ tank }) => tank),
    patterns: operation?.patterns.length,
    controls: operation?.controls.length,
    rules: operation?.rules.length,
    leakage: operation?.leaks?.length,
    'the given sizes of pipes to design': links.some(({ given }) => given),
    "the EPANET file's options and other text": epanet,
  };
  const lost = Object.entries(parts).flatMap(([part, isThere]) => (isThere ? part : []));
  if (lost.length === 0) return;
  notes.unsupported(
    `This format holds a steady network, and leaves out ${lost.join(', ')}. A problem file holds them.`,
  );
}
