// Says what of an EPANET model is not carried over, or not designed for.
import { LONGEST_RUN_SECONDS, SECONDS_AN_HOUR, type Operation } from '../../core/network/operation.js';
import { KNOWN_SECTIONS, powerField, rowsOf, type InpRow, type Sections } from '../shared/inp-sections.js';
import type { Notes } from '../shared/notes.js';

export function noteOmissions(
  sections: Sections,
  isMetric: boolean,
  operation: Operation,
  file: string,
  notes: Notes,
): void {
  const warn = (message: string, row?: InpRow): void => notes.warn('UNSUPPORTED', row?.origin ?? { file }, message);
  const has = (name: string): boolean => rowsOf(sections, name).length > 0;
  const { times, momentHours, options = {} } = operation;

  if (momentHours !== undefined && (times.duration > 0 || momentHours > 0)) {
    warn(
      `A design is for hour ${momentHours} alone, with each tank as a fixed head. The rest of the run is not checked.`,
    );
  } else if (times.duration > LONGEST_RUN_SECONDS) {
    warn(`The model runs for ${+(times.duration / SECONDS_AN_HOUR).toFixed(2)} hours. A design is for the first week.`);
  }
  if (options.demandModel === 'PDA')
    warn('The pressure-driven model applies only in a whole run. A steady state takes demands in full.');
  if ((options.specificGravity ?? 1) !== 1)
    warn('The specific gravity is not 1: pressures and their limits are heads of the fluid.');
  const powered = rowsOf(sections, 'PUMPS').find(({ fields }) => powerField(fields) >= 0);
  if (powered && isMetric) warn(METRIC_POWER, powered);

  const others = [...sections.keys()].filter((name) => has(name) && ![...KNOWN_SECTIONS, '', 'END'].includes(name));
  if (others.length > 0) warn(`Not carried over: ${others.map((name) => `[${name}]`).join(', ')}.`);
  if (has('END')) warn('Like EPANET, the import reads nothing after [END].', rowsOf(sections, 'END')[0]);
  if (has('')) warn('Text outside any section was not read.', rowsOf(sections, '')[0]);
}

export const METRIC_POWER =
  "A pump's POWER is in kilowatts, as EPANET's manual says. EPANET 2.3.5 itself makes such a pump a third stronger.";
