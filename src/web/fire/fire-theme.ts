import type { HydrantFlowFragment } from '../generated/graphql';
import { COLORS, JUNCTION, plainMarker, type LegendGroup, type Marker, type Theme } from '../map/symbols';
import { byId, type Network } from '../network/network';
import { figure } from '../text/numbers';

/** From viridis, weakest first. */
const CLASSES = ['#440154', '#3b528b', '#21918c', '#54c568', '#bcd933'].map((color): Marker => ({
  shape: 'circle',
  color,
  radius: 4.6,
}));
const SHORT: Marker = { shape: 'square', color: COLORS.vermilion, radius: 4.6 };
const NO_HYDRANT: Marker = { ...JUNCTION, color: COLORS.faint, radius: 2.5 };

/** Round flows that part the hydrants, which come weakest first, into classes of about one size. */
function stepsOf(hydrants: HydrantFlowFragment[]): number[] {
  const shares = CLASSES.slice(1).map((_, index) => (index + 1) / CLASSES.length);
  const flows = shares.map((share) => hydrants.at(share * hydrants.length)?.availableFlow ?? 0);
  return [...new Set(flows.map((flow) => Number(flow.toPrecision(2))))].filter((flow) => flow > 0);
}

/** The pipes as `base` draws them, with the junctions marked by their flows. */
export function fireTheme(base: Theme, { measures }: Network, hydrants: HydrantFlowFragment[]): Theme {
  const byJunction = byId(hydrants, ({ junctionId }) => junctionId);
  const enough = hydrants.filter(({ isShort }) => !isShort);
  const steps = stepsOf(enough);
  const texts = steps.map((step) => figure(step, 6, { trim: true }));
  const labels = texts.map((text, index) => (index === 0 ? `< ${text}` : `${texts[index - 1]}–${text}`));
  const entries: LegendGroup['entries'] = [...labels, steps.length > 0 ? `≥ ${texts.at(-1)}` : 'None'].map(
    (label, index) => [label, CLASSES[index]],
  );
  if (enough.length === 0) entries.length = 0;
  if (enough.length < hydrants.length) entries.unshift(['Too little', SHORT]);
  const pipes = base.legend.map((group) => ({
    ...group,
    entries: group.entries.filter(([, symbol]) => !('shape' in symbol) || symbol.isProminent),
  }));
  return {
    ...base,
    markerOf(node) {
      const hydrant = byJunction.get(node.id);
      if (!hydrant) return node.kind === 'source' ? plainMarker(node) : NO_HYDRANT;
      return hydrant.isShort ? SHORT : CLASSES[steps.filter((step) => hydrant.availableFlow >= step).length];
    },
    legend: [
      ...pipes,
      { title: `Fire flow (${measures.flow.unit})`, entries: [...entries, ['No hydrant', NO_HYDRANT]] },
    ],
  };
}
