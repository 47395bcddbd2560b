// The mains see a tank as one demand, but a main that fails takes the water of all whom its tanks serve.
import { indexOf } from '../../graph/graph.js';
import type { Redundancy, UnprotectedLink } from '../../network/design.js';
import { demandCountOf, modelOf } from '../../network/model.js';
import type { Problem } from '../../network/problem.js';
import type { TankZone } from '../../network/tank-zones.js';
import { Exposure, JUNCTIONS_NAMED } from '../../reliability/exposure.js';

/** `redundancy` is that of the `sited` problem, whose mains and zones are apart. */
export function withUsersCounted(
  problem: Problem,
  sited: Problem,
  zones: TankZone[],
  redundancy: Redundancy,
): Redundancy {
  if (redundancy.unprotectedLinks.length === 0) return redundancy;
  const candidates = new Set(sited.links.map(({ id }) => id));
  const model = modelOf({ ...problem, links: problem.links.filter(({ id }) => candidates.has(id)) });
  const { graph, hasDemand } = model;
  const edges = redundancy.unprotectedLinks.map(({ linkId }) => indexOf(graph.edgeIndex, linkId));
  const cutOff = new Map(new Exposure(model).unprotected(edges).map((link) => [link.linkId, link]));
  const draws = (id: string): boolean => hasDemand[indexOf(graph.nodeIndex, id)] === 1;
  const usersOf = new Map(zones.map(({ junction, junctionIds }) => [junction, junctionIds.filter(draws)]));
  // Only the first few that fall short are known by name, and the rest count as one each.
  const leftShort = (link: UnprotectedLink): UnprotectedLink => {
    const users = link.junctionIds.flatMap((id) => usersOf.get(id) ?? id);
    const junctionCount = link.junctionCount - link.junctionIds.length + users.length;
    return { ...link, junctionCount, junctionIds: users.slice(0, JUNCTIONS_NAMED) };
  };
  return {
    ...redundancy,
    unprotectedLinks: redundancy.unprotectedLinks.map((link) => cutOff.get(link.linkId) ?? leftShort(link)),
    demandCount: demandCountOf(model),
  };
}
