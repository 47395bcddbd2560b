// Seeded problems for the tree pricer and the layout search, and brute force to judge them by.
import { DisjointSets } from '../../src/core/graph/disjoint-sets.js';
import { Random } from '../../src/core/search/random.js';
import { CATALOGUE, junction, link, problem, source } from './problems.ts';

/** A connected network of plain candidates: a random tree, and `chords` more links. */
export function plainProblem(random, junctionCount, chords, sourceCount = 1) {
  const sources = Array.from({ length: sourceCount }, (_, index) => source(`R${index}`, 50 + 10 * random.fraction()));
  const junctions = Array.from({ length: junctionCount }, (_, index) =>
    junction(`J${index}`, 20 * random.fraction(), random.fraction() < 0.3 && index > 0 ? 0 : 0.012 * random.fraction()),
  );
  const ids = [...sources, ...junctions].map((node) => node.id);
  const ends = junctions.map(({ id }, index) => [ids[random.below(sourceCount + index)], id]);
  while (ends.length < junctionCount + chords) {
    const [from, to] = [ids[random.below(ids.length)], junctions[random.below(junctionCount)].id];
    if (from !== to) ends.push([from, to]);
  }
  const links = ends.map(([from, to], index) => link(from, to, 100 + 900 * random.fraction(), { id: `L${index}` }));
  return problem({ sources, junctions, links });
}

/** Each of the things that the pricer takes exactly, in some problems and not in others. */
export function variedProblem(seed, junctionCount, chords) {
  const random = new Random(seed);
  const maybe = (chance, value) => (random.fraction() < chance ? value : undefined);
  const between = (low, high) => low + (high - low) * random.fraction();
  const plain = plainProblem(random, junctionCount, chords, 1 + random.below(2));
  const [formula, roughness] = maybe(0.25, ['DARCY_WEISBACH', 1e-4]) ??
    maybe(0.1, ['CHEZY_MANNING', 0.011]) ?? ['HAZEN_WILLIAMS', 130];
  const priceSpread = maybe(0.4, 0.7) ?? 0;
  const catalogue = CATALOGUE.map((size) => ({
    diameter: size.diameter,
    cost: size.cost * between(1 - priceSpread, 1 + priceSpread),
    roughness: roughness * between(0.9, 1.1),
  }));
  const injects = maybe(0.3, 0.25) ?? 0;
  const links = plain.links.map((edge) => ({
    ...edge,
    ...maybe(0.3, { from: edge.to, to: edge.from }),
    ...(maybe(0.08, { existing: { diameter: 0.2, roughness } }) ?? maybe(0.1, { allowedDiameters: [0.15, 0.3] })),
    minorLoss: maybe(0.1, 8),
    costFactor: maybe(0.1, 1.7),
    checkValve: maybe(0.04, true),
  }));
  const site = { efficiency: 0.7, costPerKilowatt: between(100, 3000), maxHead: maybe(0.5, 12) };
  const drive = maybe(0.2, { site }) ?? maybe(0.1, { curve: [{ flow: 0.05, head: 10 }] });
  const pumped = drive ? links.splice(random.below(junctionCount), 1) : [];
  return {
    ...plain,
    headLoss: { formula },
    catalogue,
    links,
    pumps: pumped.map(({ id, from, to }) => ({ id, from, to, ...drive })),
    energy: { pricePerKilowattHour: 0.01, years: 10, discountRate: 0.05 },
    limits: {
      minPressure: between(15, 33),
      maxPressure: maybe(0.3, between(42, 58)),
      maxVelocity: maybe(0.3, between(0.4, 1.5)),
      maxGradient: maybe(0.3, between(0.001, 0.01)),
    },
    sources: plain.sources.map((node) => ({
      ...node,
      raiseCost: maybe(0.3, between(500, 9000)),
      maxSupply: maybe(0.15, 0.03),
    })),
    junctions: plain.junctions.map((node) => ({ ...node, demand: node.demand * (maybe(injects, -1) ?? 1) })),
  };
}

export function* subsets(items) {
  for (let mask = 0; mask < 2 ** items.length; mask++) yield items.filter((_, index) => (mask >> index) & 1);
}

/** Whether the edges are a forest with one source a tree that reaches every demand and the ends of fixed edges. */
export function isLayoutTree({ graph, rules, hasDemand }, edges) {
  const parts = new DisjointSets(graph.nodeCount);
  for (let node = 1; node < graph.sourceCount; node++) parts.join(0, node);
  if (!edges.every((edge) => parts.join(graph.from[edge], graph.to[edge]))) return false;
  const built = [...edges, ...[...graph.edges.keys()].filter((edge) => rules.fixed[edge] && rules.open[edge])];
  const needed = [...hasDemand.keys()].filter((node) => hasDemand[node]);
  return [...needed, ...built.flatMap((edge) => [graph.from[edge], graph.to[edge]])].every(
    (node) => parts.find(node) === 0,
  );
}
