// Tank siting on a given tree as an integer program for HiGHS, and seeded trees for it. It shares no arithmetic with the
// pricer. Links and pumps must point away from the source.
import { Random } from '../../dist/core/search/random.js';
import { LinearProgram } from '../../dist/core/sizing/linear-program.js';

const lossPerMetre = ({ diameter, roughness }, flow) => (10.6668 * (flow / roughness) ** 1.852) / diameter ** 4.871;
const speedIn = ({ diameter }, flow) => flow / ((Math.PI * diameter ** 2) / 4);
const subsetsOf = (items) => items.reduce((sets, item) => [...sets, ...sets.map((set) => [...set, item])], [[]]);

function tankPrice({ prices, daysOfDemand }, demand) {
  const volume = demand * 86_400 * daysOfDemand;
  const next = prices.findIndex((price, index) => index > 0 && price.volume >= volume);
  if (next < 0) return undefined;
  const [low, high] = [prices[next - 1], prices[next]];
  return low.cost + ((high.cost - low.cost) * (volume - low.volume)) / (high.volume - low.volume);
}

/** Each way to build an edge at a flow: a column from 0 to `most`, with its cost and head loss for each unit. */
function waysOf(edge, flow, hours, { catalogue, limits, energy }) {
  if (edge.site) {
    const { efficiency, costPerKilowatt, minPower, maxHead } = edge.site;
    const kilowatts = (9.80665 * flow * maxHead) / efficiency;
    const running = kilowatts * energy.pricePerKilowattHour * hours * 365 * energy.years;
    const smallest = Math.min(1, minPower / kilowatts);
    const at = (share) => ({
      cost: flow && costPerKilowatt * Math.max(minPower, share * kilowatts) + share * running,
      loss: -share * maxHead,
    });
    return [[{ cost: 0, loss: 0 }], [at(0), at(smallest), at(1)]];
  }
  const fits = (pipe, share) => speedIn(pipe, share * flow) <= (limits.maxVelocity ?? Infinity);
  const way = (size, share) => ({
    cost: size.cost * edge.length,
    loss: lossPerMetre(size, share * flow) * edge.length,
  });
  if (!edge.existing) return [catalogue.filter((size) => fits(size, 1)).map((size) => way(size, 1))];
  const conveyance = (pipe) => lossPerMetre(pipe, 1) ** (-1 / 1.852);
  const beside = (edge.allowParallel ? catalogue : []).flatMap((size) => {
    const share = conveyance(size) / (conveyance(size) + conveyance(edge.existing));
    return fits(size, share) && fits(edge.existing, 1 - share) ? [[way(size, share)]] : [];
  });
  return [fits(edge.existing, 1) ? [way({ ...edge.existing, cost: 0 }, 1)] : [], ...beside];
}

/** Its least cost is that of the tree with its tanks; it has no solution where they cannot meet the limits. */
export function tankProgram(problem) {
  const { storage, limits, junctions, sources } = problem;
  const program = new LinearProgram();
  const row = (lower, upper, terms) =>
    program.addRow(
      lower,
      upper,
      terms.map(([column]) => column),
      terms.map(([, coefficient]) => coefficient),
    );
  const edges = [...problem.links, ...problem.pumps];
  const below = new Map(edges.map(({ from }) => [from, edges.filter((edge) => edge.from === from)]));
  const own = new Map(junctions.map(({ id, demand }) => [id, demand]));
  const demandBelow = ({ to }) => (below.get(to) ?? []).reduce((sum, edge) => sum + demandBelow(edge), own.get(to));
  const [{ id: sourceId, head: sourceHead, raiseCost }] = sources;
  const raise = program.addColumn(raiseCost ?? 0, 0, raiseCost ? Infinity : 0);
  const heads = new Map(
    junctions.map(({ id, elevation }) => [id, program.addColumn(0, elevation + limits.minPressure, Infinity)]),
  );
  const inZone = new Map(edges.map(({ from, to }) => [to, program.addColumn(0, 0, from === sourceId ? 0 : 1, true)]));

  const losses = new Map();
  for (const edge of edges) {
    const terms = [];
    for (const [hours, isZone] of [
      [storage.fillHours, false],
      [storage.drawHours, true],
    ]) {
      const groups = waysOf(edge, (demandBelow(edge) * 24) / hours, hours, problem).filter((ways) => ways.length > 0);
      const chosen = groups.map((ways) => {
        const group = program.addColumn(0, 0, 1, groups.length > 1);
        const shares = ways.map(({ cost, loss }) => [program.addColumn(cost, 0, 1), loss]);
        row(0, 0, [[group, -1], ...shares.map(([column]) => [column, 1])]);
        terms.push(...shares);
        return [group, 1];
      });
      row(Number(!isZone), Number(!isZone), [...chosen, [inZone.get(edge.to), isZone ? -1 : 1]]);
    }
    losses.set(edge, [[heads.get(edge.to), 1], ...terms]);
    const isFirst = edge.from === sourceId;
    row(-Infinity, isFirst ? sourceHead : 0, [...losses.get(edge), [isFirst ? raise : heads.get(edge.from), -1]]);
  }

  const lift = problem.pumps.reduce((sum, { site }) => sum + site.maxHead, raiseCost ? 200 : 0);
  for (const { id, elevation, demand, tank } of junctions) {
    const children = below.get(id) ?? [];
    const sitings = subsetsOf(children).flatMap((outlets) => {
      const served = outlets.reduce((sum, edge) => sum + demandBelow(edge), demand);
      const hasTank = served > 0 || tank === 'REQUIRED';
      const price = hasTank ? tankPrice(storage, served) : 0;
      if (price === undefined || (hasTank ? tank === 'FORBIDDEN' : outlets.length > 0)) return [];
      const chosen = program.addColumn(price, 0, 1, true);
      const height = program.addColumn(price * (storage.costPerHeight ?? 0), 0, Infinity);
      row(-Infinity, 0, [
        [height, 1],
        [chosen, hasTank ? -storage.maxHeight : 0],
      ]);
      return [{ outlets, chosen, height }];
    });
    const heights = sitings.map(({ height }) => [height, -1]);
    if (tank === 'REQUIRED') program.fix(inZone.get(id), 0);
    row(1, 1, [[inZone.get(id), 1], ...sitings.map(({ chosen }) => [chosen, 1])]);
    row(elevation + limits.minPressure, Infinity, [[heads.get(id), 1], ...heights]);
    const reach = Math.max(0, sourceHead + lift - elevation);
    for (const edge of children) {
      const feeding = sitings.filter(({ outlets }) => outlets.includes(edge)).map(({ chosen }) => chosen);
      row(0, 0, [[inZone.get(edge.to), -1], [inZone.get(id), 1], ...feeding.map((column) => [column, 1])]);
      row(-Infinity, elevation + reach, [...losses.get(edge), ...heights, ...feeding.map((column) => [column, reach])]);
    }
  }
  return program;
}

