import type { CatalogueEntry } from '../../core/network/problem.js';
import type { Units } from '../../core/network/units.js';
import { quoted } from '../../core/network/validation/place.js';
import { unitConverter, type UnitConverter } from '../../formats/shared/units.js';
import type * as Api from '../generated/types.js';
import type { Imported } from '../problems/from-input.js';
import { problemTask } from '../problems/problem-store.js';
import { chosenTeam, editable, readable } from '../shared/access.js';
import { logged } from '../shared/activity.js';
import type { Caller } from '../shared/caller.js';
import { allChecked, placingFaults, refusal, type Field } from '../shared/errors.js';
import { checkedName, checkOneOf } from '../shared/input.js';
import { asJson, type PriceListRow } from '../shared/rows.js';
import { conflict } from '../shared/versions.js';

type Form = Pick<PriceListRow, 'units' | 'formula'>;

const CURRENCY = /^[A-Z]{3}$/;

/** A price list holds no flows, so any unit of flow will do. */
const unitsOf = ({ units }: Form): Units => ({ ...units, flow: 'CMS' });

export const priceListConverter = (form: Form): UnitConverter => unitConverter(unitsOf(form), form.formula);

export async function chosenPriceList(
  caller: Caller,
  id: string | null | undefined,
  field?: Field,
): Promise<PriceListRow | undefined> {
  return id == null ? undefined : readable(caller, 'PriceList', id, field);
}

function checkedCurrency(currency: string | null | undefined): string | null | undefined {
  if (currency == null || CURRENCY.test(currency)) return currency;
  throw refusal('INVALID_VALUE', 'currency must be three capital letters, such as "EUR".', ['currency']);
}

function checkedEntries(
  caller: Caller,
  form: Form,
  input: Pick<Api.PriceListCreateInput, 'entries' | 'file' | 'columns' | 'currency'>,
): Promise<Imported<CatalogueEntry[]> & { currency?: string }> {
  checkOneOf(input, 'entries', 'file');
  const source = input.file ?? input.entries ?? [];
  // A wrong code is refused by itself, and only once.
  const options = { columns: input.columns, currency: CURRENCY.test(input.currency ?? '') ? input.currency : null };
  const entries = problemTask(caller, 'readCatalogue', unitsOf(form), form.formula, source, options);
  return placingFaults(entries, ({ path }) =>
    path[0] === 'options' ? path.slice(1) : input.file ? ['file'] : ['entries', ...path.slice(1)],
  );
}

export async function createPriceList(caller: Caller, input: Api.PriceListCreateInput): Promise<Imported<string>> {
  const teamId = await chosenTeam(caller, input.teamId, 'EDITOR');
  const form = { units: { length: input.lengthUnit, diameter: input.diameterUnit }, formula: input.formula };
  const [name, given, { value: entries, currency: inFile, warnings }] = await allChecked(
    () => checkedName(input.name),
    () => checkedCurrency(input.currency),
    () => checkedEntries(caller, form, input),
  );
  const currency = given ?? inFile;
  const value = await logged(caller, async (tx) => {
    const subject = await tx.priceList.create({ data: { ...form, teamId, name, currency, entries: asJson(entries) } });
    return { action: 'priceListCreate', type: 'PriceList', subject, summary: `Created the price list ${quoted(name)}` };
  });
  return { value, warnings };
}

export async function updatePriceList(caller: Caller, input: Api.PriceListUpdateInput): Promise<string> {
  const subject = await editable(caller, 'PriceList', input.priceListId);
  const [name, currency, entries] = await allChecked(
    () => (input.name === undefined ? subject.name : checkedName(input.name)),
    () => checkedCurrency(input.currency),
    () => (input.entries === undefined ? undefined : checkedEntries(caller, subject, input)),
  );
  return logged(caller, async (tx) => {
    const { count } = await tx.priceList.updateMany({
      where: { id: subject.id, version: input.expectedVersion },
      data: { name, currency, entries: entries && asJson(entries.value), version: { increment: 1 } },
    });
    if (count === 0) throw conflict('PriceList', input.expectedVersion);
    return { action: 'priceListUpdate', type: 'PriceList', subject, summary: `Changed the price list ${quoted(name)}` };
  });
}
