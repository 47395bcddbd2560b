// Isolation valves, the limit on what one shut-off may take, and what a design says of both. In SI.

/** The ends of a link at which it has an isolation valve. */
export type ValveEnds = 'FROM' | 'TO' | 'BOTH';

export type PipeKind = 'EXISTING' | 'NEW' | 'STANDBY';

/** On the link, beside the node. */
export interface ValvePlace {
  linkId: string;
  nodeId: string;
}

export interface PlannedValve extends ValvePlace {
  /** Which of the link's pipes it stands on. */
  pipe: PipeKind;
}

export interface DesignedValve extends PlannedValve {
  diameter: number;
  cost: number;
}

/** Asks a design to place isolation valves. */
export interface ShutOffLimit {
  /** The most demand that mending one burst may leave without water. */
  maxDemand: number;
  /** Of one valve that `valvePrices` does not cover. */
  valveCost: number;
  /** A valve has the price of the smallest of these that is as wide as its pipe. */
  valvePrices?: { diameter: number; cost: number }[];
}

/** A place where no valves can keep a shut-off within the limit. It has one of the two ids. */
export interface ShutOffException {
  /** `BRANCH`: more than the limit has no other way than through it. `LARGE_DEMAND`: the junction alone draws more. */
  reason: 'BRANCH' | 'LARGE_DEMAND';
  linkId?: string;
  junctionId?: string;
  /** What its shut-off takes. */
  demand: number;
}

export interface ShutOffSummary {
  maxDemand: number;
  /** What the worst shut-off takes. */
  largestDemand: number;
  /** New ones. */
  valveCount: number;
  /** No fewer valves would do, on these pipes. */
  provenFewest: boolean;
  exceptionCount: number;
  /** The worst of them first, and at most `EXCEPTIONS_KEPT`. */
  exceptions: ShutOffException[];
}

export const EXCEPTIONS_KEPT = 100;

/** A pipe that is lined stays in the ground, with its valves. */
export const kindOfLaid = (renewal?: string): PipeKind => (renewal === 'LINED' ? 'EXISTING' : 'NEW');

export const hasValveAt = (ends: ValveEnds | undefined, end: 'FROM' | 'TO'): boolean => ends === end || ends === 'BOTH';

export function valveEnds(atFrom: boolean, atTo: boolean): ValveEnds | undefined {
  return atFrom ? (atTo ? 'BOTH' : 'FROM') : atTo ? 'TO' : undefined;
}

export function withValveAt(ends: ValveEnds | undefined, end: 'FROM' | 'TO'): ValveEnds {
  return ends === undefined || ends === end ? end : 'BOTH';
}

interface ValvedLink {
  id: string;
  from: string;
  isolationValves?: ValveEnds;
}

/** For each pipe of a link, its valves: the link's own, which stand on all of its pipes, and those that are planned. */
export function valvesOnPipes(
  planned: PlannedValve[] = [],
): (link: ValvedLink, pipe: PipeKind) => ValveEnds | undefined {
  const byLink = new Map<string, PlannedValve[]>();
  for (const valve of planned) byLink.set(valve.linkId, [...(byLink.get(valve.linkId) ?? []), valve]);
  return ({ id, from, isolationValves }, kind) =>
    (byLink.get(id) ?? [])
      .filter(({ pipe }) => pipe === kind)
      .reduce((ends, { nodeId }) => withValveAt(ends, nodeId === from ? 'FROM' : 'TO'), isolationValves);
}
