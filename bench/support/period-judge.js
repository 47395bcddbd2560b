// Prices and checks one-size designs over a model's whole run, in an EPANET project that stays open.
import { epanetNetwork } from '../../dist/core/hydraulics/epanet/epanet-network.js';
import { runInp } from '../../dist/core/hydraulics/epanet/inp-run.js';
import { inpUnits } from '../../dist/core/hydraulics/epanet/inp.js';
import { LinkProperty, NodeProperty, Toolkit } from '../../dist/core/hydraulics/epanet/toolkit.js';
import { analysePeriod } from '../../dist/core/hydraulics/period/analyse-period.js';
import { runCasesOf } from '../../dist/core/hydraulics/period/checked-run.js';
import { EpanetRunner } from '../../dist/core/hydraulics/period/epanet-run.js';
import { layPipes } from '../../dist/core/network/as-built.js';
import { planAsGiven } from '../../dist/core/network/as-given.js';
import { modelOf } from '../../dist/core/network/model.js';
import { runSeconds, whenOpen } from '../../dist/core/network/period.js';

const DURATION = 0;
const BEYOND_CURVE = 5;
const HEAD_TOLERANCE = 0.001;
/** In metres: the most that one junction's shortfall counts for, and what a run that stops does. */
const HOPELESS = 1000;

/** It holds a design to the limits that ours are held to, at the model's own accuracy, which is the quicker. */
export class PeriodJudge {
  simulations = 0;

  static async open(problem) {
    const judge = new PeriodJudge();
    const model = modelOf(whenOpen(problem));
    const { graph, sizes } = model;
    const [{ limits }] = runCasesOf(await EpanetRunner.load(), model, problem, planAsGiven(problem));
    const links = [...sizes.keys()].filter((link) => sizes[link].length > 0);
    Object.assign(judge, { problem, limits, links, choices: links.map((link) => sizes[link]) });
    judge.start = links.map((link) => {
      const fitting = sizes[link].findIndex(({ diameter }) => diameter >= 0.97 * problem.links[link].given.diameter);
      return fitting < 0 ? sizes[link].length - 1 : fitting;
    });

    const network = epanetNetwork(layPipes(problem, judge.planOf(judge.start)).problem);
    const names = new Map();
    const nameOf = (kind) => (id) => names.get(kind + id) ?? names.set(kind + id, kind + names.size).get(kind + id);
    const [nodeName, edgeName] = [nameOf('n'), nameOf('e')];
    const toolkit = await Toolkit.open(runInp(network, { flowUnit: problem.units.flow, nodeName, edgeName }));
    toolkit.call('settimeparam', DURATION, runSeconds(problem));
    const [nodeSlots, edgeSlots] = ['node', 'link'].map((kind) => new Map(toolkit.ids(kind).map((id, at) => [id, at])));
    return Object.assign(judge, {
      toolkit,
      unit: inpUnits(problem.units.flow),
      nodes: graph.nodeIds.map((id) => nodeSlots.get(nodeName(id))),
      pipes: links.map((link) => edgeSlots.get(edgeName(graph.edges[link].id))),
      pumps: problem.pumps.flatMap(({ id }, pump) =>
        limits.pumps[pump].mayOverrun ? [] : edgeSlots.get(edgeName(id)),
      ),
    });
  }

  planOf(design) {
    const links = this.links.map((link, variable) => {
      const { id, length } = this.problem.links[link];
      const { diameter, roughness } = this.choices[variable][design[variable]];
      return { id, segments: [{ diameter, roughness, length }], standbySegments: [] };
    });
    return { links, sources: [], pumps: [] };
  }

  costOf(design) {
    const { links, choices, problem } = this;
    return links.reduce((sum, link, at) => sum + choices[at][design[at]].cost * problem.links[link].length, 0);
  }

  async confirms(design) {
    return (await analysePeriod(this.problem, { plan: this.planOf(design) })).violations.length === 0;
  }

  /** In metres, summed over the steps. The run is cut short once that passes `bound`. */
  violationOf(design, bound) {
    const { toolkit, unit, limits, nodes } = this;
    this.simulations++;
    this.pipes.forEach((pipe, variable) =>
      toolkit.setLink(pipe, LinkProperty.Diameter, this.choices[variable][design[variable]].diameter / unit.diameter),
    );
    toolkit.reset();
    const end = runSeconds(this.problem);
    const refilled = limits.tanks.map(() => -Infinity);
    let violation = 0;
    for (let seconds = 0; violation <= bound;) {
      if (!toolkit.runStep()) return violation + HOPELESS;
      const heads = toolkit.nodeValues(NodeProperty.Head).slice();
      const demands = toolkit.nodeValues(NodeProperty.Demand);
      for (let node = this.problem.sources.length; node < nodes.length; node++) {
        const lack =
          (demands[nodes[node]] > 0 ? limits.minHead : limits.idleMinHead)[node] - heads[nodes[node]] * unit.length;
        if (lack > HEAD_TOLERANCE) violation += Math.min(lack, HOPELESS);
      }
      limits.tanks.forEach(({ source, elevation, emptyLevel, mayEmpty }, tank) => {
        const level = heads[nodes[source]] * unit.length - elevation;
        if (level < emptyLevel && !mayEmpty) violation++;
        if (2 * seconds >= end) refilled[tank] = Math.max(refilled[tank], level);
      });
      for (const pump of this.pumps) {
        if (toolkit.reals('getlinkvalue', 1, pump + 1, LinkProperty.State)[0] === BEYOND_CURVE) violation++;
      }
      const step = toolkit.integer('nextH');
      if (step === 0 && seconds < end) return violation + HOPELESS;
      if (step === 0)
        return limits.tanks.reduce((sum, tank, at) => sum + Math.max(0, tank.requiredLevel - refilled[at]), violation);
      seconds += step;
    }
    return violation;
  }
}
