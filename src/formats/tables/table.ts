import type { Origin } from '../shared/notes.js';

export type Cell = string | number | boolean | Date | null | undefined;

export interface Row {
  origin: Origin;
  cells: Cell[];
}

/** A CSV file, a sheet or a layer's properties, without its empty rows. */
export interface Table {
  origin: Origin;
  rows: Row[];
  /** Of a CSV file. */
  delimiter?: string;
}

/** A table to write: its first row holds the headings. */
export interface Sheet {
  name: string;
  rows: (string | number | undefined)[][];
}

export function cellText(cell: Cell): string {
  return cell instanceof Date
    ? 'a date'
    : String(cell ?? '')
        .trim()
        .normalize();
}

export function isEmpty(cell: Cell): boolean {
  return typeof cell !== 'number' && cellText(cell) === '';
}

export function withoutAccents(text: string): string {
  if (/^[ -~]*$/.test(text)) return text;
  return text.normalize('NFKD').replace(/\p{M}/gu, '').replace(/œ/gi, 'oe').replace(/ß/g, 'ss').replace(/’/g, "'");
}

/** Letters and digits alone, in lower case, so that `Min. Pressure` and `min_pressure` are the same. */
export function plainName(text: string): string {
  return withoutAccents(text)
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, '');
}

/** A plain name without the "of" between its words, so that `Nivel de agua` and `Nivel del agua` are the same. */
export function headingName(text: string): string {
  return plainName(
    text
      .replace(/[&+]/g, ' and ')
      .replace(/(?<=\S)[ _](?:(?:de|del|du|des|da|do|di|la|of)[ _]|[dl]['’])+(?=\p{L})/giu, ' '),
  );
}

/** Those that have more than their headings. */
export const withRows = (sheets: Sheet[]): Sheet[] => sheets.filter(({ rows }) => rows.length > 1);
