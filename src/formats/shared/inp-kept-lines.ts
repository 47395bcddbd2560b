// Which lines of a user's file may be written back without being interpreted, and which ids they name.
import type { EpanetText, KeptSection } from '../../core/network/epanet-text.js';
import { fieldsOf } from './inp-sections.js';

/** EPANET would read the rest of a line of over 1,023 bytes as a row of its own. */
export const LINE_BYTES = 800;

/** The sections that also hold hydraulics, and how their other rows begin. */
const KEYWORDS: Partial<Record<KeptSection, RegExp>> = {
  OPTIONS: /^(QUAL|DIFF|TOLER|SEGM|VISC|EMIT|PATT)/i,
  TIMES: /^(QUAL|STAT|MINI)/i,
  ENERGY: /^DEMA/i,
};

/** As EPANET finds the first word. */
const fromFirstWord = (line: string): string => line.replace(/^[\s"]+/, '');

export function isHydraulic(section: KeptSection, line: string): boolean {
  return !line.startsWith(';') && KEYWORDS[section]?.test(fromFirstWord(line)) === false;
}

/** Why the line must not be written, if so. */
export function lineComplaint(section: KeptSection, line: string): string | undefined {
  const words = fromFirstWord(line);
  if (/[\p{Cc}\p{Cs}]/u.test(line)) return 'must not hold line breaks or control characters';
  if (Buffer.byteLength(line) > LINE_BYTES) return `must be at most ${LINE_BYTES} bytes long`;
  if (words.startsWith('[')) return 'must not begin a section';
  // A backdrop's picture is only looked at, but one on another machine would make EPANET call there.
  const namesFile = { OPTIONS: /^(HYDR|MAP|VERI)/i, REPORT: /^FILE/i, BACKDROP: /^FILE\S*[\s"]+([\\/]{2}|\w{2,}:)/i }[
    section as string
  ];
  if (namesFile?.test(words)) return 'must not name a file';
  return isHydraulic(section, line) ? 'must not set the hydraulics, which the operation holds' : undefined;
}

export interface KeptRow {
  fields: string[];
  /** With its semicolon, or empty. */
  comment: string;
}

export function rowOf(line: string): KeptRow {
  const end = line.includes(';') ? line.indexOf(';') : line.length;
  const data = line.slice(0, end).trim();
  return { fields: data ? fieldsOf(data) : [], comment: line.slice(end) };
}

function lineOf({ fields, comment }: KeptRow): string {
  return [...fields.map((field) => (field.includes(' ') ? `"${field}"` : field)), comment].join(' ').trimEnd();
}

export type IdKind = 'NODE' | 'LINK' | 'PATTERN';
/** What now stands for an id: one, several or none. */
export type Rename = (kind: IdKind, id: string) => string[];

/** By field: what it names. Rows for a range of numbered ids name nothing that has to exist. */
function idsIn(section: KeptSection, fields: string[]): (IdKind | undefined)[] {
  const starts = (pattern: RegExp, at = 0): boolean => pattern.test(fields[at] ?? '');
  const kind = starts(/^LINK|^BULK|^WALL/i) ? 'LINK' : starts(/^NODE|^TANK/i) ? 'NODE' : undefined;
  if (section === 'MIXING' || (section === 'QUALITY' && fields.length === 2)) return ['NODE'];
  if (section === 'TAGS' || (section === 'REACTIONS' && fields.length === 3)) return [undefined, kind];
  if (section === 'OPTIONS' && starts(/^QUAL/i) && starts(/^TRACE/i, 1)) return [undefined, undefined, 'NODE'];
  if (section === 'REPORT' && !starts(/^(ALL|NONE)/i, fields.length - 1))
    return fields.map((_, at) => (at > 0 ? kind : undefined));
  if (section !== 'SOURCES') return [];
  const patternAt = Number.isNaN(Number(fields[1])) ? 3 : 2;
  return fields.map((field, at) => (at === 0 ? 'NODE' : at === patternAt && field !== '*' ? 'PATTERN' : undefined));
}

/** The lines that say the same of what the ids have become. */
export function renamedLines(section: KeptSection, line: string, rename: Rename): string[] {
  const { fields, comment } = rowOf(line);
  const kinds = idsIn(section, fields);
  const choices = fields.map((field, at) => (kinds[at] ? rename(kinds[at], field) : [field]));
  if (choices.every((names, at) => names.length === 1 && names[0] === fields[at])) return [line];
  const rows =
    section === 'REPORT'
      ? choices.slice(1).flatMap((names) => names.map((name) => [fields[0], name]))
      : choices.reduce<string[][]>(
          (starts, names) => starts.flatMap((start) => names.map((name) => [...start, name])),
          [[]],
        );
  return rows.map((row) => lineOf({ fields: row, comment }));
}

/** The text for a network in which links have become the given pipes. */
export function textForPipes(text: EpanetText, pipesOf: (linkId: string) => string[]): EpanetText {
  const rename: Rename = (kind, id) => (kind === 'LINK' ? pipesOf(id) : [id]);
  const sections = Object.entries(text.sections ?? {}).map(([section, lines]) => [
    section,
    lines.flatMap((line) => renamedLines(section as KeptSection, line, rename)),
  ]);
  const comments = text.comments?.map((comment) =>
    ['PIPES', 'CONTROLS', 'VERTICES', 'LEAKAGE', 'STATUS'].includes(comment.section)
      ? { ...comment, id: pipesOf(comment.id)[0] }
      : comment,
  );
  return { ...text, sections: Object.fromEntries(sections) as EpanetText['sections'], ...(comments && { comments }) };
}

/** By row of a hydraulic or map section: what its comments are filed under. */
export function rowKeys(section: string, rows: (string | number)[][]): { id: string; skip: number }[] {
  const counts = new Map<string, number>();
  let rule = '';
  return rows.map((fields) => {
    const [first, second] = [String(fields[0]), String(fields[1])];
    if (/^RULE/i.test(first)) rule = second;
    const keyword = section in KEYWORDS ? first.toUpperCase() : first;
    const id = section === 'RULES' ? rule : section === 'CONTROLS' ? second : keyword;
    const skip = counts.get(id) ?? 0;
    counts.set(id, skip + 1);
    return { id, skip };
  });
}
