// Hands the toolkit a cleaned copy of a file, and traces its complaints back to the user's lines.
import { KILOWATTS_PER_HORSEPOWER } from '../../core/hydraulics/epanet/inp.js';
import { RefusedNetwork, Toolkit } from '../../core/hydraulics/epanet/toolkit.js';
import { InputError, type FaultCode } from '../../core/network/fault.js';
import { quoted } from '../../core/network/validation/place.js';
import {
  flowUnitIn,
  HYDRAULIC_SECTIONS,
  powerField,
  rowsOf,
  type InpRow,
  type Sections,
} from '../shared/inp-sections.js';
import { boundedFaults, MAX_SOLVED_LOOPS } from '../shared/limits.js';
import { counted, refusal, type Notes } from '../shared/notes.js';
import { leakRows } from './read-operation.js';
import { topologyOf, type Topology } from './topology.js';

/** The toolkit takes these as they are. Any other text goes to it under an alias, which starts with a tilde. */
const PLAIN_FIELD = /^[!#-:<-Z\\-}][!#-:<-~]{0,30}$/;
/** Keeps a line of long numbers within the 1,023 bytes that the toolkit reads. */
const FIELDS_A_LINE = 24;
/** Options that name other files or concern water quality. */
const UNUSED_OPTION = /^(HYDR|MAP|QUAL|DIFF|TOLER|VERI|SEGM)/i;
/** Stands for a setting of 0, as of a break-pressure tank, since the toolkit also gives 0 for a valve held open. */
export const ZERO_SETTING = 1e-12;
const CODES: Record<string, FaultCode> = {
  203: 'UNKNOWN_ID',
  204: 'UNKNOWN_ID',
  205: 'UNKNOWN_ID',
  206: 'UNKNOWN_ID',
  215: 'DUPLICATE_ID',
};
/** By what the toolkit complains of: the likely cause. */
const HINTS: [RegExp, string][] = [
  [/value [+-]?[\d.]*\d,\d/, ' EPANET takes a decimal point, and no comma in a number.'],
  [/value [\u2010-\u2015\u2212]\d/, ' Its minus sign must be a plain hyphen.'],
];
const LEAST_FIELDS: Record<string, [count: number, names: string]> = {
  RESERVOIRS: [2, 'an id and a head'],
  PIPES: [6, 'an id, two nodes, a length, a diameter and a roughness'],
  PUMPS: [5, 'an id, two nodes, and a HEAD curve or a POWER'],
  VALVES: [6, 'an id, two nodes, a diameter, a type and a setting'],
};

/**
 * Nodes and links keep the order of their sections. A junction and a reservoir of our own come last of their kinds, and
 * so do the closed pipes that tie to them what the toolkit would refuse as unconnected. Unless it is to be solved the
 * model has no loops, for which the toolkit's time grows far faster than the network.
 */
export async function openModel(sections: Sections, isSolved: boolean, file: string, notes: Notes): Promise<Toolkit> {
  const faultsBefore = notes.faults.length;
  checkRows(sections, file, notes);
  const topology = topologyOf(sections);
  if (isSolved && topology.loopCount > MAX_SOLVED_LOOPS) {
    const reason = 'The model must be solved to find its tank levels and link statuses at the chosen time';
    const limit = `the limit for that is ${MAX_SOLVED_LOOPS.toLocaleString('en')}`;
    throw refusal('TOO_LARGE', { file }, `${reason}. It has ${counted(topology.loopCount, 'loop')}; ${limit}.`);
  }
  const aliases = new Map<string, string>();
  try {
    const toolkit = await Toolkit.open(cleanedText(sections, topology, isSolved, aliases));
    if (notes.faults.length === faultsBefore) return toolkit;
  } catch (error) {
    if (!(error instanceof RefusedNetwork)) throw error;
    noteReport(error.report, sections, [...aliases.keys()], file, notes);
  }
  const faults = notes.faults.splice(faultsBefore).sort((a, b) => (a.line ?? Infinity) - (b.line ?? Infinity));
  throw new InputError(boundedFaults(faults));
}

/** The toolkit would make up a length or a diameter for a row that has none. */
function checkRows(sections: Sections, file: string, notes: Notes): void {
  if (rowsOf(sections, 'JUNCTIONS', 'RESERVOIRS', 'TANKS').length === 0)
    throw refusal('MISSING', { file }, 'There is no row under [JUNCTIONS], [RESERVOIRS] or [TANKS].');
  for (const [name, [count, names]] of Object.entries(LEAST_FIELDS)) {
    for (const { origin, fields } of rowsOf(sections, name)) {
      const hint = fields[0].includes(',') ? ' Set them apart with spaces, not commas.' : '';
      if (fields.length < count) notes.fault('MISSING', origin, `The row is too short: it needs ${names}.${hint}`);
    }
  }
}

function cleanedText(sections: Sections, topology: Topology, isSolved: boolean, aliases: Map<string, string>): string {
  const plain = (field: string): string => {
    if (PLAIN_FIELD.test(field)) return field;
    if (/^[+-]?\d*\.\d+(e[+-]?\d+)?$/i.test(field)) return String(Number(field));
    if (!aliases.has(field)) aliases.set(field, `~${aliases.size}`);
    return aliases.get(field) ?? field;
  };
  const isMetric = /^(L|ML|CM|SI)/i.test(flowUnitIn(sections) ?? '');
  const changed = (name: string, fields: string[]): string[] => {
    if (name === 'PUMPS' && isMetric)
      return fields.map((field, at) => (at === powerField(fields) ? trueKilowatts(field) : field));
    if (name === 'VALVES' && isZeroSetting(fields)) return fields.with(5, String(ZERO_SETTING));
    return name === 'PIPES' && !isSolved ? topology.unlooped(fields) : fields;
  };
  const lines: string[] = [];
  for (const name of HYDRAULIC_SECTIONS) {
    lines.push(`[${name}]`);
    for (const { fields, origin } of rowsOf(sections, name)) {
      if (name === 'OPTIONS' && UNUSED_OPTION.test(fields[0])) continue;
      const [first, ...rest] = changed(name, fields).map(plain);
      do lines.push(`${first} ${rest.splice(0, FIELDS_A_LINE).join(' ')} ;#${origin.line}`);
      while (name === 'PATTERNS' && rest.length > 0);
    }
    if (name === 'JUNCTIONS') lines.push('~tap 0');
    if (name === 'TANKS') lines.push('~well 0');
  }
  const ties = ['~tap', ...topology.islands.map(plain)].map((node, at) => `~tie${at} ~well ${node} 1 1 1 0 CLOSED`);
  const leaks = leakRows(sections).map(({ fields }) => fields.slice(0, 3).map(plain).join(' '));
  return lines.concat('[PIPES]', ties, '[LEAKAGE]', leaks, '[END]\n').join('\n');
}

/** EPANET 2.3 turns kilowatts into horsepower twice, which would fill the tanks too fast. */
function trueKilowatts(field: string): string {
  return Number(field) > 0 ? String(Number(field) * KILOWATTS_PER_HORSEPOWER) : field;
}

function isZeroSetting([, , , , type, setting]: string[]): boolean {
  return /^P[RS]V/i.test(type) && Number(setting) === 0;
}

function noteReport(report: string, sections: Sections, aliased: string[], file: string, notes: Notes): void {
  const rows = new Map(rowsOf(sections, ...HYDRAULIC_SECTIONS).map((row) => [row.origin.line, row]));
  const reported = new Set(notes.faults.flatMap((fault) => (fault.file === file ? fault.line : [])));
  const restored = (text: string): string => text.replace(/~(\d+)/g, (alias, index) => aliased[Number(index)] ?? alias);
  const before = notes.faults.length;
  for (const [, code, cause, echo] of report.matchAll(/Error (\d+): *([^\n]*)(?=\n([^\n]*))/g)) {
    if (code === '200' || echo.includes('~tie')) continue;
    const row = rows.get(Number(/;#(\d+)/.exec(echo)?.[1])) ?? rowMeant(restored(cause), restored(echo), sections);
    if (row && reported.has(row.origin.line)) continue;
    reported.add(row?.origin.line);
    const words = restored(cause)
      .replace(/ in \[\w+\] section:?|:\s*$/, '')
      .replace(/\s+/g, ' ')
      .trim();
    const hint = HINTS.find(([sign]) => sign.test(words))?.[1] ?? '';
    const where = row ? ` in ${quoted(row.fields.join(' '))}` : '';
    notes.fault(
      CODES[code] ?? 'INVALID_VALUE',
      row?.origin ?? { file },
      `EPANET error ${code}, ${words}${where}.${hint}`,
    );
  }
  if (notes.faults.length === before && reported.size === 0)
    notes.fault('UNREADABLE', { file }, 'EPANET cannot read the file.');
}

/** Errors in rules repeat the clause, and those found after reading end with an id. */
function rowMeant(cause: string, echo: string, sections: Sections): InpRow | undefined {
  if (/rule/i.test(cause)) return rowsOf(sections, 'RULES').find(({ fields }) => fields.join(' ') === echo.trim());
  const section = /pump/i.test(cause) ? 'PUMPS' : /tank/i.test(cause) ? 'TANKS' : /curve/i.test(cause) ? 'CURVES' : '';
  return rowsOf(sections, section).find(({ fields: [id] }) => cause.trimEnd().endsWith(` ${id}`));
}