/** A tree that falls away from its source. With `varied` it has pumps, old pipes, rules for tanks and a velocity limit. */
export function randomTankTree(seed, size, varied = false) {
  const random = new Random(seed);
  const between = (low, high) => low + (high - low) * random.fraction();
  const sometimes = (chance, fields) => (varied && random.fraction() < chance ? fields : {});
  const [junctions, links, pumps] = [[], [], []];
  for (let index = 0; index < size; index++) {
    const parent = junctions[index - 1 - random.below(Math.min(index + 1, 5))];
    const elevation = (parent?.elevation ?? 100) + between(-5, 2.5);
    const demand = random.fraction() < 0.25 && index < size - 1 ? 0 : between(0.0002, 0.012 / Math.sqrt(size));
    const rule = { ...sometimes(parent ? 0.12 : 0, { tank: 'FORBIDDEN' }), ...sometimes(0.05, { tank: 'REQUIRED' }) };
    junctions.push({ id: `J${index}`, elevation, demand, ...rule });
    const edge = { id: `E${index}`, from: parent?.id ?? 'R', to: `J${index}` };
    const site = { efficiency: 0.7, costPerKilowatt: 30_000, minPower: between(0.1, 3), maxHead: 40 };
    const old = sometimes(0.2, {
      existing: { diameter: 0.14, roughness: 120 },
      allowParallel: random.fraction() < 0.8,
    });
    if (varied && random.fraction() < 0.12) pumps.push({ ...edge, site });
    else links.push({ ...edge, length: between(200, 2000), ...old });
  }
  const volumes = [0, 25, 75, 200, 400, 2000];
  return {
    units: { flow: 'LPS', length: 'M', diameter: 'MM' },
    headLoss: { formula: 'HAZEN_WILLIAMS', coefficient: 10.6668 },
    catalogue: [63, 75, 90, 110, 140, 180, 225, 280, 355, 450, 560].map((bore) => ({
      diameter: bore / 1000,
      cost: Math.round(0.04 * bore ** 1.95),
      roughness: 140,
    })),
    limits: { minPressure: 7, ...sometimes(0.3, { maxVelocity: 1.5 }) },
    sources: [{ id: 'R', head: between(varied ? 112 : 125, 150), ...sometimes(0.2, { raiseCost: 60_000 }) }],
    junctions,
    links,
    pumps,
    valves: [],
    loadings: [],
    breakRates: [],
    energy: { pricePerKilowattHour: 1.5, years: 10, discountRate: 0 },
    storage: {
      fillHours: 12 + 4 * random.below(3),
      drawHours: 4 + 2 * random.below(3),
      daysOfDemand: 0.5,
      maxHeight: 25,
      prices: volumes.map((volume) => ({ volume, cost: Math.round(90_000 * volume ** 0.6) })),
      costPerHeight: 0.01 * random.below(3),
    },
  };
}
