// What differs between two designs, in SI. Every change is other minus base.
import type { Design, DesignedLink } from '../../core/network/design.js';
import type { HydraulicState } from '../../core/network/hydraulic-state.js';
import type { DesignedValve } from '../../core/network/isolation.js';
import { isSameDiameter } from '../../core/network/model.js';
import { isSameClass } from '../../core/network/pipe-classes.js';
import { laidAlong, type Renewal, type Segment } from '../../core/network/plan.js';
import type { DesignedReducer } from '../../core/network/reducers.js';
import type { DesignedTank } from '../../core/network/storage.js';
import { paired, type ChangeKind } from './field-changes.js';

interface LinkChange {
  linkId: string;
  kind: 'ADDED' | 'REMOVED' | 'RESIZED';
  baseSegments: Segment[];
  otherSegments: Segment[];
  baseStandbySegments: Segment[];
  otherStandbySegments: Segment[];
  baseRenewal?: Renewal;
  otherRenewal?: Renewal;
  costChange: number;
}

interface PressureChange {
  junctionId: string;
  loadingId: string;
  basePressure: number;
  otherPressure: number;
  change: number;
}

export interface DesignDifferences {
  links: LinkChange[];
  pressures: PressureChange[];
  valves: { kind: 'ADDED' | 'REMOVED'; valve: DesignedValve }[];
  tanks: { junctionId: string; kind: ChangeKind; base?: DesignedTank; other?: DesignedTank }[];
  reducers: { kind: ChangeKind; base?: DesignedReducer; other?: DesignedReducer }[];
}

/** In metres. Nobody cuts pipe more finely. */
const SAME_LENGTH = 0.001;
/** In cubic metres. */
const SAME_VOLUME = 0.001;

function isSamePipe(a: Segment[], b: Segment[]): boolean {
  const isSame = ({ diameter, length }: Segment, at: number): boolean =>
    isSameDiameter(diameter, b[at].diameter) &&
    isSameClass(a[at], b[at]) &&
    Math.abs(length - b[at].length) <= SAME_LENGTH;
  return a.length === b.length && a.every(isSame);
}

function linkChange(linkId: string, base?: DesignedLink, other?: DesignedLink): LinkChange[] {
  if (
    base &&
    other &&
    base.renewal?.kind === other.renewal?.kind &&
    isSamePipe(laidAlong(base), laidAlong(other)) &&
    isSamePipe(base.standbySegments, other.standbySegments)
  ) {
    return [];
  }
  const change: LinkChange = {
    linkId,
    kind: !base ? 'ADDED' : !other ? 'REMOVED' : 'RESIZED',
    baseSegments: base?.segments ?? [],
    otherSegments: other?.segments ?? [],
    baseStandbySegments: base?.standbySegments ?? [],
    otherStandbySegments: other?.standbySegments ?? [],
    baseRenewal: base?.renewal,
    otherRenewal: other?.renewal,
    costChange: (other?.cost ?? 0) - (base?.cost ?? 0),
  };
  return [change];
}

function linkChanges(base: Design, other: Design): LinkChange[] {
  const [before, after] = [base, other].map(({ links }) => new Map(links.map((link) => [link.id, link])));
  return paired(before, after).flatMap((pair) => linkChange(...pair));
}

function valveChanges(...designs: Design[]): DesignDifferences['valves'] {
  const keyOf = ({ linkId, nodeId, pipe }: DesignedValve): string => JSON.stringify([linkId, nodeId, pipe]);
  const [before, after] = designs.map(({ isolationValves = [] }) => new Map(isolationValves.map((v) => [keyOf(v), v])));
  return paired(before, after).flatMap(([, was, is]) => {
    const valve = was ?? is;
    return !valve || (was && is) ? [] : { kind: is ? 'ADDED' : 'REMOVED', valve };
  });
}

function isSameTank(a: DesignedTank, b: DesignedTank): boolean {
  const served = new Set(a.junctionIds);
  return (
    Math.abs(a.height - b.height) <= SAME_LENGTH &&
    Math.abs(a.volume - b.volume) <= SAME_VOLUME &&
    served.size === b.junctionIds.length &&
    b.junctionIds.every((id) => served.has(id))
  );
}

function tankChanges(...designs: Design[]): DesignDifferences['tanks'] {
  const [before, after] = designs.map(({ tanks = [] }) => new Map(tanks.map((tank) => [tank.junction, tank])));
  return paired(before, after).flatMap(([junctionId, base, other]) =>
    base && other && isSameTank(base, other)
      ? []
      : { junctionId, kind: !base ? 'ADDED' : !other ? 'REMOVED' : 'CHANGED', base, other },
  );
}

function reducerChanges(...designs: Design[]): DesignDifferences['reducers'] {
  const [before, after] = designs.map(
    ({ reducers = [] }) =>
      new Map(reducers.map((each) => [JSON.stringify([each.junctionId, each.linkId, each.feeds]), each])),
  );
  return paired(before, after).flatMap(([, base, other]) =>
    base && base.kind === other?.kind && Math.abs(base.setting - other.setting) <= SAME_LENGTH
      ? []
      : { kind: !base ? 'ADDED' : !other ? 'REMOVED' : 'CHANGED', base, other },
  );
}

function stateChanges({ loadingId, junctions }: HydraulicState, other: HydraulicState): PressureChange[] {
  const pressures = new Map(other.junctions.map(({ id, pressure }) => [id, pressure]));
  return junctions.flatMap(({ id, pressure: basePressure }) => {
    const otherPressure = pressures.get(id);
    if (otherPressure === undefined) return [];
    return { junctionId: id, loadingId, basePressure, otherPressure, change: otherPressure - basePressure };
  });
}

function pressureChanges(base: Design, other: Design): PressureChange[] {
  const shared = base.states.flatMap((state) =>
    other.states.filter(({ loadingId }) => loadingId === state.loadingId).map((match) => [state, match]),
  );
  const pairs = shared.length > 0 ? shared : [[base.states[0], other.states[0]]];
  return pairs.flatMap(([a, b]) => stateChanges(a, b)).sort((a, b) => Math.abs(b.change) - Math.abs(a.change));
}

export function designDifferences(base: Design, other: Design): DesignDifferences {
  return {
    links: linkChanges(base, other),
    pressures: pressureChanges(base, other),
    valves: valveChanges(base, other),
    tanks: tankChanges(base, other),
    reducers: reducerChanges(base, other),
  };
}
