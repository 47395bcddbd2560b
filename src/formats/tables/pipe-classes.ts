// Reads a price list's names, materials and pressure classes as suppliers write them.
import { BAR } from '../../core/network/pipe-classes.js';
import { LENGTH_UNITS } from '../../core/network/units.js';
import { quoted } from '../../core/network/validation/place.js';
import { withoutNoise } from '../shared/units.js';
import type { Heading } from './columns.js';
import { namedUnitInSi } from './measures.js';
import type { Reading, Values } from './reading.js';

const LONGEST_NAME = 255;
/** No pipe for mains holds less, in metres, and no class is more bars. */
const LEAST_HEAD = 40;
const MOST_BARS = 100;
/** Ductile iron's classes, in bars. PVC's C900 is a standard. */
const IRON_CLASSES = [20, 25, 30, 40, 50, 64, 100];

type Say = (how: 'alert', message: string) => void;

/** In metres of head: `PN16`, `C40`, `200 psi`, or a figure under a heading that says which. */
function ratingIn(text: string, { name, unit }: Heading): number | undefined {
  const [, prefix = '', figure, own = ''] = /^(PN|C|class)?[ -]?(\d+(?:[.,]\d+)?) ?(\D.*)?$/i.exec(text) ?? [];
  if (!figure) return undefined;
  const value = Number(figure.replace(',', '.'));
  const named = namedUnitInSi('pressure', own || (unit ?? ''));
  const isIron = /^c$/i.test(prefix) && IRON_CLASSES.includes(value);
  const isNominal =
    /^pn$/i.test(prefix) || (!prefix && /^(pn|nominalpressure)$/.test(name) && typeof named !== 'number');
  if ((isIron || isNominal) && value <= MOST_BARS) return value * BAR;
  return typeof named === 'number' && !/^(pn|c)$/i.test(prefix) ? value * named : undefined;
}

/** The fields of a catalogue entry's class, in the network's units. */
export function classIn(values: Values, headings: Map<string, Heading>, { draft, options }: Reading, say: Say): Values {
  const tidy = (text: Values[string]): string | undefined =>
    String(text ?? '')
      .replace(/[\s\p{Cc}]+/gu, ' ')
      .trim()
      .slice(0, LONGEST_NAME)
      .replace(/\p{Cs}/u, '') || undefined;
  const [name, material, written] = [values.name, values.material, values.pressureClass].map(tidy);
  const [metre, heading] = [LENGTH_UNITS[draft.problem.units.length], headings.get('pressureClass')];
  const rating = written && heading ? ratingIn(written, heading) : undefined;
  const maxPressure = values.maxPressure ?? (rating && withoutNoise(rating / metre));
  if (written && heading && maxPressure === undefined) {
    const advice = 'Write it as PN16, 16 bar or 200 psi, or that pipe is taken to hold any pressure.';
    say('alert', `${quoted(heading.text)} is ${quoted(written)}, which is not known as a pressure. ${advice}`);
  }
  const own = headings.get('maxPressure');
  if (own && !own.unit && Number(values.maxPressure) * metre <= LEAST_HEAD) {
    const unit = (options.units?.length ?? draft.problem.units.length).toLowerCase();
    say('alert', `${quoted(own.text)} is read as a head in ${unit}. If it is in bars, head it "Max pressure (bar)".`);
  }
  // A class that is not understood still tells two pipes of one bore apart.
  const label = maxPressure === undefined && written ? tidy([name ?? material, written].join(' ')) : name;
  return { name: label, material, maxPressure, examplePrice: values.examplePrice };
}
