import { allNodes, useImmutable } from '../client/queries';
import { loadBuiltLinks, sizesInWords } from '../design/results';
import { loadTanks, type NewTank } from '../design/tank-zones';
import {
  DesignTankChangesDocument,
  LinkChangesDocument,
  type ChangeKind,
  type ComparisonQuery,
  type LinkChangeFragment,
  type LinkChangeKind,
  type RenewalFragment,
  type SegmentFragment,
} from '../generated/graphql';
import {
  COLORS,
  DEVICE,
  NEW_TANK,
  plainMarker,
  UNUSED,
  type LegendGroup,
  type Marker,
  type Stroke,
  type Theme,
} from '../map/symbols';
import { existingStroke, fixedEntries } from '../network/input-theme';
import { byId, loadNetwork, type Edge, type Network, type NetworkNode } from '../network/network';
import type { Measures } from '../text/numbers';

export type Comparison = NonNullable<ComparisonQuery['designComparison']>;

export interface TankChange {
  junctionId: string;
  kind: ChangeKind;
  base?: NewTank | null;
  other?: NewTank | null;
}

/** Both designs on one network. */
export interface Overlay {
  network: Network;
  changes: Map<string, LinkChangeFragment>;
  builtByOther: ReadonlyMap<string, unknown>;
  /** These two are by junction. */
  tankChanges: Map<string, TankChange>;
  tanksOfOther: ReadonlyMap<string, unknown>;
}

export const CHANGE_NAMES: Record<LinkChangeKind, string> = { ADDED: 'Added', REMOVED: 'Removed', RESIZED: 'Resized' };

const CHANGE_STROKES: Record<LinkChangeKind, Stroke> = {
  ADDED: { color: COLORS.blue, width: 6, layer: 2 },
  REMOVED: { color: COLORS.vermilion, width: 4, dash: [3, 4], layer: 2 },
  RESIZED: { color: '#e6a817', width: 3, layer: 1 },
};
const UNCHANGED: Stroke = { color: '#56657a', width: 1.5 };
const SAME_TANK: Marker = { ...NEW_TANK, color: UNCHANGED.color };
export const TANK_CHANGES: Record<ChangeKind, [name: string, Marker]> = {
  ADDED: ['Tank added', { ...NEW_TANK, color: CHANGE_STROKES.ADDED.color }],
  REMOVED: ['Tank removed', { ...NEW_TANK, color: CHANGE_STROKES.REMOVED.color }],
  CHANGED: ['Tank changed', { ...NEW_TANK, color: CHANGE_STROKES.RESIZED.color }],
};

/** The other's network, with what only the base has. Such a link joins its ends wherever they now are. */
function united(base: Network, other: Network): Network {
  const nodes = new Map([...base.nodes, ...other.nodes]);
  const rejoined = (edge: Edge): Edge => ({
    ...edge,
    line: [
      nodes.get(edge.from)?.position ?? edge.line[0],
      ...edge.line.slice(1, -1),
      nodes.get(edge.to)?.position ?? edge.line[0],
    ],
  });
  const edges = byId([...[...base.edges.values()].map(rejoined), ...other.edges.values()], ({ id }) => id);
  const links = [...edges.values()].filter((edge) => edge.kind === 'link');
  return { ...other, nodes, edges, links, devices: [...edges.values()].filter((edge) => edge.kind !== 'link') };
}

export function useOverlay({ base, other }: Comparison): Overlay {
  const variables = { baseId: base.id, otherId: other.id };
  return useImmutable(['overlay', variables], async () => {
    const [baseNetwork, otherNetwork, builtByOther, changes, tanks, tankChanges] = await Promise.all([
      loadNetwork(base.scenarioVersion.networkVersion.id),
      loadNetwork(other.scenarioVersion.networkVersion.id),
      loadBuiltLinks(other.id),
      allNodes(LinkChangesDocument, variables, ({ designComparison }) => designComparison?.linkChanges),
      loadTanks(other.id),
      allNodes(DesignTankChangesDocument, variables, ({ designComparison }) => designComparison?.tankChanges),
    ]);
    return {
      network: united(baseNetwork, otherNetwork),
      builtByOther,
      changes: byId(changes, ({ linkId }) => linkId),
      tankChanges: byId(tankChanges, ({ junctionId }) => junctionId),
      tanksOfOther: tanks.at,
    };
  });
}

function worksInWords(
  renewal: RenewalFragment | null | undefined,
  pipes: SegmentFragment[][],
  measures: Measures,
): string | undefined {
  const sizes = sizesInWords([renewal?.segments ?? [], ...pipes], measures);
  return renewal ? `${renewal.kind.toLowerCase()} ${sizes}` : sizes;
}

export function overlayTheme(overlay: Overlay, measures: Measures): Theme {
  const { network, changes, builtByOther, tankChanges, tanksOfOther } = overlay;
  function markerOf(node: NetworkNode): Marker {
    const change = tankChanges.get(node.id);
    return change ? TANK_CHANGES[change.kind][1] : tanksOfOther.has(node.id) ? SAME_TANK : plainMarker(node);
  }
  const tankEntries: LegendGroup['entries'] = [...Object.values(TANK_CHANGES), ['Same tank', SAME_TANK]];
  function strokeOf(edge: Edge): Stroke {
    const change = changes.get(edge.id);
    if (change) return CHANGE_STROKES[change.kind];
    if (edge.kind !== 'link') return DEVICE;
    return edge.existing ? existingStroke(edge) : builtByOther.has(edge.id) ? UNCHANGED : UNUSED;
  }
  function labelOf({ id }: Edge): string | undefined {
    const change = changes.get(id);
    if (!change) return undefined;
    const before = worksInWords(change.baseRenewal, [change.baseSegments, change.baseStandbySegments], measures);
    const after = worksInWords(change.otherRenewal, [change.otherSegments, change.otherStandbySegments], measures);
    return change.kind === 'RESIZED' && before !== after
      ? `${before ?? 'none'} → ${after ?? 'none'}`
      : (after ?? before);
  }
  const kinds = Object.keys(CHANGE_NAMES) as LinkChangeKind[];
  return {
    strokesOf: (edge) => [strokeOf(edge)],
    markerOf,
    labelOf,
    legend: [
      { entries: kinds.map((kind) => [CHANGE_NAMES[kind], CHANGE_STROKES[kind]]) },
      { entries: [['Unchanged', UNCHANGED], ['Unused street', UNUSED], ...fixedEntries(network)] },
      { entries: tankChanges.size + tanksOfOther.size > 0 ? tankEntries : [] },
    ],
  };
}
