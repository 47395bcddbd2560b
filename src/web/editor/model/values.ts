// Reads, sets and filters by the fields of many elements at once.
import { quantity, sum } from '../../text/numbers';
import { inWords } from './choice';
import { withElements, type Draft, type DraftJunction, type Edit, type Element } from './draft';
import { FIELDS, withDemand, type Field, type Value } from './fields';

/** As typed, by the field's label. */
export type Typed = Record<string, string>;

export const having = (field: Field, elements: Element[], draft: Draft): Element[] =>
  elements.filter((element) => field.appliesTo?.(element, draft) ?? true);

/** Undefined where they differ. */
export function sharedValue(field: Field, elements: Element[], draft: Draft): Value | undefined {
  const first = field.read(elements[0], draft);
  return elements.every((element) => field.read(element, draft) === first) ? first : undefined;
}

function parsed({ label, options, isText, blank, range }: Pick<Field, 'label'> & Partial<Field>, typed: string): Value {
  const text = typed.trim();
  if (text === '' && (options || blank !== undefined)) return null;
  if (options || isText) return text;
  const value = text === '' ? NaN : Number(text);
  const isInRange = range === undefined || value > 0 || (value === 0 && range === '0 or more');
  if (Number.isFinite(value) && isInRange) return value;
  throw new Error(`${label} must be a number${range ? `, ${range}` : ''}.`);
}

/** The elements, which are of one kind, with each value set on those that it applies to. */
export function typedInto(draft: Draft, elements: Element[], typed: Typed): Element[] {
  return FIELDS[elements[0].kind].reduce((changed, field) => {
    if (!(field.label in typed)) return changed;
    const value = parsed(field, typed[field.label]);
    return changed.map((element) =>
      (field.appliesTo?.(element, draft) ?? true) ? field.write(element, value, draft) : element,
    );
  }, elements);
}

export function withValues(draft: Draft, elements: Element[], typed: Typed): Edit {
  const changed = typedInto(draft, elements, typed);
  for (const name of ['diameter', 'roughness'] as const) {
    const unsized = changed.filter((element) => element.kind === 'link' && Number.isNaN(element.existing?.[name]));
    if (unsized.length > 0) throw new Error(`Give the ${name} of the pipe that lies in ${inWords(unsized)}.`);
  }
  const labels = Object.keys(typed).map((label) => `"${label}"`);
  return { draft: withElements(draft, changed), note: `Set ${labels.join(', ')} of ${inWords(elements)}.` };
}

export const TOTAL_DEMAND = 'Total demand';

export const totalDemand = (junctions: DraftJunction[]): number =>
  Number(sum(junctions, ({ demand }) => demand).toPrecision(10));

/** In proportion to what they draw, or evenly where that is nothing. */
export function withTotalDemand(draft: Draft, junctions: DraftJunction[], typed: string): Edit {
  const [was, total] = [totalDemand(junctions), Number(parsed({ label: TOTAL_DEMAND }, typed))];
  const shared = junctions.map((junction) =>
    withDemand(junction, Number((total * (was === 0 ? 1 / junctions.length : junction.demand / was)).toPrecision(12))),
  );
  const how = was === 0 ? 'evenly' : 'in proportion';
  return {
    draft: withElements(draft, shared),
    note: `Shared ${quantity(total, draft.measures.flow)} ${how} among ${inWords(junctions)}.`,
  };
}

export const RELATIONS = { is: 'is', not: 'is not', below: 'is below', above: 'is above', has: 'contains' };

export type Relation = keyof typeof RELATIONS;

export const ID_FIELD: Field = { label: 'Id', isText: true, read: ({ id }) => id, write: (element) => element };

export function relationsOf({ options, isText }: Field): Relation[] {
  if (options) return ['is', 'not'];
  return isText ? ['has', 'is', 'not'] : ['above', 'below', 'is', 'not'];
}

/** An empty value is none, so "is" finds the elements that lack the field. */
export function filtered(
  draft: Draft,
  elements: Element[],
  field: Field,
  relation: Relation,
  typed: string,
): Element[] {
  const mayBeBlank = relation !== 'below' && relation !== 'above';
  const wanted = parsed({ ...field, range: undefined, blank: mayBeBlank ? '' : undefined }, typed);
  const lower = (value: Value): string => String(value ?? '').toLowerCase();
  const tests: Record<Relation, (value: Value) => boolean> = {
    is: (value) => value === wanted,
    not: (value) => value !== wanted,
    below: (value) => value !== null && Number(value) < Number(wanted),
    above: (value) => value !== null && Number(value) > Number(wanted),
    has: (value) => lower(value).includes(lower(wanted)),
  };
  return having(field, elements, draft).filter((element) => tests[relation](field.read(element, draft)));
}
