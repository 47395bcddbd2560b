import { allNodes, useImmutable } from '../client/queries';
import { loadBuiltLinks, sizesInWords } from '../design/results';
import {
  LinkChangesDocument,
  type ComparisonQuery,
  type LinkChangeFragment,
  type LinkChangeKind,
  type RenewalFragment,
  type SegmentFragment,
} from '../generated/graphql';
import { COLORS, DEVICE, plainMarker, UNUSED, type Stroke, type Theme } from '../map/symbols';
import { existingStroke, fixedEntries } from '../network/input-theme';
import { byId, loadNetwork, type Edge, type Network } from '../network/network';
import type { Measures } from '../text/numbers';

export type Comparison = NonNullable<ComparisonQuery['designComparison']>;

/** Both designs on one network. */
export interface Overlay {
  network: Network;
  changes: Map<string, LinkChangeFragment>;
  builtByOther: ReadonlyMap<string, unknown>;
}

export const CHANGE_NAMES: Record<LinkChangeKind, string> = { ADDED: 'Added', REMOVED: 'Removed', RESIZED: 'Resized' };

const CHANGE_STROKES: Record<LinkChangeKind, Stroke> = {
  ADDED: { color: COLORS.blue, width: 6, layer: 2 },
  REMOVED: { color: COLORS.vermilion, width: 4, dash: [3, 4], layer: 2 },
  RESIZED: { color: '#e6a817', width: 3, layer: 1 },
};
const UNCHANGED: Stroke = { color: '#56657a', width: 1.5 };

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
    const [baseNetwork, otherNetwork, builtByOther, changes] = await Promise.all([
      loadNetwork(base.scenarioVersion.networkVersion.id),
      loadNetwork(other.scenarioVersion.networkVersion.id),
      loadBuiltLinks(other.id),
      allNodes(LinkChangesDocument, variables, ({ designComparison }) => designComparison?.linkChanges),
    ]);
    return { network: united(baseNetwork, otherNetwork), builtByOther, changes: byId(changes, ({ linkId }) => linkId) };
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

export function overlayTheme({ network, changes, builtByOther }: Overlay, measures: Measures): Theme {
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
    markerOf: plainMarker,
    labelOf,
    legend: [
      { entries: kinds.map((kind) => [CHANGE_NAMES[kind], CHANGE_STROKES[kind]]) },
      { entries: [['Unchanged', UNCHANGED], ['Unused street', UNUSED], ...fixedEntries(network)] },
    ],
  };
}
