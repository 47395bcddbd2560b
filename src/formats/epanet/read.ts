import { inpUnits } from '../../core/hydraulics/epanet/inp.js';
import { Option, type Toolkit } from '../../core/hydraulics/epanet/toolkit.js';
import { InputError } from '../../core/network/fault.js';
import type { Times } from '../../core/network/operation.js';
import type { HeadLossFormula, HeadLossLaw } from '../../core/network/problem.js';
import type { Units } from '../../core/network/units.js';
import { leastSteps, MAX_RUN_STEPS } from '../../core/network/validation/operation.js';
import { listed } from '../../core/network/validation/place.js';
import { addEntry, definedFields, emptyDraft, type Draft } from '../problem-file/draft.js';
import type { ImportOptions } from '../shared/import-options.js';
import { flowUnitIn, plainText, rowsOf, sectionsOf, type Sections } from '../shared/inp-sections.js';
import { networkSizeFaults } from '../shared/limits.js';
import { counted, type Notes } from '../shared/notes.js';
import { idOf, InpModel, LONGEST_NAME, optionOf } from './model.js';
import { restateRows } from './older-spellings.js';
import { noteOmissions } from './omissions.js';
import { openModel } from './open.js';
import { linkReader, type LinkReader } from './read-links.js';
import { readMap, type MapData } from './read-map.js';
import { addNodes } from './read-nodes.js';
import { readEnergy, readOperation, readOptions, readTimes } from './read-operation.js';
import { readText } from './read-text.js';
import { needsSolution, simulateUntil } from './simulate.js';

// In the order of the toolkit's codes.
const FLOW_UNITS: Units['flow'][] = ['CFS', 'GPM', 'MGD', 'IMGD', 'AFD', 'LPS', 'LPM', 'MLD', 'CMH', 'CMD', 'CMS'];
const FORMULAS: HeadLossFormula[] = ['HAZEN_WILLIAMS', 'DARCY_WEISBACH', 'CHEZY_MANNING'];
const DEMAND_MULTIPLIER = 4;
/** EPANET drops the fields of a line beyond these, and says nothing. */
const MOST_FIELDS = 40;

/** The model's operation and its state at the chosen time, with every pipe as an existing one. */
export async function readEpanet(text: string, file: string, notes: Notes, options: ImportOptions): Promise<Draft> {
  const sections = sectionsOf(text.normalize(), file);
  const count = (...names: string[]): number => rowsOf(sections, ...names).length;
  const tooLarge = networkSizeFaults(count('JUNCTIONS', 'RESERVOIRS', 'TANKS'), count('PIPES', 'PUMPS', 'VALVES'));
  if (tooLarge.length > 0) throw new InputError(tooLarge);

  const { timeHours = 0 } = options;
  restateRows(sections);
  settleFlowUnit(sections, options.units?.flow, file, notes);
  cutLongPatternRows(sections, notes);
  const toolkit = await openModel(sections, needsSolution(sections, timeHours), file, notes);
  const times = readTimes(toolkit);
  simulateUntil(toolkit, timeHours, sections, file, notes);
  const draft = emptyDraft(unitsOf(toolkit));
  const { problem } = draft;
  const model = new InpModel(sections, inpUnits(problem.units.flow, readOptions(sections)));
  const title = rowsOf(sections, 'TITLE').at(0)?.fields[0];
  problem.name = title && plainText(title.slice(0, LONGEST_NAME));
  problem.headLoss = headLossOf(toolkit);
  problem.servicePressure = 'WHERE_DRAWN';
  const energies = readEnergy(model, notes);
  problem.operation = definedFields({
    ...readOperation(model, times, optionOf(toolkit, DEMAND_MULTIPLIER), notes),
    pumpEnergy: energies.get(''),
    momentHours: options.timeHours ?? momentOfLongRun(times, file, notes),
  });
  const map = readMap(sections, notes);
  addNodes(toolkit, model, problem.operation, map, draft);
  addEdges(linkReader(toolkit, model, energies, notes), model, map, draft);
  problem.epanet = readText(model, problem, file, notes);
  noteOmissions(sections, problem.units.length === 'M', problem.operation, file, notes);
  return draft;
}

/** A design must work in the model as EPANET runs it, whatever its author meant. */
function cutLongPatternRows(sections: Sections, notes: Notes): void {
  const long = rowsOf(sections, 'PATTERNS').filter(({ fields }) => fields.length > MOST_FIELDS);
  if (long.length === 0) return;
  for (const { fields } of long) fields.length = MOST_FIELDS;
  const ids = listed([...new Set(long.map(({ fields: [id] }) => id))]);
  const cause = `EPANET reads only the first ${MOST_FIELDS - 1} multipliers of a line, and so does this import`;
  notes.warn(
    'UNSUPPORTED',
    long[0].origin,
    `${cause}. To have the rest count, break up the lines of these patterns: ${ids}.`,
  );
}

/** A model whose run is too fine to design for can still be analysed, converted and designed for its start. */
function momentOfLongRun(times: Times, file: string, notes: Notes): number | undefined {
  if (leastSteps(times) <= MAX_RUN_STEPS) return undefined;
  const limit = `the limit for a whole run is ${MAX_RUN_STEPS.toLocaleString('en')}. Lengthen the steps under [TIMES]`;
  notes.warn('TOO_LARGE', { file }, `The run takes ${counted(leastSteps(times), 'step')}; ${limit}.`);
  return 0;
}

/** The user's flow unit applies to a model that names none. */
function settleFlowUnit(sections: Sections, given: Units['flow'] | undefined, file: string, notes: Notes): void {
  const rows = rowsOf(sections, 'OPTIONS');
  if (flowUnitIn(sections)) return;
  if (given) sections.set('OPTIONS', [...rows, { origin: { file }, fields: ['UNITS', given], comment: '', text: '' }]);
  else notes.warn('MISSING', { file }, 'There is no UNITS line, so GPM and feet apply, as in EPANET.');
}

function unitsOf(toolkit: Toolkit): Units {
  const code = toolkit.integer('getflowunits');
  const isMetric = code >= FLOW_UNITS.indexOf('LPS');
  return { flow: FLOW_UNITS[code], length: isMetric ? 'M' : 'FT', diameter: isMetric ? 'MM' : 'IN' };
}

function headLossOf(toolkit: Toolkit): HeadLossLaw {
  const formula = FORMULAS[optionOf(toolkit, Option.HeadLossFormula)];
  const relativeViscosity = optionOf(toolkit, Option.Viscosity);
  return formula === 'DARCY_WEISBACH' && relativeViscosity !== 1 ? { formula, relativeViscosity } : { formula };
}

function addEdges(read: LinkReader, model: InpModel, map: MapData, draft: Draft): void {
  const kinds = [
    ['PIPES', 'links', read.pipe],
    ['PUMPS', 'pumps', read.pump],
    ['VALVES', 'valves', read.valve],
  ] as const;
  let index = 0;
  for (const [section, list, bodyOf] of kinds) {
    for (const row of rowsOf(model.sections, section)) {
      const [name, from, to] = row.fields;
      const ends = { id: idOf(row), from: model.nodeId(from), to: model.nodeId(to) };
      const drawn = { tag: map.tags.get(name), vertices: map.vertices.get(name) };
      addEntry(draft, list, Object.assign(ends, bodyOf(index++, row), drawn), row.origin);
    }
  }
}
