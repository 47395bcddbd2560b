// A problem and its options with a cure's changes made.
import type { Change, LimitKind } from '../../network/explanation.js';
import type { CatalogueEntry, Loading, Problem } from '../../network/problem.js';
import { withHeads } from '../../network/raise.js';
import type { DesignOptions } from '../../search/options.js';

export const LIMIT_FIELDS = {
  MIN_PRESSURE: 'minPressure',
  MAX_PRESSURE: 'maxPressure',
  MAX_VELOCITY: 'maxVelocity',
  MAX_GRADIENT: 'maxGradient',
  MAX_SUPPLY: 'maxSupply',
} as const satisfies Record<LimitKind, string>;

export function applyCure<Options extends Partial<DesignOptions>>(
  problem: Problem,
  options: Options,
  { changes }: { changes: Change[] },
): { problem: Problem; options: Options } {
  const failureDemand = changes.find(({ kind }) => kind === 'FAILURE_DEMAND')?.to;
  return {
    problem: changes.reduce(changed, problem),
    options: failureDemand ? { ...options, failureDemand } : options,
  };
}

/** Of the widest, the one that holds the most pressure. */
export function widestOf({ catalogue }: Problem): CatalogueEntry {
  const top = Math.max(...catalogue.map(({ diameter }) => diameter));
  return catalogue.filter(({ diameter }) => diameter === top).reduce((a, b) => (b.cost > a.cost ? b : a));
}

function changed(problem: Problem, { kind, id, loadingId, inFire, to, cost = 0 }: Change): Problem {
  const { catalogue, fire, limits, loadings, junctions, sources } = problem;
  if (kind === 'FAILURE_DEMAND') return problem;
  if (kind === 'SOURCE_HEAD') return withHeads(problem, new Map([[id ?? '', to]]));
  if (kind === 'PARALLEL_PIPES')
    return {
      ...problem,
      links: problem.links.map((link) => (link.existing ? { ...link, allowParallel: true } : link)),
    };
  if (kind === 'FIRE_FLOW') return { ...problem, fire: fire && { ...fire, flow: to } };
  if (kind === 'LARGER_SIZE') {
    return { ...problem, catalogue: [...catalogue, { ...widestOf(problem), name: undefined, diameter: to, cost }] };
  }
  const limit = { [LIMIT_FIELDS[kind]]: to };
  const within = <Item extends { id: string }>(items: Item[]): Item[] =>
    items.map((item) => (item.id === id ? { ...item, ...limit } : item));
  const inLoading = (loading: Loading): Loading => {
    if (id === undefined) return { ...loading, ...limit };
    const entries = loading.junctions ?? [];
    return { ...loading, junctions: within(entries.some((entry) => entry.id === id) ? entries : [...entries, { id }]) };
  };
  if (inFire) return { ...problem, fire: fire && { ...fire, ...limit } };
  if (kind === 'MAX_SUPPLY') return { ...problem, sources: within(sources) };
  if (loadingId !== undefined)
    return { ...problem, loadings: loadings.map((each) => (each.id === loadingId ? inLoading(each) : each)) };
  return id === undefined
    ? { ...problem, limits: limits && { ...limits, ...limit } }
    : { ...problem, junctions: within(junctions) };
}
