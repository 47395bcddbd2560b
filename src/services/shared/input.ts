// Checks of single input values. Each returns the value to store, or refuses.
import { z } from 'zod';
import { refusal, type Field } from './errors.js';

const LONGEST_LINE = 255;
const LONGEST_TEXT = 10_000;
const LONGEST_EMAIL = 254;

/** Postgres holds neither a NUL nor half of a surrogate pair. */
export function isStorable(text: string): boolean {
  return !/[\0\p{Cs}]/u.test(text);
}

function subjectOf(field: Field): string {
  return String(field.findLast((step) => typeof step === 'string'));
}

/** Free text of any number of lines. Absent is empty. */
export function checkedText(value: string | null | undefined, field: Field, longest = LONGEST_TEXT): string {
  const text = value?.trim() ?? '';
  if (text.length > longest) {
    throw refusal('TOO_LARGE', `${subjectOf(field)} has ${text.length} characters; the limit is ${longest}.`, field);
  }
  if (!isStorable(text))
    throw refusal('INVALID_VALUE', `${subjectOf(field)} holds a character that is not text.`, field);
  return text;
}

export function filledText(value: string | null | undefined, field: Field, longest = LONGEST_TEXT): string {
  const text = checkedText(value, field, longest);
  if (text === '') throw refusal('MISSING', `${subjectOf(field)} must not be empty.`, field);
  return text;
}

/** One line, not empty. */
export function checkedName(value: string | null | undefined, field: Field = ['name']): string {
  const name = filledText(value, field, LONGEST_LINE);
  if (/\p{Cc}/u.test(name)) {
    throw refusal('INVALID_VALUE', `${subjectOf(field)} must not hold line breaks or control characters.`, field);
  }
  return name;
}

/** A name that came from a file, cut to fit. */
export function fittedName(name: string): string {
  return (
    name
      .slice(0, LONGEST_LINE)
      .replace(/[\p{Cc}\p{Cs}]/gu, ' ')
      .trim() || 'Untitled'
  );
}

export function checkedEmail(value: string, field: Field = ['email']): string {
  const email = checkedText(value, field, LONGEST_EMAIL).toLowerCase();
  if (!z.regexes.unicodeEmail.test(email)) {
    throw refusal('INVALID_VALUE', 'email must be an address such as "owner@example.com".', field);
  }
  return email;
}

/** Refuses unless exactly one of the two fields is given. */
export function checkOneOf<Input extends object>(
  input: Input,
  ...names: [keyof Input & string, keyof Input & string]
): void {
  const given = names.filter((name) => input[name] != null);
  if (given.length === 0) throw refusal('MISSING', `Give ${names.join(' or ')}.`, [names[0]]);
  if (given.length === 2) throw refusal('INVALID_VALUE', `Give ${names.join(' or ')}, not both.`, [names[1]]);
}

export type WithoutNulls<T> = T extends object
  ? { [Key in keyof T]: WithoutNulls<Exclude<T[Key], null>> }
  : Exclude<T, null>;

/** A deep copy without the fields that are null, since a problem knows only absence. */
export function withoutNulls<T>(value: T): WithoutNulls<T> {
  if (Array.isArray(value)) return value.map(withoutNulls) as WithoutNulls<T>;
  if (typeof value !== 'object' || value === null) return value as WithoutNulls<T>;
  const fields = Object.entries(value).filter(([, field]) => field != null);
  return Object.fromEntries(fields.map(([name, field]) => [name, withoutNulls(field)])) as WithoutNulls<T>;
}
