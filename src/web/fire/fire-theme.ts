import type { HydrantFlowFragment } from '../generated/graphql';
import { classesOf, UNCLASSED, withJunctionsMarked } from '../map/classes';
import { COLORS, type LegendGroup, type Marker, type Theme } from '../map/symbols';
import { byId, type Network } from '../network/network';

const SHORT: Marker = { shape: 'square', color: COLORS.vermilion, radius: 4.6 };

/** The pipes as `base` draws them, with the junctions marked by their flows. */
export function fireTheme(base: Theme, { measures }: Network, hydrants: HydrantFlowFragment[]): Theme {
  const byJunction = byId(hydrants, ({ junctionId }) => junctionId);
  const enough = hydrants.filter(({ isShort }) => !isShort);
  const classes = classesOf(enough.map(({ availableFlow }) => availableFlow));
  const short: LegendGroup['entries'] = enough.length < hydrants.length ? [['Too little', SHORT]] : [];
  const markerOf = (id: string): Marker | undefined => {
    const hydrant = byJunction.get(id);
    return hydrant && (hydrant.isShort ? SHORT : classes.markerOf(hydrant.availableFlow));
  };
  return withJunctionsMarked(base, markerOf, [
    { title: `Fire flow (${measures.flow.unit})`, entries: [...short, ...classes.entries, ['No hydrant', UNCLASSED]] },
  ]);
}
