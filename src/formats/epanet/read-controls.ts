// Controls and rules, from rows that the toolkit has accepted.
import { SECONDS_AN_HOUR, type Action, type Condition, type Control, type Rule } from '../../core/network/operation.js';
import { constantCondition } from '../../core/network/redirect.js';
import { rowsOf } from '../shared/inp-sections.js';
import { isWord, type InpModel } from './model.js';

const SECONDS_IN = { SEC: 1, MIN: 60, HOU: SECONDS_AN_HOUR, DAY: 24 * SECONDS_AN_HOUR };
const STATUSES = { OPEN: 'OPEN', CLOSED: 'CLOSED', ACTIVE: 'ACTIVE' } as const;
/** A word that begins another comes after it. */
const RELATIONS = {
  '=': '=',
  '<>': '<>',
  '<=': '<=',
  '>=': '>=',
  '<': '<',
  '>': '>',
  IS: '=',
  NOT: '<>',
  BELOW: '<',
  ABOVE: '>',
} as const;
const REVERSED = { '=': '=', '<>': '<>', '<': '>', '<=': '>=', '>': '<', '>=': '<=' } as const;
const ATTRIBUTES = {
  DEMA: 'DEMAND',
  HEAD: 'HEAD',
  GRADE: 'HEAD',
  LEVEL: 'LEVEL',
  PRES: 'PRESSURE',
  FLOW: 'FLOW',
  STAT: 'STATUS',
  SETT: 'SETTING',
  TIME: 'TIME',
  CLOCK: 'CLOCKTIME',
  FILL: 'FILLTIME',
  DRAI: 'DRAINTIME',
} as const;

function meaning<T>(field: string | undefined, words: Record<string, T>): T | undefined {
  return Object.entries(words).find(([start]) => isWord(field, start))?.[1];
}

/** Of `1.5`, `1:30`, `90 MIN` or `1:30 PM`. */
function secondsOf(time: string, unit: string | undefined): number {
  const [hours, minutes = 0, seconds = 0] = time.split(':').map((part) => parseFloat(part) || 0);
  const plain = hours * (meaning(unit, SECONDS_IN) ?? SECONDS_AN_HOUR) + minutes * 60 + seconds;
  const [halves, noon] = [meaning(unit, { AM: 0, PM: 1 }), 12 * SECONDS_AN_HOUR];
  return Math.round(halves === undefined ? plain : (plain % noon) + halves * noon);
}

function actionOf(name: string, value: string, model: InpModel): Action {
  const link = model.edgeId(name);
  const status = meaning(value, STATUSES);
  if (status) return { link, status };
  if (model.typeOf(name) === 'PIPE') return { link, status: Number(value) === 0 ? 'CLOSED' : 'OPEN' };
  return { link, setting: model.setting(name, Number(value)) };
}

export function readControls(model: InpModel): Control[] {
  return rowsOf(model.sections, 'CONTROLS').map(({ fields }) => {
    const [, link, state, , kind, subject, side, level] = fields;
    const control = { ...actionOf(link, state, model), ...(isWord(fields.at(-1), 'DISABLED') && { disabled: true }) };
    if (isWord(kind, 'TIME')) return { ...control, time: secondsOf(subject, side) };
    if (isWord(kind, 'CLOCKTIME')) return { ...control, clockTime: secondsOf(subject, side) % SECONDS_IN.DAY };
    const value = model.nodes.get(subject)?.origin.part === '[JUNCTIONS]' ? model.head(Number(level)) : Number(level);
    return { ...control, node: model.nodeId(subject), [isWord(side, 'ABOVE') ? 'above' : 'below']: value };
  });
}

export function readRules(model: InpModel): Rule[] {
  const rules: Rule[] = [];
  let actions: Action[] | undefined;
  for (const { fields } of rowsOf(model.sections, 'RULES')) {
    const [word, second] = fields;
    const rule = rules[rules.length - 1];
    if (isWord(word, 'RULE')) {
      rules.push({ id: fields.at(1) ?? String(rules.length + 1), conditions: [], actions: [] });
      actions = undefined;
    } else if (isWord(word, 'PRIO')) rule.priority = Number(second);
    else if (isWord(word, 'DISABLED')) rule.disabled = true;
    else {
      if (isWord(word, 'THEN')) actions = rule.actions;
      if (isWord(word, 'ELSE')) actions = rule.elseActions = [];
      if (actions) actions.push(actionOf(fields[2], fields[5], model));
      else rule.conditions.push(conditionOf(fields, model));
    }
  }
  // EPANET lets a rule end before it does anything.
  return rules.filter((rule) => rule.actions.length > 0);
}

function conditionOf([word, kind, ...rest]: string[], model: InpModel): Condition {
  const object = isWord(kind, 'SYST') ? 'SYSTEM' : /^(LINK|PIPE|PUMP|VALV)/i.test(kind) ? 'LINK' : 'NODE';
  const [name, variable, operator, ...values] = object === 'SYSTEM' ? ['', ...rest] : rest;
  const attribute = meaning(variable, ATTRIBUTES) ?? 'STATUS';
  const relation = meaning(operator, RELATIONS) ?? '=';
  const join = isWord(word, 'OR') ? 'OR' : undefined;
  const id = object === 'LINK' ? model.edgeId(name) : model.nodeId(name);
  const condition: Condition = { ...(join && { join }), object, ...(name && { id }), attribute, relation };
  if (attribute === 'TIME' || attribute === 'CLOCKTIME')
    return { ...condition, value: secondsOf(values[0], values[1]) };

  const [status, value] = [meaning(values.at(-1), STATUSES), Number(values.at(-1))];
  if (status && object === 'LINK' && ['=', '<>'].includes(relation))
    return { ...condition, attribute: 'STATUS', status };
  // EPANET reads a status that is compared in any other way, and never finds it true.
  if (status || attribute === 'STATUS') return constantCondition(false, join);
  if (attribute === 'FILLTIME' || attribute === 'DRAINTIME') return { ...condition, value: value * SECONDS_AN_HOUR };
  if (attribute !== 'SETTING') return { ...condition, value: attribute === 'PRESSURE' ? model.head(value) : value };
  // A positional valve loses less as it opens.
  const isPositional = model.typeOf(name) === 'PCV';
  return { ...condition, relation: isPositional ? REVERSED[relation] : relation, value: model.setting(name, value) };
}
