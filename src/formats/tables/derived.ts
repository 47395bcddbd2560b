// Works out a pipe's bore, price and length where a table gives them in parts.
import { LENGTH_UNITS } from '../../core/network/units.js';
import { quoted } from '../../core/network/validation/place.js';
import { withoutNoise } from '../shared/units.js';
import { COST_PARTS, SAY_WHAT_IT_MEANS, type Heading } from './columns.js';
import { priceUnitOf } from './measures.js';
import { classIn } from './pipe-classes.js';
import type { Reading, TableRecord } from './reading.js';

/** Prices are rounded, so their parts need not add up exactly. */
const ROUNDING = 0.01;

type Figures = Record<string, number | undefined>;

const isNominal = (headings: Map<string, Heading>): boolean =>
  /nominal|^(dn|pipedn|nb|nps|nennweite)$/.test(headings.get('diameter')?.name ?? '');

/** `headings` are by field. Each cause is reported once, at the first row that shows it. */
export function deriveValues(records: TableRecord[], headings: Map<string, Heading>, reading: Reading): void {
  const said = new Set<string>();
  const has = (...fields: string[]): boolean => fields.some((field) => headings.has(field));
  const steps = [
    (has('innerDiameter', 'outerDiameter', 'wall', 'sdr') || isNominal(headings)) && deriveBore,
    has('cost', 'totalCost', 'liningCost', ...COST_PARTS) && deriveCost,
    has('drawnLength', 'ownLength', 'hasOwnLength') && deriveLength,
  ].filter((step) => step !== false);
  for (const record of records) {
    const say: Context['say'] = (how, message) => {
      if (!said.has(message)) reading.notes[how]('INVALID_VALUE', record.origin, message);
      said.add(message);
    };
    for (const step of steps) step(record, { headings, reading, say });
  }
}

interface Context {
  headings: Map<string, Heading>;
  reading: Reading;
  say: (how: 'fault' | 'alert' | 'warn', message: string) => void;
}

const named = ({ headings }: Context, field: string): string => quoted(headings.get(field)?.text ?? field);

function deriveBore(record: TableRecord, context: Context): void {
  const { headings, say } = context;
  const { innerDiameter, outerDiameter, wall, sdr, diameter, ...rest } = record.values as Figures;
  const bore = (): number | undefined => {
    if (innerDiameter) return innerDiameter;
    const outer = outerDiameter || diameter;
    if (!outer) return diameter ?? innerDiameter;
    if (wall || sdr) {
      const rule = `${named(context, outerDiameter ? 'outerDiameter' : 'diameter')} less twice the wall`;
      const from = `${rule}, from ${named(context, wall ? 'wall' : 'sdr')}`;
      const advice = 'If that diameter is already the bore, head it "Inner diameter".';
      if (outerDiameter) say('warn', `The bore is ${from}.`);
      else say('alert', `The bore is taken as ${from}. ${advice}`);
      const inner = withoutNoise(outer - 2 * (wall || outer / Number(sdr)));
      if (inner > 0 && inner < outer) return inner;
      say('fault', `The bore would be ${from}, which is no bore. Check their units.`);
      return outer;
    }
    if (outerDiameter && !(Number(diameter) < outerDiameter)) {
      say(
        'fault',
        `${named(context, 'outerDiameter')} is not the bore. Give an inner diameter, a wall thickness or an SDR.`,
      );
    } else if (headings.has('innerDiameter') || headings.has('wall') || headings.has('sdr')) {
      say('alert', `A row with no inner diameter, wall or SDR takes ${named(context, 'diameter')} as its bore.`);
    } else if (isNominal(headings)) {
      const advice = 'Plastic pipe is named by its outer diameter: give its wall thickness or SDR too.';
      say('alert', `The nominal size ${named(context, 'diameter')} is taken as the bore. ${advice}`);
    }
    return diameter ?? outer;
  };
  record.values = { ...rest, diameter: bore() };
}

