import iconv from 'iconv-lite';
import { z } from 'zod';
import type { Fault } from '../../core/network/fault.js';
import { actionsOf, hasPeriod } from '../../core/network/period.js';
import type { Link } from '../../core/network/problem.js';
import { DIAMETER_UNITS } from '../../core/network/units.js';
import { listed } from '../../core/network/validation/place.js';
import { definedFields, type Draft } from '../problem-file/draft.js';
import { fieldFaults } from '../problem-file/field-faults.js';
import { notNegative, number, positive, record, text } from '../problem-file/fields.js';
import * as schema from '../problem-file/schema.js';
import type { ImportOptions, LinkSelection } from '../shared/import-options.js';
import { median } from '../shared/median.js';
import { counted, type Notes } from '../shared/notes.js';
import { STARTER_CURRENCY, STARTER_LISTS, starterCatalogue, type StarterList } from '../shared/starter-prices.js';
import { converterOf, FORMULA_NAMES } from '../shared/units.js';
import { isMeaning } from '../tables/headings.js';
import { priceEnergy } from './energy-options.js';
import { settleFire } from './fire-options.js';

/** A year of hourly steps is the most that is simulated to reach the chosen time. */
const LATEST_HOUR = 8760;
/** In metres. Models that await sizing hold diameters such as 0.0001 mm. */
const PLACEHOLDER_DIAMETER = 0.001;
/** A placeholder's number this large may be a real bore in metres. */
const LEAST_IN_METRES = 0.02;
/** Hazen-Williams C is never below it, and a roughness height or Manning's n is never above. */
const LEAST_C = 10;

const REINFORCEMENTS = ['allowParallel', 'allowReplace', 'allowLining'] as const;

const MOST_SOURCES = 1000;
const MOST_MEANINGS = 200;
const LONGEST_UNIT = 100;

const names = z.array(z.string()).optional();
const selection = record({ all: z.boolean().optional(), tags: names, ids: names });
const optionsSchema = record({
  name: text,
  currency: schema.currencySchema,
  limits: schema.limitsSchema.partial(),
  headLoss: schema.headLossSchema,
  catalogue: z.array(schema.ENTRY_SCHEMAS.catalogue),
  starterPrices: z.enum(STARTER_LISTS),
  linings: z.array(schema.ENTRY_SCHEMAS.linings),
  servicePressure: schema.servicePressureSchema,
  energy: schema.energySchema.partial(),
  fire: schema.fireSchema.partial(),
  shutOffs: schema.shutOffsSchema.partial(),
  storage: schema.storageSchema.partial(),
  pressureZones: schema.pressureZonesSchema,
  toDesign: selection,
  keepExisting: selection,
  allowParallel: selection,
  allowReplace: selection,
  allowLining: selection,
  timeHours: notNegative.max(LATEST_HOUR),
  units: schema.unitsSchema.partial(),
  columns: z
    .array(
      record({
        heading: z.string().min(1),
        meaning: z.string().refine(isMeaning, 'must be a heading that is known, such as "Demand", or "Ignore"'),
        unit: z.string().max(LONGEST_UNIT).optional(),
        file: z.string().optional(),
      }),
    )
    .max(MOST_MEANINGS),
  encoding: z.string().refine((name) => iconv.encodingExists(name), 'must be an encoding such as "windows-1252"'),
  decimalSeparator: z.enum(['POINT', 'COMMA']),
  coordinates: z.enum(['GEOGRAPHIC', 'PROJECTED']),
  snapTolerance: notNegative,
  sources: z
    .array(
      record({ x: number, y: number, head: number.optional(), height: number.optional() }).refine(
        ({ head, height }) => (head === undefined) !== (height === undefined),
        'must have one of head and height',
      ),
    )
    .max(MOST_SOURCES),
  peoplePerBuilding: positive,
  litresPerPerson: positive,
  peakFactor: positive,
  skipOutbuildings: z.boolean(),
  maxServiceLength: positive,
  roadCostFactors: record({
    main: positive,
    street: positive,
    track: positive,
    path: positive,
    bridge: positive,
  }).partial(),
  crs: schema.wktSchema,
  terrainUnit: schema.unitsSchema.shape.length,
}).partial();

export function importOptionFaults(options: ImportOptions): Fault[] {
  return fieldFaults(optionsSchema, options, {}, ['options']);
}

