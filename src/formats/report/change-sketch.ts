// The plan of a comparison: the other design's, with what differs from the base picked out as on the dashboard.
import type { DesignDifferences } from '../comparison/design-differences.js';
import { boxAround } from '../map/marks.js';
import type { Sketch, Spot, Stretch } from '../map/sketch.js';
import { LINES, SPOTS, type LineStyle } from '../map/style.js';

const CHANGES = {
  RESIZED: { name: 'Resized', layer: 'RESIZED', color: '#e6a817', ink: '#7d5900', width: 2.4 },
  REMOVED: { name: 'Only in the base', layer: 'REMOVED', color: '#c8490b', width: 2.4, dash: [2, 2] },
  ADDED: { name: 'Only in the other', layer: 'ADDED', color: '#0072b2', width: 3.4 },
} satisfies Record<string, LineStyle>;
const UNCHANGED: LineStyle = { name: 'Unchanged', layer: 'UNCHANGED', color: '#56657a', width: 0.9, isQuiet: true };
const BASE_TANK = { ...SPOTS.newTank, name: 'New tank only in the base', color: '#8794a1' };

const isWorks = ({ style, diameter }: Stretch): boolean => diameter !== undefined && !style.isQuiet;

function sizesByLink({ stretches }: Sketch): Map<string, string> {
  const sizes = new Map<string, string>();
  for (const { id, diameter } of stretches.filter(isWorks))
    sizes.set(id, sizes.has(id) ? `${sizes.get(id)}/${diameter}` : `Ø${diameter}`);
  return sizes;
}

export function changeSketch(base: Sketch, other: Sketch, { links, tanks }: DesignDifferences): Sketch {
  const kinds = new Map(links.map(({ linkId, kind }) => [linkId, kind]));
  const [before, after] = [base, other].map(sizesByLink);
  const changed = (stretch: Stretch): Stretch => {
    const { id, diameter } = stretch;
    const [kind, was] = [kinds.get(id), before.get(id)];
    if (!kind) return { ...stretch, zone: undefined, style: UNCHANGED, labels: [] };
    const sizes = was && after.has(id) && was !== after.get(id) ? `Ø${diameter}, was ${was.slice(1)}` : `Ø${diameter}`;
    const style = was && after.has(id) ? CHANGES.RESIZED : was ? CHANGES.REMOVED : CHANGES.ADDED;
    return { ...stretch, zone: undefined, style, labels: [`${id}: ${sizes}`, sizes, `Ø${diameter}`] };
  };
  const stretches = [
    ...other.stretches.map((stretch) =>
      isWorks(stretch) ? changed(stretch) : { ...stretch, zone: undefined, labels: [] },
    ),
    ...base.stretches.filter((stretch) => isWorks(stretch) && !after.has(stretch.id)).map(changed),
  ];
  const removed = new Set(tanks.flatMap(({ junctionId, kind }) => (kind === 'REMOVED' ? junctionId : [])));
  const spots = [
    ...other.spots.filter(({ style }) => style.isProminent),
    ...base.spots
      .filter(({ style, label = [] }) => style === SPOTS.newTank && removed.has(label[0]))
      .map((spot): Spot => ({ ...spot, style: BASE_TANK })),
  ];
  return {
    ...other,
    ...{ stretches, spots, classes: undefined },
    bounds: boxAround([...spots.map(({ at }) => at), ...stretches.flatMap(({ path }) => path)]),
    lineStyles: [...Object.values(LINES), UNCHANGED, ...Object.values(CHANGES)],
    notes: [`Ø is a pipe's inner diameter (${other.units.diameter}).`],
    credits: [...new Set([...base.credits, ...other.credits])],
  };
}
