// Puts back what was kept of a user's file: curve names, comments, and the sections that we do not interpret.
import type { InpRows, InpSections, InpStyle } from '../../core/hydraulics/epanet/inp.js';
import { KEPT_SECTIONS, type EpanetText, type KeptSection, type RowComment } from '../../core/network/epanet-text.js';
import { demandCategoriesOf } from '../../core/network/patterns.js';
import type { Network } from '../../core/network/problem.js';
import { idMaker } from '../../core/network/unused-id.js';
import { listed } from '../../core/network/validation/place.js';
import {
  LINE_BYTES,
  lineComplaint,
  renamedLines,
  rowKeys,
  rowOf,
  type IdKind,
  type Rename,
} from '../shared/inp-kept-lines.js';
import { plainText } from '../shared/inp-sections.js';
import type { Notes } from '../shared/notes.js';
import { isWord } from './model.js';
import { epanetNames, shortened } from './names.js';
import { isHeldByNetwork } from './read-text.js';

/** Leaves room for the row before it. */
const COMMENT_BYTES = 700;
const CURVE_STEM_BYTES = 26;

export function commentField(text: string, bytes = COMMENT_BYTES): string {
  return `;${shortened(plainText(text), bytes)}`;
}

/** Curves keep the names that they had. No name serves two different curves, as it might after an edit. */
export function curveNamer({ curveIds = [] }: EpanetText = {}): NonNullable<InpStyle['curveName']> {
  const own = new Map(curveIds.map(({ use, of, id }) => [`${use} ${of}`, id]));
  const names = new Map<string, string>();
  const taken = new Set<string>();
  const unused = idMaker([]);
  return (use, ownerId, points) => {
    const given = own.get(`${use} ${ownerId}`) ?? (use === 'EFFICIENCY' ? `${ownerId}_efficiency` : ownerId);
    // To a tank, a name that begins with a star means no curve.
    const wanted = epanetNames([given])(given).replace(/^\*/, '_');
    const key = JSON.stringify([wanted, points.flat().map((value) => value.toPrecision(10))]);
    const name = names.get(key) ?? unused(taken.has(wanted) ? shortened(wanted, CURVE_STEM_BYTES) : wanted);
    names.set(key, name);
    taken.add(name);
    return name;
  };
}

/** `sections` are those of the network's run, and are added to. */
export function addKeptText(
  sections: InpSections,
  network: Network,
  text: EpanetText,
  style: InpStyle,
  notes: Notes,
): void {
  const rename = renamer(network, style);
  const lost = new Set<string>();
  const noting: Rename = (kind, id) => {
    const names = rename(kind, id);
    if (names.length === 0) lost.add(id);
    return names;
  };
  const curveNames = new Set(sections.CURVES.map(([name]) => String(name)));
  addComments(sections, text.comments ?? []);
  for (const section of KEPT_SECTIONS) {
    const lines = (text.sections?.[section] ?? []).flatMap((line) => renamedLines(section, line, noting));
    const refused = lines.filter((line) => lineComplaint(section, line));
    if (refused.length > 0) notes.unsupported(`Left out of [${section}], as unsafe to write: ${listed(refused)}.`);
    const safe = lines.filter((line) => !lineComplaint(section, line));
    const rows =
      section === 'CURVES'
        ? spareCurves(safe, curveNames)
        : safe.filter((line) => applies(section, line, network)).map((line) => [line]);
    // Of two rows for one option, EPANET takes the last.
    const replaced = section === 'OPTIONS' ? rows.map(([line]) => String(line).slice(0, 4).toUpperCase()) : [];
    const own = (sections[section] ?? []).filter(([word]) => !replaced.includes(String(word).slice(0, 4)));
    sections[section] = own.concat(rows);
  }
  if (lost.size > 0)
    notes.warn(
      'UNKNOWN_ID',
      {},
      `Tags and settings of quality or reports are left out for what the model no longer has: ${listed([...lost])}.`,
    );
}

/** Kept lines have the names of the file that they came from, which are the ids unless we wrote that file. */
function renamer({ sources, junctions, links, pumps, valves, operation }: Network, style: InpStyle): Rename {
  const table = (entries: { id: string }[], nameOf: (id: string) => string): Map<string, string> =>
    new Map(entries.flatMap(({ id }) => [nameOf(id), id].map((key) => [key, nameOf(id)] as const)));
  const names: Record<IdKind, Map<string, string>> = {
    NODE: table([...sources, ...junctions], style.nodeName),
    LINK: table([...links, ...pumps, ...valves], style.edgeName),
    PATTERN: table(operation?.patterns ?? [], style.patternName ?? String),
  };
  return (kind, id) => {
    const name = names[kind].get(id);
    return name === undefined ? [] : [name];
  };
}

/** A kept option is written only while it moves no water. */
function applies(section: KeptSection, line: string, network: Network): boolean {
  if (section !== 'OPTIONS') return true;
  const [word, { junctions, operation }] = [line.replace(/^[\s"]+/, ''), network];
  if (!isWord(word, 'PATT') || !operation) return !isHeldByNetwork(word, network);
  return junctions.every((junction) =>
    demandCategoriesOf(junction, operation).every(({ base, pattern }) => pattern ?? base === 0),
  );
}

/** Written afresh from their numbers, so that none can add points to a curve in use. */
function spareCurves(lines: string[], used: Set<string>): InpRows {
  const rows = lines.map(rowOf);
  const own = [...new Set(rows.flatMap(({ fields }) => fields.slice(0, 1)))];
  const [legal, unused] = [epanetNames(own), idMaker([...used].map((id) => ({ id })))];
  const names = new Map(
    own.map((id) => [id, unused(used.has(legal(id)) ? shortened(legal(id), CURVE_STEM_BYTES) : legal(id))]),
  );
  return rows.map(({ fields: [id, x, y], comment }) => {
    const point = [Number(x), Number(y)];
    return [
      ...(point.every(Number.isFinite) ? [names.get(id) ?? '', ...point] : []),
      ...(comment ? [commentField(comment.slice(1))] : []),
    ];
  });
}

/** A comment whose row is gone goes to the end of its section. */
function addComments(sections: InpSections, comments: RowComment[]): void {
  const lineFor = (text: string): string[] => [commentField(text, LINE_BYTES)];
  for (const section of Object.keys(sections)) {
    const left = new Map<string, RowComment>();
    for (const comment of comments)
      if (comment.section === section) left.set(`${comment.skip ?? 0} ${comment.id}`, comment);
    if (left.size === 0) continue;
    const keys = rowKeys(section, sections[section]).map(({ id, skip }) => `${skip} ${id}`);
    const rows = sections[section].flatMap((row, at) => {
      const { above = [], beside } = left.get(keys[at]) ?? {};
      left.delete(keys[at]);
      return [
        ...above.map(lineFor),
        beside && !String(row.at(-1)).startsWith(';') ? [...row, commentField(beside)] : row,
      ];
    });
    const rest = [...left.values()].flatMap(({ id, above = [], beside }) =>
      beside ? [...above, `${id}: ${beside}`] : above,
    );
    sections[section] = rows.concat(rest.map(lineFor));
  }
}
