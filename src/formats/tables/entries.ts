// Turns the records of tables and layers into the entries of a problem.
import type { HeadLossFormula } from '../../core/network/problem.js';
import { quoted } from '../../core/network/validation/place.js';
import { addEntry, definedFields } from '../problem-file/draft.js';
import { SAY_WHAT_IT_MEANS } from './columns.js';
import { valveEndsIn } from './isolation-valves.js';
import type { Reading, TableRecord, Values } from './records.js';
import { takeStorageSettings, tankRuleIn } from './storage.js';
import { headingName, plainName } from './table.js';
import { CLOSED, JUNCTION_TYPES, OPEN, SOURCE_TYPES } from './translations.js';

const FORMULAS = new Map<string, HeadLossFormula>([
  ['hazenwilliams', 'HAZEN_WILLIAMS'],
  ['hw', 'HAZEN_WILLIAMS'],
  ['darcyweisbach', 'DARCY_WEISBACH'],
  ['dw', 'DARCY_WEISBACH'],
  ['chezymanning', 'CHEZY_MANNING'],
  ['cm', 'CHEZY_MANNING'],
]);

/** A node is a source if its type says so or, with no type, if it has a head. */
export function addNode({ origin, values }: TableRecord, { draft, notes }: Reading): void {
  const { type, elevation, demand, head, minPressure, maxPressure, fireFlow, raiseCost, maxSupply, id, x, y } = values;
  const tank = tankRuleIn({ origin, values }, notes);
  // Shapefiles and formulas give 0 for an empty cell.
  const hasHead = head !== undefined && (head !== 0 || !(demand || Number(elevation) > 0));
  const typeName = headingName(String(type));
  const isTyped = SOURCE_TYPES.includes(typeName) || JUNCTION_TYPES.includes(typeName);
  if (type !== undefined && !isTyped) {
    notes.fault('INVALID_VALUE', origin, `Type is ${quoted(String(type))}, but must be source or junction.`);
  }
  if (isTyped ? SOURCE_TYPES.includes(typeName) : hasHead) {
    const advice = 'If the head is only a reading, remove it, or give the node the Type "junction".';
    if (demand) {
      const complaint = 'A source cannot have a demand. Give it a junction of its own.';
      notes.fault('INVALID_VALUE', origin, isTyped ? complaint : `${complaint} ${advice} ${SAY_WHAT_IT_MEANS}`);
    } else if (Number(head) < Number(elevation)) {
      notes.alert('INVALID_VALUE', origin, 'The head is below the elevation. It is read as a level, not as a height.');
    } else if (type === undefined && elevation && elevation !== head) {
      const taken = `${quoted(String(id))} has a head, so it is taken for a source, which gives any flow. ${advice}`;
      notes[demand === 0 ? 'alert' : 'warn']('INVALID_VALUE', origin, taken);
    }
    if (fireFlow) notes.fault('INVALID_VALUE', origin, 'Only a junction has a fire flow.');
    if (tank === 'REQUIRED') notes.fault('INVALID_VALUE', origin, 'A new tank can stand only at a junction.');
    addEntry(draft, 'sources', { id, head, raiseCost, maxSupply, x, y }, origin);
    return;
  }
  if (raiseCost || maxSupply)
    notes.fault('INVALID_VALUE', origin, 'Only a source has a raise cost or a maximum supply.');
  if (head) notes.warn('UNSUPPORTED', origin, "A junction's head is a result, and is not read.");
  addEntry(
    draft,
    'junctions',
    { id, elevation, demand: demand ?? 0, minPressure, maxPressure, fireFlow, tank, x, y },
    origin,
  );
}

/** For a row that has no id of its own. */
export const idByEnds = ({ from = '?', to = '?' }: Values): string => `${String(from)}-${String(to)}`;

/** A link with a diameter is an existing pipe. */
export function addLink({ origin, values }: TableRecord, { draft, notes }: Reading, more: object = {}): void {
  const { diameter, roughness, status = 'open', ...rest } = values;
  const state = plainName(String(status));
  if (!OPEN.includes(state) && !CLOSED.includes(state) && state !== 'cv') {
    notes.fault('INVALID_VALUE', origin, `Status is ${quoted(String(status))}, but must be open, closed or CV.`);
  }
  if (!diameter && roughness) {
    notes.fault('MISSING', origin, 'Roughness is given without a diameter. New pipe takes it from the price list.');
  }
  const link = {
    id: idByEnds(values),
    ...rest,
    isolationValves: valveEndsIn({ origin, values }, notes),
    ...(diameter && { existing: definedFields({ diameter, roughness }) }),
    ...(CLOSED.includes(state) && { closed: true }),
    ...(state === 'cv' && { checkValve: true }),
    ...more,
  };
  addEntry(draft, 'links', link, origin);
}

/** A row prices new pipe of its diameter, the lining of old pipe, or both. */
export function addPrice({ origin, values }: TableRecord, { draft }: Reading): void {
  const { liningCost, linedRoughness, ...size } = values;
  const isLining = (liningCost ?? linedRoughness) !== undefined;
  if (isLining)
    addEntry(draft, 'linings', { diameter: size.diameter, cost: liningCost, roughness: linedRoughness }, origin);
  if (!isLining || size.cost !== undefined) addEntry(draft, 'catalogue', size, origin);
}

export function applySettings({ origin, values: all }: TableRecord, reading: Reading): void {
  const [{ draft, notes }, values] = [reading, takeStorageSettings(all, reading)];
  const { name, currency, formula: formulaName, coefficient, diameterExponent, relativeViscosity, ...rest } = values;
  const { fireFlow, firePressure, fireVelocity, fireGradient, maxShutOff, valveCost, ...others } = rest;
  const { reducingValveCost, breakTankCost, serviceValveCost, ...limits } = others;
  const formula = formulaName === undefined ? undefined : FORMULAS.get(plainName(String(formulaName)));
  if (formulaName !== undefined && !formula) {
    const known = 'Hazen-Williams, Darcy-Weisbach or Chezy-Manning';
    notes.fault(
      'INVALID_VALUE',
      origin,
      `The head loss formula is ${quoted(String(formulaName))}, but must be ${known}.`,
    );
  }
  const { problem } = draft;
  Object.assign(problem, definedFields({ name, currency }));
  Object.assign(problem.headLoss, definedFields({ formula, coefficient, diameterExponent, relativeViscosity }));
  if (Object.keys(limits).length > 0) problem.limits = { ...problem.limits, ...limits };
  const shutOffs = definedFields({ maxDemand: maxShutOff, valveCost });
  if (Object.keys(shutOffs).length > 0) problem.shutOffs = Object.assign({}, problem.shutOffs, shutOffs);
  const zones = definedFields({ reducingValveCost, breakTankCost, serviceValveCost });
  if (Object.keys(zones).length > 0) problem.pressureZones = Object.assign({}, problem.pressureZones, zones);
  const fire = definedFields({
    flow: fireFlow,
    minPressure: firePressure,
    maxVelocity: fireVelocity,
    maxGradient: fireGradient,
  });
  if (Object.keys(fire).length > 0) problem.fire = Object.assign({}, problem.fire, fire);
}
