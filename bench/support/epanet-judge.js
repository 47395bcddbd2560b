// Prices and checks one-size designs in an EPANET project that stays open, as fast as its toolkit allows.
import { epanetModel } from '../../dist/core/hydraulics/epanet/epanet-model.js';
import { equivalent } from '../../dist/core/hydraulics/epanet/epanet-network.js';
import { LinkProperty, NodeProperty, Option, Toolkit } from '../../dist/core/hydraulics/epanet/toolkit.js';
import { Reach } from '../../dist/core/hydraulics/reach.js';
import { verifyFailures, verifyPlan } from '../../dist/core/hydraulics/verify.js';
import { modelOf } from '../../dist/core/network/model.js';
import { EMPTY_PLAN } from '../../dist/core/network/plan.js';

const HEAD_TOLERANCE = 0.0005;
/** What a junction without water, or a network without a solution, counts as in metres of shortfall. */
const HOPELESS = 1e6;

/** A design is an index into `choices[variable]` for each link that may be laid. */
export class EpanetJudge {
  simulations = 0;

  /** With a `failureDemand`, links may be left out and the design must survive every single failure. */
  static async open(problem, failureDemand) {
    const { pumps, valves, links, loadings, limits, sources } = problem;
    const isSimple =
      pumps.length + valves.length + loadings.length === 0 &&
      limits.maxGradient === undefined &&
      !links.some((link) => link.checkValve) &&
      !sources.some((source) => source.raiseCost !== undefined || source.maxSupply !== undefined);
    if (!isSimple)
      throw new Error('The baseline takes pipes, fixed sources, one loading, and pressure and velocity limits.');
    const judge = new EpanetJudge(modelOf(problem), failureDemand);
    judge.toolkit = await Toolkit.open(judge.built.inp);
    // EPANET's usual accuracy, with just enough more that what it accepts also passes the final check.
    judge.toolkit.setOption(Option.Accuracy, 0.001);
    judge.toolkit.setOption(Option.HeadError, 0.001);
    judge.toolkit.setOption(Option.Trials, 40);
    return judge;
  }

  constructor(model, failureDemand) {
    const { problem, graph, sizes } = model;
    Object.assign(this, { model, failureDemand });
    this.links = [...sizes.keys()].filter((link) => sizes[link].length > 0);
    this.choices = this.links.map((link) => {
      const { existing, required } = problem.links[link];
      return existing || (failureDemand && !required) ? [undefined, ...sizes[link]] : sizes[link];
    });
    this.built = epanetModel(model, this.planOf(this.choices.map((choices) => choices.length - 1)));
    const { owners, kinds } = this.built;
    this.pipes = this.links.map((link) => owners.findIndex((owner, edge) => owner === link && kinds[edge] === 'NEW'));
    this.sizeInPlace = this.choices.map((choices) => choices.at(-1));
    this.isLaid = this.built.rules.open.slice();
    this.usable = this.isLaid.slice();
    this.demandInPlace = model.loadings[0].demand.slice();
    this.reach = new Reach(this.built.graph, new Int8Array(owners.length));
    this.failures = [...graph.edges.keys()];
    // How many demands each failure cuts off even with every link built, which no design is blamed for.
    this.unavoidable = failureDemand ? this.failures.map((link) => this.cutOffWithout(link)) : [];
  }

  async confirms(design) {
    const [{ model, failureDemand }, plan] = [this, this.planOf(design)];
    if (!(await verifyPlan(model.problem, plan)).verification.feasible) return false;
    const linkIds = plan.links.map(({ id }) => id);
    return !failureDemand || (await verifyFailures(model.problem, plan, { failureDemand, linkIds })).length === 0;
  }

  planOf(design) {
    const links = this.links.flatMap((link, variable) => {
      const { id, length } = this.model.problem.links[link];
      const { diameter, roughness } = this.choices[variable][design[variable]] ?? {};
      return diameter ? { id, segments: [{ diameter, roughness, length }], standbySegments: [] } : [];
    });
    return { ...EMPTY_PLAN, links };
  }

