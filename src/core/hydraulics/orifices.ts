// Water that pressure drives out at junctions: emitters, and the leaks of pipes as EPANET gathers them at their ends.
import { indexOf } from '../graph/graph.js';
import type { Model } from '../network/model.js';
import { LENGTH_UNITS } from '../network/units.js';

/** Passes `coefficient * pressure ** exponent`. */
export interface Orifice {
  node: number;
  elevation: number;
  coefficient: number;
  exponent: number;
  /** Whether it lets water in under suction. */
  hasBackflow: boolean;
  /** For a leak, which is there only while the link has a pipe, open or shut. */
  link?: number;
}

/** EPANET's 0.6 √(2g), which it has in feet, for a square millimetre in each 100 m of pipe. */
const LEAK_DISCHARGE = (4.8149866 * Math.sqrt(LENGTH_UNITS.FT) * 1e-6) / 100;

export function orificesOf({ problem, graph }: Pick<Model, 'problem' | 'graph'>): Orifice[] {
  const { junctions, links, operation } = problem;
  const hasBackflow = operation?.options?.emitterBackflow !== false;
  const emitters = junctions.flatMap(({ elevation, emitter }, index) =>
    emitter ? { node: graph.sourceCount + index, elevation, ...emitter, hasBackflow } : [],
  );
  const leaks = (operation?.leaks ?? []).flatMap(({ link: id, area, expansion }) => {
    const link = indexOf(graph.edgeIndex, id);
    const ends = [graph.from[link], graph.to[link]].filter((node) => node >= graph.sourceCount);
    const discharge = (LEAK_DISCHARGE * links[link].length) / ends.length;
    return ends.flatMap((node) => {
      const place = { node, elevation: junctions[node - graph.sourceCount].elevation, hasBackflow: false, link };
      return [
        { ...place, coefficient: discharge * area, exponent: 0.5 },
        { ...place, coefficient: discharge * expansion, exponent: 1.5 },
      ];
    });
  });
  return [...emitters, ...leaks].filter(({ coefficient }) => coefficient > 0);
}
