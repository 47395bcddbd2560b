// Restates the rows that earlier versions of EPANET read, or that stand for unfinished work, so that the toolkit takes them.
import { idMaker } from '../../core/network/unused-id.js';
import { rowsOf, type InpRow, type Sections } from '../shared/inp-sections.js';
import { isWord } from './model.js';

/** In the file's unit. The custom of models that await sizing, and how an import knows a pipe to design. */
export const PLACEHOLDER_DIAMETER = 0.0001;

export function restateRows(sections: Sections): void {
  moveDemandMultiplier(sections);
  nameOldPumpCurves(sections);
  for (const row of rowsOf(sections, 'OPTIONS')) {
    const [first, second, ...rest] = row.fields;
    if (isWord(first, 'EMIT') && isWord(second, 'BACK')) restate(row, ['BACKFLOW', 'ALLOWED', ...rest]);
  }
  for (const { fields } of rowsOf(sections, 'PIPES')) {
    if (Number(fields[4]) !== 0) continue;
    fields[4] = String(PLACEHOLDER_DIAMETER);
    // A pipe that has no size yet gets its roughness from the price list.
    if (Number(fields[5]) === 0) fields[5] = '1';
  }
}

function restate(row: InpRow, fields: string[]): InpRow {
  return Object.assign(row, { fields, text: fields.join(' ') });
}

/** Up to version 2.2, `MULTIPLY` under [DEMANDS] sets the option. Of the two spellings, the later in the file holds. */
function moveDemandMultiplier(sections: Sections): void {
  const junctions = new Set(rowsOf(sections, 'JUNCTIONS').map(({ fields: [id] }) => id));
  const isMultiplier = ({ fields: [word] }: InpRow): boolean => isWord(word, 'MULT') && !junctions.has(word);
  const demands = rowsOf(sections, 'DEMANDS');
  const moved = demands.filter(isMultiplier);
  if (moved.length === 0) return;
  sections.set(
    'DEMANDS',
    demands.filter((row) => !isMultiplier(row)),
  );
  for (const row of moved) restate(row, ['DEMAND', 'MULTIPLIER', ...row.fields.slice(1)]);
  const inFileOrder = (a: InpRow, b: InpRow): number => (a.origin.line ?? 0) - (b.origin.line ?? 0);
  sections.set('OPTIONS', rowsOf(sections, 'OPTIONS').concat(moved).sort(inFileOrder));
}

/** Version 1 gives a pump its power, a head and a flow, or a shut-off head and two such points, all in its own row. */
function nameOldPumpCurves(sections: Sections): void {
  const curves = rowsOf(sections, 'CURVES');
  const unusedId = idMaker(curves.map(({ fields: [id] }) => ({ id })));
  for (const row of rowsOf(sections, 'PUMPS')) {
    const [ends, numbers] = [row.fields.slice(0, 3), row.fields.slice(3)];
    if (![1, 2, 5, 6].includes(numbers.length) || numbers.some((field) => Number.isNaN(Number(field)))) continue;
    if (numbers.length === 1) {
      restate(row, [...ends, 'POWER', ...numbers]);
      continue;
    }
    const id = unusedId(ends[0]);
    const headsAndFlows = numbers.length === 2 ? numbers : numbers.slice(0, 5).toSpliced(1, 0, '0');
    for (let at = 0; at < headsAndFlows.length; at += 2)
      curves.push({
        origin: row.origin,
        fields: [id, headsAndFlows[at + 1], headsAndFlows[at]],
        comment: '',
        text: '',
      });
    restate(row, [...ends, 'HEAD', id]);
  }
  sections.set('CURVES', curves);
}
