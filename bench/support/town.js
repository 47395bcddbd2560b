import { Random } from '../../dist/core/search/random.js';

const BLOCK = 150;
const MILLIMETRES = [50, 63, 80, 100, 125, 150, 200, 250, 300, 400, 500, 600, 800, 1000];
const CATALOGUE = MILLIMETRES.map((size) => ({
  diameter: size / 1000,
  cost: Math.round(800 + 3.5 * size ** 1.43) / 100,
  roughness: 140,
}));

/** A `Problem`, in SI: a skewed street grid on rolling ground, with reservoirs round its edge. */
export function town(junctionCount, seed = 1) {
  const random = new Random(seed);
  const side = Math.ceil(Math.sqrt(junctionCount));
  const junctions = junctionsOf(junctionCount, side, random);
  const gates = gatesOf(junctions, side);
  const head = Math.round(145 + side / 4);
  const sources = gates.map(({ x, y }, index) => ({ id: `R${index + 1}`, head, x, y: y + (y < BLOCK ? -300 : 300) }));
  const ends = [...streetsOf(junctions, side, random), ...sources.map((source, index) => [source, gates[index]])];
  const links = ends.map(([from, to], index) => ({
    id: `P${index + 1}`,
    from: from.id,
    to: to.id,
    length: Math.round(Math.hypot(from.x - to.x, from.y - to.y) * (1 + 0.6 * random.fraction())),
  }));
  return {
    name: `Generated town, ${junctionCount} junctions`,
    units: { flow: 'LPS', length: 'M', diameter: 'MM' },
    headLoss: { formula: 'HAZEN_WILLIAMS' },
    limits: { minPressure: 20 },
    catalogue: CATALOGUE,
    ...{ sources, junctions, links, pumps: [], valves: [], loadings: [], breakRates: [] },
  };
}

function junctionsOf(count, side, random) {
  const [phaseX, phaseY] = [6 * random.fraction(), 6 * random.fraction()];
  const meanDemand = Math.min(0.0015, 2 / count);
  return Array.from({ length: count }, (_, index) => {
    const x = Math.round(BLOCK * ((index % side) + 0.5 * (random.fraction() - 0.5)));
    const y = Math.round(BLOCK * (Math.floor(index / side) + 0.5 * (random.fraction() - 0.5)));
    const ground = 100 + 7 * Math.sin(x / 700 + phaseX) + 6 * Math.cos(y / 900 + phaseY) + random.fraction();
    const demand = random.fraction() < 0.13 ? 0 : meanDemand * (0.2 + 1.6 * random.fraction());
    return { id: `J${index + 1}`, elevation: Math.round(10 * ground) / 10, demand, x, y };
  });
}

/** The junctions that the reservoirs feed, alternately on the first street and the last. */
function gatesOf(junctions, side) {
  const count = Math.min(4, Math.ceil(side / 25));
  return Array.from({ length: count }, (_, index) => {
    const along = Math.floor((side * (index + 0.5)) / count);
    return index % 2 === 0 ? junctions[along] : junctions[junctions.length - side + along];
  });
}

/** Each junction keeps a street to an earlier one, so that the town is connected; some others are missing. */
function streetsOf(junctions, side, random) {
  return junctions.flatMap((junction, index) => {
    const earlier = [index % side > 0 && junctions[index - 1], junctions[index - side]].filter(Boolean);
    if (earlier.length === 2 && random.fraction() < 0.28) earlier.splice(random.below(2), 1);
    return earlier.map((neighbour) => [neighbour, junction]);
  });
}
