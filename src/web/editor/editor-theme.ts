import { COLORS, type Marker, type Stroke, type Theme } from '../map/symbols';
import { inputTheme } from '../network/input-theme';
import type { Choice } from './model/choice';
import type { Draft, DraftJunction } from './model/draft';

const CHOSEN_LINK: Stroke = { color: '#ffdf6b', width: 11, layer: -3 };
const CHOSEN_NODE: Marker = { shape: 'circle', color: COLORS.orange, radius: 6 };
const CUT_OFF: Marker = { shape: 'diamond', color: COLORS.vermilion, radius: 4.5, isProminent: true };
const NO_DEMAND: Marker = { shape: 'circle', color: COLORS.faint, radius: 3 };

/** The inputs, with what is selected and what no source reaches. */
export function editorTheme(draft: Draft, { nodes, edges }: Choice, cutOff: DraftJunction[]): Theme {
  const inputs = inputTheme(draft);
  const cutOffIds = new Set(cutOff.map(({ id }) => id));
  return {
    ...inputs,
    strokesOf: (edge) => (edges.has(edge.id) ? [CHOSEN_LINK, ...inputs.strokesOf(edge)] : inputs.strokesOf(edge)),
    markerOf(node) {
      const marker = inputs.markerOf(node);
      if (node.kind === 'source') return nodes.has(node.id) ? { ...marker, color: CHOSEN_NODE.color } : marker;
      if (nodes.has(node.id)) return CHOSEN_NODE;
      if (cutOffIds.has(node.id)) return CUT_OFF;
      return node.demand === 0 && marker.shape === 'circle' ? NO_DEMAND : marker;
    },
    legend: [
      ...inputs.legend,
      {
        entries: [
          ['No demand', NO_DEMAND],
          ['Cut off', CUT_OFF],
          ['Selected', CHOSEN_NODE],
        ],
      },
    ],
  };
}
