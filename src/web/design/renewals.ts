// How a replaced or lined pipe is named and drawn.
import type { RenewalKind } from '../generated/graphql';
import { COLORS, type Stroke } from '../map/symbols';

export const RENEWALS: Record<RenewalKind, { name: string; item: string; stroke: Stroke }> = {
  REPLACED: {
    name: 'Replaced',
    item: 'Replacement pipe',
    stroke: { color: COLORS.green, width: 2.5, dash: [16, 2], layer: 1 },
  },
  LINED: {
    name: 'Lined',
    item: 'Cleaning and lining',
    stroke: { color: COLORS.sky, width: 2.5, dash: [12, 2, 3, 2], layer: 1 },
  },
};
