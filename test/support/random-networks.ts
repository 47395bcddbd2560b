// Seeded networks of existing pipes, with a plan that lays more, for comparing solvers.
import { Random } from '../../src/core/search/random.js';
import { junction, problem, source } from './problems.ts';

const ROUGHNESS = { HAZEN_WILLIAMS: [90, 140], DARCY_WEISBACH: [1e-6, 1e-3], CHEZY_MANNING: [0.009, 0.014] };

/** `devices` lists what may stand in place of a pipe: CV, CURVE, POWER, SITE, a valve type, or EMITTER at a junction. */
export function randomNetwork(seed, { devices = [], formula = undefined, demandScale = 1, mostJunctions = 25 } = {}) {
  const random = new Random(seed);
  const between = (low, high) => low + (high - low) * random.fraction();
  const pick = (items) => items[random.below(items.length)];
  const sometimes = (chance, value) => (random.fraction() < chance ? value : {});
  const headLoss = { formula: formula ?? pick(Object.keys(ROUGHNESS)) };
  const size = () => ({ diameter: pick([0.1, 0.15, 0.2, 0.3]), roughness: between(...ROUGHNESS[headLoss.formula]) });
  const run = (length) => pick([[1], [0.25, 0.75]]).map((share) => ({ ...size(), length: share * length }));

  const sources = Array.from({ length: 1 + random.below(3) }, (_, index) => source(`S${index}`, between(60, 80)));
  const junctions = Array.from({ length: 2 + random.below(mostJunctions - 1) }, (_, index) => {
    const emitter = { coefficient: between(1e-4, 1e-3), exponent: 0.6 };
    const demand = demandScale * pick([0, 1, 1, 1, 1, 1, -0.2]) * between(0.0005, 0.005);
    return junction(`J${index}`, between(0, 20), demand, sometimes(devices.includes('EMITTER') ? 0.3 : 0, { emitter }));
  });
  const ids = [...sources, ...junctions].map(({ id }) => id);
  const tree = junctions.map(({ id }, index) => [ids[random.below(sources.length + index)], id]);
  const loops = Array.from({ length: random.below(junctions.length) }, () => [pick(ids), pick(junctions).id]);
  const network = problem({ headLoss, sources, junctions, links: [], pumps: [], valves: [] });
  const plan = { links: [], sources: [], pumps: [] };

  const addDevice = (edge, kind) => {
    const [flow, head] = [between(0.01, 0.03), between(5, 30)];
    const points = (...pairs) => pairs.map(([q, h]) => ({ flow: q * flow, head: h * head }));
    const curve = pick([
      points([1, 1]),
      points([0, 1.2], [1, 1], [2, 0.3]),
      points([0, 1.3], [1, 1.1], [2, 0.7], [3, 0]),
    ]);
    const setting = { PRV: between(25, 60), PSV: between(40, 65), PBV: between(1, 5), FCV: flow / 4, TCV: head }[kind];
    if (kind === 'CURVE') network.pumps.push({ ...edge, curve, ...sometimes(0.3, { speed: between(0.8, 1.2) }) });
    else if (kind === 'POWER') network.pumps.push({ ...edge, power: head / 10 });
    else if (kind === 'SITE') {
      network.pumps.push({ ...edge, site: { efficiency: 0.7, costPerKilowatt: 1 } });
      plan.pumps.push({ id: edge.id, duties: [{ loadingId: 'base', flow, head }] });
    } else {
      const law = kind === 'GPV' ? { curve: points([0, 0], [1, 0.2], [2, 1]) } : { setting };
      network.valves.push({ ...edge, type: kind, diameter: 0.15, ...law, ...sometimes(0.5, { minorLoss: 2 }) });
    }
  };

  [...tree, ...loops].forEach(([from, to], index) => {
    if (from === to) return;
    const kind = random.fraction() < 0.15 ? pick(devices) : undefined;
    const link = {
      id: `L${index}`,
      from,
      to,
      length: between(50, 800),
      ...sometimes(0.3, { minorLoss: between(0, 9) }),
    };
    if (kind === 'CV') link.checkValve = true;
    else if (kind && kind !== 'EMITTER') {
      // A pipe on either side keeps two devices from contradicting each other outright.
      const [inlet, outlet] = [`in${index}`, `out${index}`];
      network.junctions = [...network.junctions, junction(inlet, 10, 0), junction(outlet, 10, 0)];
      network.links.push({ id: `A${index}`, from, to: inlet, length: 100, existing: size() });
      addDevice({ id: `D${index}`, from: inlet, to: outlet }, kind);
      link.from = outlet;
    }
    const isExisting = random.fraction() < 0.5;
    network.links.push(isExisting ? { ...link, existing: size(), allowParallel: true } : link);
    const segments = !isExisting || random.fraction() < 0.2 ? run(link.length) : [];
    plan.links.push({ id: link.id, segments, standbySegments: random.fraction() < 0.1 ? run(link.length) : [] });
  });
  return { network, plan };
}

/** A random network with a price list, so that its links without a pipe are candidates. */
export function randomDesignProblem(seed, { loadings = true, mostJunctions = 10 } = {}) {
  const devices = ['CV', 'CURVE', 'SITE', 'PRV', 'TCV'];
  const { network } = randomNetwork(seed, { devices, mostJunctions, demandScale: 4 });
  const roughness = ROUGHNESS[network.headLoss.formula][1];
  const fire = { id: 'fire', minPressure: 10, junctions: [{ id: 'J1', extraDemand: 0.03 }] };
  return {
    ...network,
    catalogue: network.catalogue.map((size) => ({ ...size, roughness })),
    limits: { minPressure: 20, ...(seed % 3 === 0 && { maxVelocity: 2.5 }) },
    loadings: loadings && seed % 2 === 0 ? [{ id: 'peak' }, fire] : [],
    energy: { pricePerKilowattHour: 0.1, years: 20, discountRate: 0.05 },
  };
}
