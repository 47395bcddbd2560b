// What goes into an EPANET file of a design or a problem: the whole model, or one steady loading.
import { epanetNetwork, withoutIslands, withUnbuiltPipesClosed } from '../../core/hydraulics/epanet/epanet-network.js';
import { inpUnits } from '../../core/hydraulics/epanet/inp.js';
import { dayModelOf } from '../../core/hydraulics/period/tank-day-model.js';
import { layPipes } from '../../core/network/as-built.js';
import type { Design } from '../../core/network/design.js';
import { withoutForbidden } from '../../core/network/forbidden.js';
import { withTanksApart } from '../../core/network/tank-zones.js';
import { graphOf } from '../../core/network/topology.js';
import { loadingsOf } from '../../core/network/loadings.js';
import type { Operation } from '../../core/network/operation.js';
import type { Link, Network, Problem } from '../../core/network/problem.js';
import { listed, quoted } from '../../core/network/validation/place.js';
import { gapsOf } from '../../core/network/validation/structure.js';
import { PLACED_AUTOMATICALLY, withPositions } from '../map/positions.js';
import { builtProblem } from '../results/built-problem.js';
import { tanksThatFail } from '../results/tanks.js';
import { hoursFigure } from '../results/words.js';
import { classInWords } from '../results/zones.js';
import { counted, type Notes } from '../shared/notes.js';
import { PLACEHOLDER_DIAMETER } from './older-spellings.js';
import { METRIC_POWER } from './omissions.js';
import { networkInp } from './write-network.js';

const PLACEHOLDER_ROUGHNESS = { HAZEN_WILLIAMS: 130, DARCY_WEISBACH: 1e-9, CHEZY_MANNING: 0.011 };

export interface LoadingChoice {
  id: string;
  /** The user named it, and so wants it in place of the whole model. */
  isExplicit: boolean;
}

export function designInp(problem: Problem, design: Design, loading: LoadingChoice, notes: Notes): string {
  const operation = loading.isExplicit ? undefined : problem.operation;
  if (!operation && problem.loadings.length > 1)
    notes.unsupported(`An EPANET file holds one loading. This one has ${quoted(loading.id)}.`);
  if (operation && !design.period && (operation.times.duration > 0 || operation.momentHours)) {
    const hour = hoursFigure(operation.momentHours ?? 0);
    notes.unsupported(
      `The file holds the whole model, but only hour ${hour} of it was checked. The rest of its run may fail.`,
    );
  }
  // EPANET's map leaves out a node without coordinates, and its pipes.
  const isPlaced = [...problem.sources, ...problem.junctions].every(({ x }) => x !== undefined);
  if (!isPlaced) notes.warn('MISSING', {}, PLACED_AUTOMATICALLY);
  const placed = isPlaced ? problem : withPositions(problem);
  const storage = design.tanks?.length && !loading.isExplicit ? problem.storage : undefined;
  if (design.tanks?.length && !storage)
    notes.unsupported(
      'The file holds the steady state alone: each new tank is a demand on its main, and a fixed head for its outlets.',
    );
  if (design.reducers?.some(({ kind }) => kind === 'BREAK_TANK'))
    notes.unsupported('Each break-pressure tank is a PRV that is set to 0, as its float valve would keep it.');
  if (storage) for (const line of tanksThatFail(problem, design)) notes.alert('INVALID_VALUE', {}, line);
  const built = storage
    ? dayModelOf(placed, storage, design).problem
    : builtProblem(withTanksApart(placed, design), design, loading.id);
  return builtInp(built, loading, notes, remarksOnPipes(problem, design));
}

/** By the id of each pipe that stands for a renewal or has a class. */
function remarksOnPipes(problem: Problem, design: Design): Map<string, string> {
  const kinds = new Map(design.links.map(({ id, renewal }) => [id, renewal?.kind]));
  const remarks = new Map<string, string>();
  for (const [id, origin] of layPipes(problem, design).origins) {
    const kind = origin.kind === 'NEW' && kinds.get(origin.linkId);
    const works = kind && (kind === 'LINED' ? 'Cleaned and lined in this design' : 'Replaced in this design');
    const remark = [works, origin.segment && classInWords(problem, origin.segment)].filter(Boolean).join(': ');
    if (remark) remarks.set(id, remark);
  }
  return remarks;
}

