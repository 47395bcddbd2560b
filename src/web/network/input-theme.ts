import {
  COLORS,
  DEVICE,
  EXISTING,
  JUNCTION,
  plainMarker,
  SHUT,
  SOURCE,
  TANK,
  type LegendGroup,
  type Stroke,
  type Theme,
} from '../map/symbols';
import { quantity } from '../text/numbers';
import { valveEntries, valveMarks } from './isolation-valves';
import type { Link, Network } from './network';

export type LinkState = 'candidate' | 'existing' | 'parallel';

export const LINK_STATES: Record<LinkState, string> = {
  candidate: 'To design',
  existing: 'Existing',
  parallel: 'Existing, may be paralleled',
};

const CANDIDATE: Stroke = { color: COLORS.blue, width: 1.5, dash: [5, 3] };
const FORBIDDEN: Stroke = { color: COLORS.vermilion, width: 1.5, dash: [1.5, 3.5], layer: -2 };

export const existingStroke = ({ closed }: Link): Stroke => (closed ? SHUT : EXISTING);

function inputStrokes(link: Link): Stroke[] {
  if (!link.existing) return [link.forbidden ? FORBIDDEN : CANDIDATE];
  return link.allowParallel || link.allowReplace || link.allowLining
    ? [existingStroke(link), { ...CANDIDATE, offset: 5 }]
    : [existingStroke(link)];
}

export function stateOf({ existing, allowParallel }: Pick<Link, 'existing' | 'allowParallel'>): LinkState {
  if (!existing) return 'candidate';
  return allowParallel ? 'parallel' : 'existing';
}

/** Such as "Existing, may be replaced or lined". */
export function stateInWords(link: Link): string {
  if (link.forbidden) return 'Forbidden';
  const works = [
    link.allowParallel && 'paralleled',
    link.allowReplace && 'replaced',
    link.allowLining && 'lined',
  ].filter(Boolean);
  return works.length > 0 ? `Existing, may be ${works.join(' or ')}` : LINK_STATES[stateOf(link)];
}

/** The legend's entries for what a network has besides new pipe. */
export function fixedEntries(
  { sources, links, devices }: Network,
  deviceStates: LegendGroup['entries'] = [],
): LegendGroup['entries'] {
  const entries: LegendGroup['entries'] = [];
  if (links.some(({ existing }) => existing)) entries.push(['Existing', EXISTING]);
  if (links.some(({ existing, closed }) => existing && closed)) entries.push(['Existing, shut', SHUT]);
  if (devices.length > 0) entries.push(['Pump or valve', DEVICE], ...deviceStates);
  if (sources.some(({ tank }) => !tank)) entries.push(['Source', SOURCE]);
  if (sources.some(({ tank }) => tank)) entries.push(['Tank', TANK]);
  return entries;
}

/** A network before it is designed: what lies in the ground, and where pipe could go. */
export function inputTheme(network: Network): Theme {
  const forbidden: LegendGroup['entries'] = network.links.some((link) => link.forbidden)
    ? [['Forbidden', FORBIDDEN]]
    : [];
  return {
    strokesOf: (edge) => (edge.kind === 'link' ? inputStrokes(edge) : [DEVICE]),
    markerOf: plainMarker,
    marksOn: valveMarks,
    labelOf: (edge) =>
      edge.kind === 'link' ? quantity(edge.length, { ...network.measures.length, trim: true }) : edge.id,
    legend: [
      {
        entries: [
          ['To design', CANDIDATE],
          ...forbidden,
          ...fixedEntries(network),
          ...valveEntries(network),
          ['Junction', JUNCTION],
        ],
      },
    ],
  };
}
