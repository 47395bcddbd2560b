// Which problems are run over time (EPANET's extended period), and the problems that a design derives from them.
import type { NodeLoading } from './loadings.js';
import { LONGEST_RUN_SECONDS, type Action, type Control, type Operation } from './operation.js';
import { everDraws } from './patterns.js';
import type { Edge, Network, Problem } from './problem.js';
import { withTanksAsReservoirs } from './tanks.js';

/** Whether a design is for the model's whole run. */
export function hasPeriod({ operation }: Pick<Network, 'operation'>): boolean {
  return operation !== undefined && operation.times.duration > 0 && operation.momentHours === undefined;
}

/** How much of the model's duration is run. */
export function runSeconds({ operation }: Network): number {
  return Math.min(operation?.times.duration ?? 0, LONGEST_RUN_SECONDS);
}

/** Whether only EPANET's run can tell what a design does: over time, or because its pressures work controls. */
export function needsRun(network: Network): boolean {
  return hasPeriod(network) || pressureControls(network).length > 0;
}

function pressureControls({ operation, junctions }: Network): Control[] {
  if (!operation?.controls.length) return [];
  const ids = new Set<string | undefined>(junctions.map(({ id }) => id));
  return operation.controls.filter(({ node, disabled }) => !disabled && ids.has(node));
}

export function actionsOf({ controls, rules }: Operation): Action[] {
  const ofRules = rules.flatMap(({ actions, elseActions = [], disabled }) =>
    disabled ? [] : [...actions, ...elseActions],
  );
  return [...controls.filter(({ disabled }) => !disabled), ...ofRules];
}

/** The ids of the nodes, and of the links, pumps and valves, that controls and rules watch or work. */
export function operatedIds({ operation }: Network): { nodes: Set<string>; edges: Set<string> } {
  const { controls = [], rules = [] } = operation ?? {};
  const conditions = rules.flatMap((rule) => rule.conditions);
  const watched = (kind: 'NODE' | 'LINK'): string[] =>
    conditions.flatMap(({ object, id }) => (object === kind && id !== undefined ? id : []));
  const actions = [...controls, ...rules.flatMap((rule) => [...rule.actions, ...(rule.elseActions ?? [])])];
  return {
    nodes: new Set([...controls.flatMap(({ node }) => node ?? []), ...watched('NODE')]),
    edges: new Set([...actions.map(({ link }) => link), ...watched('LINK')]),
  };
}

/** The ids of the links, pumps and valves that are switched by what the network does, and not by the clock alone. */
export function feedbackControlledIds({ operation }: Network): Set<string> {
  if (!operation) return new Set();
  const controls = operation.controls.filter(({ node }) => node !== undefined);
  const rules = operation.rules.filter(({ conditions }) => conditions.some(({ object }) => object !== 'SYSTEM'));
  return new Set(actionsOf({ ...operation, controls, rules }).map(({ link }) => link));
}

/** The problem's shape over a run: all that ever opens is open, and every junction that ever draws has a demand. */
export function whenOpen(problem: Problem): Problem {
  const opens = problem.operation ? actionsOf(problem.operation).filter(({ status }) => status !== 'CLOSED') : [];
  const opened = new Set(opens.map(({ link }) => link));
  const mayOpen = ({ id, initial }: Edge): boolean => opened.has(id) || (!!initial && initial.status !== 'CLOSED');
  return {
    ...(hasPeriod(problem) ? withTanksAsReservoirs(problem) : problem),
    junctions: problem.junctions.map((junction) => {
      const bases = (junction.demands ?? []).reduce((sum, { base }) => sum + base, 0);
      const isIdleAtStart = junction.demand === 0 && (bases !== 0 || everDraws(junction));
      return isIdleAtStart ? { ...junction, demand: bases || Number.EPSILON } : junction;
    }),
    links: problem.links.map((link) => (mayOpen(link) ? { ...link, closed: undefined } : link)),
    pumps: problem.pumps.map((pump) =>
      mayOpen(pump) || pump.speedPattern ? { ...pump, closed: undefined, speed: pump.speed || undefined } : pump,
    ),
    valves: problem.valves.map((valve) =>
      mayOpen(valve) && valve.status === 'CLOSED' ? { ...valve, status: undefined } : valve,
    ),
  };
}

/** A run of one step under a loading, on the network as its own fields have it. Only controls on pressure still act. */
export function underLoading(problem: Problem, { demand }: NodeLoading): Problem {
  const { sources, junctions, links, pumps, valves, operation } = problem;
  const controls = pressureControls(problem);
  // What the old pipes' pressures had switched at the start says nothing of the new ones.
  const restarts = new Set(operation?.momentHours ? [] : controls.map(({ link }) => link));
  const settled = <T extends Edge>(edge: T): T => (restarts.has(edge.id) ? edge : { ...edge, initial: undefined });
  return {
    ...problem,
    sources: sources.map(({ tank, ...source }) => ({
      ...source,
      headPattern: undefined,
      tank: tank && { ...tank, initialLevel: undefined },
    })),
    junctions: junctions.map((junction, index) => ({
      ...junction,
      demand: demand[sources.length + index],
      demands: undefined,
    })),
    links: links.map(settled),
    pumps: pumps.map((pump) => ({ ...settled(pump), speedPattern: undefined })),
    valves: valves.map(settled),
    operation: operation && {
      ...operation,
      times: { ...operation.times, duration: 0 },
      controls,
      rules: [],
      momentHours: undefined,
    },
  };
}
