// Splits an EPANET file into sections and rows of fields.
import { KEPT_SECTIONS } from '../../core/network/epanet-text.js';
import type { Origin } from './notes.js';

export interface InpRow {
  origin: Origin;
  fields: string[];
  comment: string;
  /** The whole line. */
  text: string;
  /** Lines of comment before it, and for a section's last row, after it. */
  above?: string[];
  below?: string[];
}

/** By name in capitals, without brackets. Text before the first section is under the empty name, and `END` has the first row after it. */
export type Sections = Map<string, InpRow[]>;

/** What the toolkit is given, in an order in which everything is defined before it is used. */
export const HYDRAULIC_SECTIONS = [
  'OPTIONS',
  'TIMES',
  'PATTERNS',
  'CURVES',
  'JUNCTIONS',
  'RESERVOIRS',
  'TANKS',
  'PIPES',
  'PUMPS',
  'VALVES',
  'DEMANDS',
  'EMITTERS',
  'STATUS',
  'CONTROLS',
  'RULES',
];
export const KNOWN_SECTIONS = [...HYDRAULIC_SECTIONS, 'COORDINATES', 'VERTICES', 'LEAKAGE', ...KEPT_SECTIONS];

export function sectionsOf(text: string, file: string): Sections {
  let rows: InpRow[] = [];
  let part: string | undefined;
  let above: string[] | undefined;
  const sections: Sections = new Map([['', rows]]);
  for (let [start, line] = [0, 1]; start < text.length; line++) {
    const end = (text.indexOf('\n', start) + 1 || text.length + 1) - 1;
    const whole = text.slice(start, end);
    start = end + 1;
    const semicolon = whole.indexOf(';');
    const data = (semicolon < 0 ? whole : whole.slice(0, semicolon)).trim();
    if (data === '') {
      if (semicolon >= 0) (above ??= []).push(whole.slice(semicolon + 1));
      continue;
    }
    if (data.startsWith('[') && part !== '[END]') {
      if (above && rows.length > 0) rows[rows.length - 1].below = above;
      const name = sectionName(data);
      sections.set(name, (rows = sections.get(name) ?? []));
      part = `[${name}]`;
    } else {
      const fields = part === '[TITLE]' ? [whole.trim()] : fieldsOf(data);
      rows.push({
        origin: { file, part, line },
        fields,
        comment: semicolon < 0 ? '' : whole.slice(semicolon + 1),
        text: whole,
        above,
      });
      if (part === '[END]') break;
    }
    above = undefined;
  }
  return sections;
}

/** Old files shorten the names, as in `[JUNC]`. */
function sectionName(heading: string): string {
  const name = (/^\[\s*(\w{0,30})/.exec(heading)?.[1] ?? '').toUpperCase();
  return KNOWN_SECTIONS.find((full) => name.length >= 4 && full.startsWith(name)) ?? name;
}

export function fieldsOf(data: string): string[] {
  if (!data.includes('"')) return data.split(/[\t \u00a0\u2000-\u200a\u202f]+/);
  return [...data.matchAll(/"([^"]+)"|[^\t \u00a0\u2000-\u200a\u202f]+/g)].map(([bare, inQuotes]) => inQuotes ?? bare);
}

export function rowsOf(sections: Sections, ...names: string[]): InpRow[] {
  const [first, ...rest] = names.map((name) => sections.get(name) ?? []);
  return rest.length > 0 ? first.concat(...rest) : first;
}

export function flowUnitIn(sections: Sections): string | undefined {
  return rowsOf(sections, 'OPTIONS').findLast(({ fields }) => /^UNIT/i.test(fields[0]) && fields.length > 1)?.fields[1];
}

/** Which of a pump's fields holds the value of the keyword that starts so, or -1. */
export function pumpField(fields: string[], start: string): number {
  return fields.findLastIndex((_, at) => at > 3 && at % 2 === 0 && fields[at - 1].toUpperCase().startsWith(start));
}

export function powerField(fields: string[]): number {
  return pumpField(fields, 'POWE');
}

/** With a space for each run of control characters. */
export function plainText(text: string): string {
  return text.replace(/[\p{Cc}\p{Cs}]+/gu, ' ');
}

/** The comment in which an export keeps a text that EPANET could not take. */
export function originalComment(text: string): string {
  return `;was ${JSON.stringify(text)}`;
}

export function originalIn({ comment }: InpRow): string | undefined {
  const written = /^was ("(?:[^"\\\p{Cc}]|\\["\\])+")\s*$/u.exec(comment)?.[1];
  return written && (JSON.parse(written) as string);
}