function deriveCost(record: TableRecord, context: Context): void {
  const { say } = context;
  const { cost, totalCost, supplyCost } = record.values as Figures;
  const isGiven = (field: string): boolean => record.values[field] !== undefined;
  // Beside laying alone, a plain price is the pipe's own.
  const isPlainAPart = cost !== undefined && supplyCost === undefined && COST_PARTS.some(isGiven);
  const parts = [...(isPlainAPart ? ['cost'] : []), ...COST_PARTS.filter(isGiven)];
  // Beside a plain price alone, a total is that of a quantity.
  const whole = cost !== undefined && !isPlainAPart ? 'cost' : totalCost === undefined ? undefined : 'totalCost';
  const sum = parts.reduce((total, field) => total + perLength(record, field, context), 0);
  const price = whole ? perLength(record, whole, context) : parts.length > 0 ? withoutNoise(sum) : undefined;
  const addition = parts.map((field) => named(context, field)).join(' + ');
  const lacking = COST_PARTS.slice(0, 2).find((field) => context.headings.has(field) && !isGiven(field));

  if (whole && parts.length > 1 && Math.abs(sum - Number(price)) > ROUNDING * sum) {
    say(
      'alert',
      `The price is ${named(context, whole)}, which is not ${addition}. Check that it is that of a laid length.`,
    );
  } else if (whole === 'cost' && isGiven('totalCost')) {
    say('alert', `The price is ${named(context, 'cost')}, and ${named(context, 'totalCost')} is not read.`);
  } else if (!whole && parts.length > 0) {
    if (!isPlainAPart && supplyCost === undefined) say('fault', `${addition} is given without the pipe's own price.`);
    else if (lacking) say('alert', `The price leaves out ${named(context, lacking)} where that is empty.`);
    else say(isPlainAPart ? 'alert' : 'warn', `The price is ${addition}.`);
  }
  const { diameter, roughness, linedRoughness } = record.values;
  const liningCost = isGiven('liningCost') ? perLength(record, 'liningCost', context) : undefined;
  const sold = classIn(record.values, context.headings, context.reading, say);
  record.values = { ...sold, diameter, roughness, cost: price, liningCost, linedRoughness };
}

/** A price whose heading names no length may be for what other columns of its row say. */
function perLength({ values }: TableRecord, field: string, context: Context): number {
  const { headings, reading, say } = context;
  const [price, stockLength] = [Number(values[field]), values.stockLength as number | undefined];
  const own = priceUnitOf(headings.get(field)?.unit ?? '');
  if (!own || own.metres) return price;
  const row = priceUnitOf(String(values.pricedPer ?? ''));
  if (!row) {
    say(
      'fault',
      `${named(context, 'pricedPer')} is ${quoted(String(values.pricedPer))}, which is not a length of pipe.`,
    );
    return price;
  }
  const { draft, options } = reading;
  const [unit, assumed] = [draft.problem.units.length, options.units?.length].map((name) => name && LENGTH_UNITS[name]);
  // The figure was converted as the price of the assumed unit of length.
  const ofAssumed = (price * row.scale * Number(assumed ?? unit)) / Number(unit);
  if (row.metres) return withoutNoise((ofAssumed * Number(unit)) / row.metres);
  const isPerPiece = own.isPerPiece ?? row.isPerPiece;
  if (isPerPiece && stockLength) return withoutNoise(ofAssumed / stockLength);
  if (isPerPiece) {
    say('fault', `${named(context, field)} is for a piece of pipe. Give its length, as in "Price (per 6 m)".`);
  } else if (stockLength && stockLength !== 1) {
    const doubt = `Beside ${named(context, 'stockLength')}, ${named(context, field)} may be for a whole pipe`;
    say('fault', `${doubt}. Give it a unit, such as "per m" or "per pipe". ${SAY_WHAT_IT_MEANS}`);
  }
  return price * row.scale;
}

/** WaterGEMS keeps a drawn length and a typed one, and a flag that says which counts. */
function deriveLength(record: TableRecord, { say }: Context): void {
  const { drawnLength, ownLength, hasOwnLength = Boolean(ownLength), length, ...rest } = record.values;
  if (length === undefined && record.values.hasOwnLength === undefined && ownLength === undefined) {
    say('warn', 'Lengths are those of the drawing. If the model has lengths of its own, export them too.');
  }
  record.values = { ...rest, length: length ?? (hasOwnLength ? ownLength : drawnLength) };
}
