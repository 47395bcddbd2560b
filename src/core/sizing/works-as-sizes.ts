// A model in which each link that may be reinforced is one new pipe, whose sizes stand for the link's works: the first,
// which is free, for leaving it. Methods that follow only a new pipe's resistance can then choose among them.
import { HAZEN_WILLIAMS, lossPerLength, pipeArea } from '../hydraulics/head-loss.js';
import type { Model } from '../network/model.js';
import type { CatalogueEntry, HeadLossLaw, Link, PipeSize } from '../network/problem.js';
import { linkLoss } from './link-choices.js';
import { ladderOf } from './looped/size-steps.js';
import { pipeCost, wholePipe, type Pipe, type Sizing } from './sizing.js';

export interface WorksAsSizes {
  model: Model;
  /** From the true model, and back to it. Each link gets a work that carries at least as much. */
  restated(sizing: Sizing): Sizing;
  restored(sizing: Sizing): Sizing;
}

interface Work {
  pipe: Pipe;
  size: CatalogueEntry;
}

/** In metres. Sizes are told apart by their diameters, and a lined pipe has that of the old one. */
const LEAST_STEP = 1e-6;
const ROUGHNESS = {
  HAZEN_WILLIAMS: { smoothest: 1000, roughest: 1 },
  DARCY_WEISBACH: { smoothest: 1e-9, roughest: 0.05 },
  CHEZY_MANNING: { smoothest: 1e-4, roughest: 1 },
};
const HALVINGS = 32;

export function worksAsSizes(model: Model): WorksAsSizes {
  const { problem, rules, sizes } = model;
  const works = problem.links.map(({ existing }, link) =>
    existing && sizes[link].length > 0 ? worksOf(model, link, existing) : undefined,
  );
  const links = problem.links.map((link, at) => (works[at] ? { ...link, existing: undefined, required: true } : link));
  const mapped = (sizing: Sizing, change: (own: Work[], pipe: Pipe, link: Link) => Pipe): Sizing => ({
    ...sizing,
    pipes: sizing.pipes.map((pipe, link) => (works[link] ? change(works[link], pipe, problem.links[link]) : pipe)),
  });
  return {
    model: {
      ...model,
      problem: { ...problem, links },
      rules: { ...rules, present: rules.present.map((isPresent, edge) => (works[edge] ? 0 : isPresent)) },
      sizes: sizes.map((own, link) => works[link]?.map(({ size }) => size) ?? own),
    },
    restated: (sizing) =>
      mapped(sizing, (own, pipe, link) => {
        const loss = (each: Pipe): number => lossWith(problem.headLoss, link, each, pipeArea(own[0].size.diameter));
        return wholePipe((own.find((work) => loss(work.pipe) <= loss(pipe)) ?? own[own.length - 1]).size, link.length);
      }),
    restored: (sizing) =>
      mapped(sizing, (own, pipe) => (own.find(({ size }) => size.diameter === pipe.at(-1)?.diameter) ?? own[0]).pipe),
  };
}

function lossWith(law: HeadLossLaw, link: Link, pipe: Pipe, flow: number): number {
  return linkLoss(law, link, pipe, flow, HAZEN_WILLIAMS.flowExponent).loss;
}

/** Those that no higher rung beats for price. Each size has its work's head loss and, where it can, its velocity. */
function worksOf(model: Model, index: number, existing: PipeSize): Work[] {
  const [law, link, ladder] = [model.problem.headLoss, model.problem.links[index], ladderOf(model, index)];
  const isWorthwhile = (pipe: Pipe, rung: number): boolean =>
    rung === 0 || ladder.slice(rung + 1).every((higher) => pipeCost(higher) > pipeCost(pipe));
  let diameter = 0;
  return ladder.filter(isWorthwhile).map((pipe) => {
    const own = pipe.at(0) ?? { ...existing, cost: 0 };
    const isParallel = pipe.length > 0 && !pipe[0].renewal;
    diameter = Math.max(diameter + LEAST_STEP, isParallel ? boreBeside(law, link, existing, pipe) : own.diameter);
    const flow = pipeArea(diameter);
    const roughness =
      diameter === own.diameter && !isParallel
        ? own.roughness
        : roughnessLosing(law, link, diameter, lossWith(law, link, pipe, flow) / link.length);
    return { pipe, size: { diameter, roughness, cost: own.cost } };
  });
}

/** Of one pipe in which the water would be as fast as in the faster of the two. */
function boreBeside(law: HeadLossLaw, link: Link, existing: PipeSize, pipe: Pipe): number {
  const { share } = linkLoss(law, link, pipe, pipeArea(existing.diameter), HAZEN_WILLIAMS.flowExponent);
  return Math.min(pipe[0].diameter / Math.sqrt(share), existing.diameter / Math.sqrt(1 - share));
}

/** At a metre a second. */
function roughnessLosing(law: HeadLossLaw, link: Link, diameter: number, perLength: number): number {
  let { smoothest, roughest } = ROUGHNESS[law.formula];
  for (let step = 0; step < HALVINGS; step++) {
    const roughness = Math.sqrt(smoothest * roughest);
    if (lossPerLength(law, link, { diameter, roughness }, pipeArea(diameter)) < perLength) smoothest = roughness;
    else roughest = roughness;
  }
  return roughest;
}
