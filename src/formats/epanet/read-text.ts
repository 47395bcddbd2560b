// Keeps what a model holds beside its hydraulics, so that it can be given back.
import { KEPT_SECTIONS, type EpanetText, type KeptSection, type RowComment } from '../../core/network/epanet-text.js';
import type { Network } from '../../core/network/problem.js';
import { quoted } from '../../core/network/validation/place.js';
import { definedFields } from '../problem-file/draft.js';
import { isHydraulic, LINE_BYTES, lineComplaint, rowKeys } from '../shared/inp-kept-lines.js';
import { HYDRAULIC_SECTIONS, originalIn, plainText, rowsOf, type InpRow } from '../shared/inp-sections.js';
import { MAX_KEPT_TEXT_BYTES, megabytes } from '../shared/limits.js';
import type { Notes } from '../shared/notes.js';
import { isWord, type InpModel } from './model.js';
import { shortened } from './names.js';

const COMMENTED_SECTIONS = [...HYDRAULIC_SECTIONS, 'ENERGY', 'LEAKAGE', 'COORDINATES', 'VERTICES'];

const commentText = (comment: string): string => shortened(plainText(comment), LINE_BYTES - 1).trimEnd();

export function readText(model: InpModel, network: Network, file: string, notes: Notes): EpanetText | undefined {
  const usedCurves = new Set(model.curveIds.map(({ id }) => id));
  const isKept = (section: KeptSection, { fields, text }: InpRow): boolean => {
    if (section === 'CURVES') return !usedCurves.has(fields[0]);
    if (section === 'TAGS')
      return isWord(fields[0], 'NODE') ? model.nodes.has(fields[1]) : !['', 'PIPE'].includes(model.typeOf(fields[1]));
    if (section === 'OPTIONS' && /^(HYDR|MAP|VERI)/i.test(fields[0])) return true;
    return !isHydraulic(section, text) && (section !== 'OPTIONS' || !isHeldByNetwork(fields[0], network));
  };
  const kept = new Set<InpRow>();
  const sections: EpanetText['sections'] = {};
  for (const section of KEPT_SECTIONS) {
    const rows = rowsOf(model.sections, section).filter((row) => isKept(section, row));
    for (const row of rows) kept.add(row);
    const lines = rows.flatMap((row) => linesOf(section, row, notes));
    if (lines.length > 0) sections[section] = lines;
  }
  const comments = COMMENTED_SECTIONS.flatMap((section) =>
    commentsOf(
      section,
      rowsOf(model.sections, section).filter((row) => !kept.has(row)),
    ),
  );

  const fits = (text: EpanetText): boolean => Buffer.byteLength(JSON.stringify(text)) <= MAX_KEPT_TEXT_BYTES;
  const bare = definedFields({ sections, curveIds: model.curveIds.length > 0 ? model.curveIds : undefined });
  const whole = comments.length > 0 ? { ...bare, comments } : bare;
  if (fits(whole)) return whole;
  const lost = fits(bare) ? 'Comments are' : 'Comments, labels and the settings of quality and reports are';
  notes.warn(
    'TOO_LARGE',
    { file },
    `${lost} not carried over: the limit for such text is ${megabytes(MAX_KEPT_TEXT_BYTES)}.`,
  );
  return fits(bare) ? bare : undefined;
}

/** Where these two options move water, the network has them. Elsewhere they are only kept. */
export function isHeldByNetwork(option: string, { headLoss, junctions }: Network): boolean {
  if (isWord(option, 'VISC')) return headLoss.formula === 'DARCY_WEISBACH';
  return isWord(option, 'EMIT') && junctions.some(({ emitter }) => emitter);
}

function linesOf(section: KeptSection, { text, above = [], below = [], origin }: InpRow, notes: Notes): string[] {
  const line = plainText(text).trim();
  const complaint = lineComplaint(section, line);
  if (complaint) notes.warn('UNSUPPORTED', origin, `The row ${quoted(line)} is not carried over: it ${complaint}.`);
  const asLines = (comments: string[]): string[] => comments.map((comment) => `;${commentText(comment)}`);
  return [...asLines(above), ...(complaint ? [] : [line]), ...asLines(below)];
}

function commentsOf(section: string, rows: InpRow[]): RowComment[] {
  const keys = rowKeys(
    section,
    rows.map(({ fields }) => fields),
  );
  return rows.flatMap((row, at) => {
    // A demand's comment is the name of its category.
    const beside = section === 'DEMANDS' || originalIn(row) ? '' : commentText(row.comment);
    const { id, skip } = keys[at];
    const comment = {
      section,
      id: commentText(id),
      skip: skip || undefined,
      above: row.above?.map(commentText),
      beside: beside || undefined,
    };
    const below = row.below ? [{ section, id: '', above: row.below.map(commentText) }] : [];
    return beside || row.above ? [definedFields(comment), ...below] : below;
  });
}
