// The currency that a price list names in its headings or beside its figures.
import { listed, quoted } from '../../core/network/validation/place.js';
import { COLUMNS, type Columns, type Heading } from './columns.js';
import { matchColumns, type KnownTable } from './headings.js';
import type { Reading } from './reading.js';
import { cellText, withoutAccents } from './table.js';

const CODES = new Set(Intl.supportedValuesOf('currency'));
/** Signs and words that only one currency goes by. Those that end in a dollar sign come before it is looked for alone. */
const NAMES: Record<string, RegExp> = {
  EUR: /€|\beuros?\b/,
  GBP: /£/,
  INR: /₹/,
  USD: /\bus ?\$/,
  BRL: /\br\$|\breais\b/,
  AUD: /\bau?\$/,
  NZD: /\bnz\$/,
  IDR: /\brp\b|\brupiah\b/,
  NGN: /₦|\bnaira\b/,
  KES: /\bkshs?\b/,
  UGX: /\bush\b/,
  TZS: /\btsh\b/,
  NPR: /\bnrs\b/,
  BDT: /৳|\b(?:tk|taka)\b/,
  ETB: /\bbirr\b/,
  GHS: /₵|\bcedis?\b/,
  ZAR: /\brand\b/,
  PEN: /\bsoles\b/,
  PHP: /₱/,
  VND: /₫|\bdong\b/,
  THB: /฿|\bbaht\b/,
  CNY: /\b(?:yuan|rmb)\b/,
  RUB: /₽|руб/,
  TRY: /₺/,
};
const SHARED_NAME =
  /\p{Sc}|\b(?:rs|kr|f?cfa|dollars?|pounds?|rupees?|pesos?|francs?|shillings?|dinars?|dirhams?|kwacha)\b/u;

/** An ISO 4217 code, or else the sign or word that several currencies share. */
function currencyIn(unit: string): { code?: string; shared?: string } {
  const text = withoutAccents(unit).toLowerCase();
  const words = text.toUpperCase().match(/\p{L}+/gu) ?? [];
  const code =
    words.flatMap((word) => [word, word.replace(/^[KM](?=...$)/, '')]).find((word) => CODES.has(word)) ??
    Object.keys(NAMES).find((name) => NAMES[name].test(text));
  return code ? { code } : { shared: SHARED_NAME.exec(text)?.[0] };
}

/** A sign alone is no part of a heading's name or of its unit. */
const unitOf = ({ unit = '', text }: Heading): string => `${unit} ${/\p{Sc}/u.exec(text)?.[0] ?? ''}`;

/** `isNew` where these prices take the place of all that were read before, and so may change the currency. */
export function takeCurrency(table: KnownTable, { draft, notes, options }: Reading, isNew: boolean): void {
  const columns: Columns = COLUMNS.prices;
  const named = [...matchColumns(table.headings, columns)]
    .filter(([field]) => columns[field].measure === 'perLength')
    .flatMap(([, at]) => [
      unitOf(table.headings[at]),
      ...table.rows.map(({ cells }) => cellText(cells[at]).replace(/\d/g, '')),
    ]);
  const found = [...new Set(named)].map(currencyIn);
  const codes = [...new Set(found.flatMap(({ code }) => code ?? []))];
  const shared = found.find((each) => each.shared)?.shared;
  const stated = options.currency ?? (isNew && codes.length > 0 ? undefined : draft.problem.currency);

  if (codes.length > 1) {
    notes.fault('INVALID_VALUE', table.origin, `The prices are in ${listed(codes)}. Give them all in one currency.`);
  } else if (codes.length === 1 && stated && stated !== codes[0]) {
    notes.alert(
      'INVALID_VALUE',
      table.origin,
      `The prices are in ${codes[0]}, but are taken as ${stated} and not converted.`,
    );
  } else if (codes.length === 1) {
    draft.problem.currency = codes[0];
  } else if (shared && !stated) {
    const advice = 'Costs have no currency until you give its code, such as USD.';
    notes.warn('MISSING', table.origin, `Several currencies are written ${quoted(shared)}. ${advice}`);
  }
}