  costOf(design) {
    const { links } = this.model.problem;
    let cost = 0;
    this.links.forEach(
      (link, variable) => (cost += (this.choices[variable][design[variable]]?.cost ?? 0) * links[link].length),
    );
    return cost;
  }

  /** 0 for a feasible design. It stops adding once the sum is above `enough`. */
  violationOf(design, enough) {
    this.lay(design);
    let violation = this.violationWithout(undefined);
    if (!this.failureDemand) return violation;
    for (let place = 0; place < this.failures.length && violation <= enough; place++) {
      const link = this.failures[place];
      if (!this.built.owners.some((owner, edge) => owner === link && this.isLaid[edge])) continue;
      const more = this.violationWithout(link);
      violation += more;
      // A failure that sank one design is likely to sink the next, so it is tried first.
      if (more > 0) this.failures.unshift(...this.failures.splice(place, 1));
    }
    return violation;
  }

  lay(design) {
    this.pipes.forEach((pipe, variable) => {
      const size = this.choices[variable][design[variable]];
      this.isLaid[pipe] = size ? 1 : 0;
      if (!size || size === this.sizeInPlace[variable]) return;
      const { roughness } = equivalent(this.model.problem.headLoss, size);
      const isDarcy = this.model.problem.headLoss.formula === 'DARCY_WEISBACH';
      this.toolkit.setLink(pipe, LinkProperty.Diameter, size.diameter * 1000);
      if (!isDarcy || roughness !== this.sizeInPlace[variable].roughness) {
        this.toolkit.setLink(pipe, LinkProperty.Roughness, isDarcy ? roughness * 1000 : roughness);
      }
      this.sizeInPlace[variable] = size;
    });
  }

  cutOffWithout(failed) {
    const { usable, isLaid, reach } = this;
    const { owners } = this.built;
    const { demand } = this.model.loadings[0];
    for (let edge = 0; edge < usable.length; edge++) usable[edge] = owners[edge] === failed ? 0 : isLaid[edge];
    reach.update(usable, demand);
    let count = 0;
    for (let node = 0; node < demand.length; node++) if (demand[node] !== 0 && !reach.wet[node]) count++;
    return count;
  }

  violationWithout(failed) {
    const isIntact = failed === undefined;
    const cutOff = this.cutOffWithout(failed) - (isIntact ? 0 : this.unavoidable[failed]);
    if (cutOff > 0) return cutOff * HOPELESS;
    if (!this.simulate(isIntact ? 1 : this.failureDemand)) return HOPELESS;

    const { slots, graph, datum } = this.built;
    const { minHead, maxHead, maxVelocity } = this.model.loadings[0];
    const heads = this.toolkit.nodeValues(NodeProperty.Head);
    let violation = 0;
    for (let node = graph.sourceCount; node < minHead.length; node++) {
      if (!this.reach.wet[node]) continue;
      const head = datum + heads[slots[node]];
      violation += Math.max(0, minHead[node] - head - HEAD_TOLERANCE);
      if (isIntact) violation += Math.max(0, head - maxHead[node] - HEAD_TOLERANCE);
    }
    if (!isIntact || maxVelocity === Infinity) return violation;
    return this.toolkit
      .linkValues(LinkProperty.Velocity)
      .reduce((sum, v) => sum + Math.max(0, v - maxVelocity), violation);
  }

  simulate(demandFactor) {
    const { toolkit, usable, demandInPlace } = this;
    const { slots, graph } = this.built;
    const { wet } = this.reach;
    const { demand } = this.model.loadings[0];
    for (let node = graph.sourceCount; node < demand.length; node++) {
      const drawn = wet[node] * demand[node] * demandFactor;
      if (drawn !== demandInPlace[node]) toolkit.setNode(slots[node], NodeProperty.BaseDemand, drawn * 1000);
      demandInPlace[node] = drawn;
    }
    toolkit.reset(this.isWarm);
    for (let edge = 0; edge < usable.length; edge++) {
      if (!usable[edge] || !wet[graph.from[edge]]) toolkit.setLink(edge, LinkProperty.Status, 0);
    }
    this.simulations++;
    return (this.isWarm = toolkit.run());
  }
}
