// The decisions that are not pipes: how far a source is raised, and the head of a pump under a loading.
import { edgesAt } from '../../graph/graph.js';
import { kilowattPresentValue, kilowattsDrawn } from '../../hydraulics/pumping-cost.js';
import type { PumpSite } from '../../network/problem.js';
import type { Sizing } from '../sizing.js';
import type { OperatingCase } from './operating-case.js';
import type { Simulator } from './simulator.js';

export interface HeadVariable {
  /** The edges that it shifts, and by how much for each metre. */
  edges: number[];
  shifts(operatingCase: OperatingCase): number[];
  /** Of a metre more, at the present flows and without a pump's capital. */
  cost: number;
  most: number;
  pump?: { index: number; site: PumpSite; kilowattsPerMetre: number };
  value(sizing: Sizing): number;
  set(sizing: Sizing, value: number): void;
}

export function headVariablesOf(simulator: Simulator): HeadVariable[] {
  return [...sourceRaises(simulator), ...pumpHeads(simulator)];
}

function sourceRaises({ model: { problem, graph } }: Simulator): HeadVariable[] {
  return problem.sources.flatMap(({ raiseCost }, source): HeadVariable[] => {
    if (raiseCost === undefined) return [];
    const edges = [...edgesAt(graph, source)];
    const outward = (edge: number): number => (graph.from[edge] === source ? 1 : -1);
    return [
      {
        edges,
        shifts: ({ solver }) => edges.map((edge) => outward(edge) * solver.conductances[edge]),
        cost: raiseCost,
        most: Infinity,
        value: ({ raises }) => raises[source],
        set: ({ raises }, value) => void (raises[source] = value),
      },
    ];
  });
}

function pumpHeads({ model: { problem, graph, loadings, rules }, cases }: Simulator): HeadVariable[] {
  return problem.pumps.flatMap(({ site }, index) => {
    const edge = graph.linkCount + index;
    if (!site || !rules.open[edge]) return [];
    return loadings.map(({ hoursPerYear }, loading): HeadVariable => {
      const kilowattsPerMetre = kilowattsDrawn(site, cases[loading].solver.flows[edge], 1);
      return {
        edges: [edge],
        shifts: (operatingCase) => [operatingCase.loading === loading ? operatingCase.solver.conductances[edge] : 0],
        cost: kilowattsPerMetre * kilowattPresentValue(problem.energy, hoursPerYear),
        most: site.maxHead ?? Infinity,
        pump: { index, site, kilowattsPerMetre },
        value: ({ pumpHeads }) => pumpHeads[loading][index],
        set: ({ pumpHeads }, value) => void (pumpHeads[loading][index] = value),
      };
    });
  });
}