/** What the user chose replaces what the files say. */
export function applyOptions({ problem }: Draft, options: ImportOptions, notes: Notes): void {
  const { name, currency, catalogue, linings, servicePressure } = options;
  Object.assign(problem, definedFields({ name, currency, catalogue, linings, servicePressure }));
  priceEnergy(problem, definedFields(options.energy ?? {}), notes);
  settleFire(problem, definedFields(options.fire ?? {}), notes);
  for (const part of ['shutOffs', 'storage', 'pressureZones'] as const) {
    const given = definedFields(options[part] ?? {});
    if (Object.keys(given).length > 0) Object.assign(problem, { [part]: { ...problem[part], ...given } });
  }
  const limits = definedFields(options.limits ?? {});
  if (Object.keys(limits).length > 0) problem.limits = { ...problem.limits, ...limits };
  const { formula = problem.headLoss.formula, ...constants } = definedFields(options.headLoss ?? {});
  problem.headLoss = { ...(formula === problem.headLoss.formula && problem.headLoss), formula, ...constants };
  if (options.starterPrices) takeStarterPrices(problem, options.starterPrices, options, notes);

  const [toDesign, keepExisting] = (['toDesign', 'keepExisting'] as const).map((option) =>
    selected(problem.links, option, notes, options[option]),
  );
  const isPlaceholder = ({ existing }: Link): boolean =>
    existing !== undefined &&
    existing.diameter > 0 &&
    existing.diameter * DIAMETER_UNITS[problem.units.diameter] < PLACEHOLDER_DIAMETER;
  const opened = openedInRun(problem);
  const staysClosed = (link: Link): boolean => !!link.closed && !!link.existing && !opened.has(link.id);
  const chosen = problem.links.filter((link) => (toDesign(link) || isPlaceholder(link)) && !keepExisting(link));
  const redesigned = chosen.filter((link) => !staysClosed(link));
  const unsized = redesigned.filter((link) => !toDesign(link));
  const warnOf = (links: Link[], message: string): void => {
    if (links.length > 0) notes.unsupported(`${message}: ${listed(links.map((link) => link.id))}.`);
  };
  warnOf(unsized, `Diameters under 1 mm are placeholders, which leaves ${counted(unsized.length, 'pipe')} to design`);
  if (unsized.some(({ existing }) => existing && existing.diameter >= LEAST_IN_METRES)) {
    notes.alert('INVALID_VALUE', {}, 'The diameters under 1 mm may be in metres. If those pipes exist, name the unit.');
  }
  warnOf(chosen.filter(staysClosed), 'These pipes are closed, so they stay as they are and are not designed');
  if (options.keepExisting && !options.toDesign) {
    notes.unsupported('Pipes are kept unless they are chosen to be designed. To design the rest, choose all.');
  }
  for (const link of redesigned) {
    if (link.existing && !isPlaceholder(link)) link.given = link.existing;
    delete link.existing;
    for (const field of REINFORCEMENTS) delete link[field];
  }
  for (const field of REINFORCEMENTS) {
    const isChosen = selected(problem.links, field, notes, options[field]);
    for (const link of problem.links) if (link.existing && !link.closed && isChosen(link)) link[field] = true;
  }
  warnOfOddRoughness(problem, notes);
}

function takeStarterPrices(problem: Draft['problem'], list: StarterList, options: ImportOptions, notes: Notes): void {
  if (options.catalogue) {
    const message = 'Give starterPrices or catalogue, not both.';
    notes.faults.push({ code: 'INVALID_VALUE', message, path: ['options', 'starterPrices'] });
  } else if (problem.catalogue.length > 0) notes.unsupported("The starter list takes the place of the files' prices.");
  problem.catalogue = starterCatalogue(list, problem.headLoss.formula, converterOf(problem).fromSi);
  problem.currency ??= STARTER_CURRENCY;
  if (problem.currency !== STARTER_CURRENCY)
    notes.unsupported(`The example prices are in ${STARTER_CURRENCY}, and are not converted to ${problem.currency}.`);
}

/** The links that a control or rule can open in the run that is designed for. */
function openedInRun({ operation }: Draft['problem']): Set<string> {
  const actions = operation && hasPeriod({ operation }) ? actionsOf(operation) : [];
  return new Set(actions.filter(({ status }) => status === 'OPEN').map(({ link }) => link));
}

function selected(links: Link[], option: string, notes: Notes, selection: LinkSelection = {}): (link: Link) => boolean {
  const [ids, tags] = [new Set(selection.ids), new Set<string | undefined>(selection.tags)];
  for (const [field, wanted] of [
    ['id', selection.ids],
    ['tag', selection.tags],
  ] as const) {
    const known = new Set(wanted && links.map((link) => link[field]));
    const unknown = wanted?.filter((name) => !known.has(name)) ?? [];
    if (unknown.length === 0) continue;
    const message = `No pipe has the ${field} ${listed(unknown)}.`;
    notes.faults.push({ code: 'UNKNOWN_ID', message, path: ['options', option, `${field}s`] });
  }
  return (link) => selection.all === true || ids.has(link.id) || tags.has(link.tag);
}

/** A price list made for one formula gives nonsense under another. */
function warnOfOddRoughness(
  { catalogue, linings = [], links, headLoss: { formula } }: Draft['problem'],
  notes: Notes,
): void {
  const isOdd = (roughness = 0): boolean =>
    roughness > 0 && (formula === 'HAZEN_WILLIAMS' ? roughness < LEAST_C : roughness > 5 * LEAST_C);
  const odd = [...catalogue, ...linings, ...links.map((link) => link.existing)].find((size) => isOdd(size?.roughness));
  if (!odd) return;
  // A calibrated model has the odd pipe that is all but blocked.
  const laid = median(links.flatMap((link) => link.existing?.roughness ?? []));
  const kind = [...catalogue, ...linings].some(({ roughness }) => isOdd(roughness)) || isOdd(laid) ? 'alert' : 'warn';
  notes[kind](
    'INVALID_VALUE',
    {},
    `A roughness of ${odd.roughness} is unlikely under ${FORMULA_NAMES[formula]}. Check the formula.`,
  );
}