/** Also holds the links that are to be designed: at their given size, or else with a placeholder diameter. */
export function problemInp(whole: Problem, loading: LoadingChoice, notes: Notes): string {
  const problem = withoutForbidden(whole);
  const forbidden = whole.links.filter((link) => link.forbidden).map((link) => link.id);
  if (forbidden.length > 0) notes.unsupported(`Forbidden links are left out: ${listed(forbidden)}.`);
  const diameter = PLACEHOLDER_DIAMETER * inpUnits(problem.units.flow).diameter;
  const roughness = problem.catalogue.at(0)?.roughness ?? PLACEHOLDER_ROUGHNESS[problem.headLoss.formula];
  const unsized = problem.links.filter((link) => !link.existing && !link.given).map((link) => link.id);
  const given = problem.links.filter((link) => link.given).map((link) => link.id);
  if (unsized.length > 0)
    notes.unsupported(`Links with no pipe yet get the diameter ${PLACEHOLDER_DIAMETER}: ${listed(unsized)}.`);
  if (given.length > 0)
    notes.unsupported(`Links that are to be designed are written as pipes of their given size: ${listed(given)}.`);
  if (problem.catalogue.length > 0 || problem.limits || problem.loadings.length > 1) {
    notes.unsupported('An EPANET file holds one loading, and no prices, limits or rules for design.');
  }
  if (problem.operation?.momentHours && !loading.isExplicit) {
    notes.unsupported(
      `The file holds the whole model from its start, and not the choice of hour ${hoursFigure(problem.operation.momentHours)}.`,
    );
  }
  const links = problem.links.map(({ given: size, ...link }): Link => ({
    ...link,
    existing: link.existing ?? size ?? { diameter, roughness },
  }));
  return builtInp({ ...problem, links }, loading, notes);
}

/** The pipes in the ground. */
function builtInp(problem: Problem, loading: LoadingChoice, notes: Notes, remarks?: Map<string, string>): string {
  const isWhole = problem.operation !== undefined && !loading.isExplicit;
  if (problem.fire || problem.junctions.some(({ fireFlow }) => fireFlow))
    notes.unsupported("An EPANET file has no place for fires. To try one, add its flow to a junction's demand.");
  if (problem.links.some(({ isolationValves }) => isolationValves))
    notes.unsupported('Isolation valves are left out. They stand open, so the flows are the same without them.');
  if (isWhole && problem.loadings.length > 0)
    notes.unsupported("The file holds the model's own demands. Name a loading to get that one as a steady state.");
  if (!isWhole && (problem.operation || problem.sources.some(({ tank }) => tank))) {
    notes.unsupported(
      `The file holds loading ${quoted(loading.id)} alone: tanks are fixed heads, and there are no patterns, controls or settings of quality.`,
    );
  }
  const unbuilt = isWhole ? problem.links.filter((link) => !link.existing && link.given) : [];
  // EPANET cannot solve an unfinished model in any case, and the user needs all of it in order to finish it.
  const isUnfinished = gapsOf(problem).length > 0;
  const laid = isWhole ? problem : underLoading(problem, loading.id);
  const all = isWhole && !isUnfinished ? wholeModel(problem, unbuilt, notes) : epanetNetwork(laid);
  const network = isUnfinished ? all : withoutIslands(all);
  const kept = new Set([...network.sources, ...network.junctions].map(({ id }) => id));
  const left = [...all.sources, ...all.junctions].flatMap(({ id }) => (kept.has(id) ? [] : id));
  if (left.length > 0) notes.unsupported(`Left out, as no pipe joins them to the network: ${listed(left)}.`);
  if (inpUnits(network.units.flow).power === 1 && network.pumps.some((pump) => pump.power))
    notes.unsupported(METRIC_POWER);
  if (problem.headLoss.coefficient ?? problem.headLoss.diameterExponent) {
    notes.unsupported("Each roughness is adjusted, so that EPANET's Hazen-Williams constants give the same losses.");
  }
  return networkInp(
    { ...network, map: problem.map, epanet: isWhole ? problem.epanet : undefined },
    new Set(unbuilt.map(({ id }) => id)),
    notes,
    remarks,
  );
}

function wholeModel(problem: Problem, unbuilt: Link[], notes: Notes): Network {
  const network = withUnbuiltPipesClosed(problem);
  const changed = namesLost(problem.operation, network.operation);
  if (changed.length > 0) {
    notes.unsupported(
      `Controls and rules no longer name what is not built or not joined to a source: ${listed(changed)}.`,
    );
  }
  if (unbuilt.length > 0) {
    const which = `${counted(unbuilt.length, 'pipe')} of the model, now written as closed: ${listed(unbuilt.map(({ id }) => id))}`;
    notes.unsupported(`The design does without ${which}.`);
  }
  return network;
}

function namesLost(before: Operation | undefined, after: Operation | undefined): string[] {
  const namesIn = ({ controls = [], rules = [] }: Partial<Operation> = {}): string[] => [
    ...controls.flatMap(({ link, node }) => [link, node ?? link]),
    ...rules.flatMap(({ conditions, actions, elseActions = [] }) => [
      ...conditions.flatMap(({ id }) => id ?? []),
      ...[...actions, ...elseActions].map(({ link }) => link),
    ]),
  ];
  const named = new Set(namesIn(after));
  return [...new Set(namesIn(before))].filter((id) => !named.has(id));
}

function underLoading(problem: Problem, loadingId: string): Problem {
  const graph = graphOf(problem);
  const demand = loadingsOf(problem, graph).find(({ id }) => id === loadingId)?.demand ?? [];
  const junctions = problem.junctions.map((junction, at) => ({ ...junction, demand: demand[graph.sourceCount + at] }));
  return { ...problem, junctions, operation: undefined };
}
