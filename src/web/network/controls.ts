// Controls and rules in words.
import type { Action, Condition, ConditionAttribute, Control, Rule } from '../generated/graphql';
import { POWER, quantity, RATIO, type Measure } from '../text/numbers';
import { duration, timeOfDay } from '../text/run-times';
import { capitalised } from '../text/words';
import { settingIn } from './devices';
import type { Network } from './network';

const ATTRIBUTES: Record<ConditionAttribute, string> = {
  DEMAND: 'demand',
  HEAD: 'head',
  LEVEL: 'level',
  PRESSURE: 'pressure',
  FILLTIME: 'time to fill',
  DRAINTIME: 'time to empty',
  FLOW: 'flow',
  STATUS: 'status',
  SETTING: 'setting',
  POWER: 'power',
  TIME: 'time in the run',
  CLOCKTIME: 'time of day',
};

const RELATIONS: Record<string, string | undefined> = {
  '=': 'is',
  '<>': 'is not',
  '<': 'is below',
  '<=': 'is at most',
  '>': 'is above',
  '>=': 'is at least',
};
const TIME_RELATIONS: typeof RELATIONS = {
  ...RELATIONS,
  '<': 'is before',
  '<=': 'is at or before',
  '>': 'is after',
  '>=': 'is at or after',
};

const edgeName = (id: string, { edges }: Network): string => `${edges.get(id)?.kind ?? 'link'} ${id}`;

function nodeName(id: string, { nodes }: Network): string {
  const node = nodes.get(id);
  return `${node?.kind === 'source' && node.tank ? 'tank' : (node?.kind ?? 'node')} ${id}`;
}

function settingMeasure(id: string, { edges, measures }: Network): Measure {
  const edge = edges.get(id);
  return edge?.kind === 'valve' ? settingIn(edge.type, measures) : RATIO;
}

function actionInWords({ link, status, setting }: Action, network: Network): string {
  const name = edgeName(link, network);
  const isPump = network.edges.get(link)?.kind === 'pump';
  if (status === 'ACTIVE') return `let ${name} regulate`;
  if (status)
    return `${(isPump ? { OPEN: 'start', CLOSED: 'stop' } : { OPEN: 'open', CLOSED: 'close' })[status]} ${name}`;
  return `set ${name} to ${isPump ? 'a relative speed of ' : ''}${quantity(setting, settingMeasure(link, network))}`;
}

function triggerInWords({ time, clockTime, node, above, below }: Control, network: Network): string {
  if (typeof time === 'number') return `at ${duration(time)} into the run`;
  if (typeof clockTime === 'number') return `every day at ${timeOfDay(clockTime)}`;
  const id = node ?? '';
  const attribute = network.nodes.get(id)?.kind === 'junction' ? 'pressure' : 'level';
  const bound = `${typeof above === 'number' ? 'above' : 'below'} ${quantity(above ?? below, network.measures.head)}`;
  return `when the ${attribute} of ${nodeName(id, network)} is ${bound}`;
}

const sentence = (words: string, isDisabled: boolean): string =>
  `${capitalised(words)}.${isDisabled ? ' (Disabled.)' : ''}`;

/** Such as "Start pump 9 when the level of tank 2 is below 110.00 ft." */
export const controlInWords = (control: Control, network: Network): string =>
  sentence(`${actionInWords(control, network)} ${triggerInWords(control, network)}`, control.disabled);

function comparedInWords({ id, attribute, status, value }: Condition, network: Network): string {
  const { head, flow } = network.measures;
  if (typeof value !== 'number') return status?.toLowerCase() ?? '';
  if (attribute === 'CLOCKTIME') return timeOfDay(value);
  if (attribute.endsWith('TIME')) return duration(value);
  const measures: Partial<Record<ConditionAttribute, Measure>> = {
    DEMAND: flow,
    FLOW: flow,
    POWER,
    SETTING: settingMeasure(id ?? '', network),
  };
  return quantity(value, measures[attribute] ?? head);
}

function conditionInWords(condition: Condition, network: Network): string {
  const { object, id, attribute, relation } = condition;
  const isTime = attribute === 'TIME' || attribute === 'CLOCKTIME';
  const owner = id ? (object === 'NODE' ? nodeName : edgeName)(id, network) : 'the network';
  const subject = attribute === 'STATUS' ? owner : `the ${ATTRIBUTES[attribute]}${isTime ? '' : ` of ${owner}`}`;
  return `${subject} ${(isTime ? TIME_RELATIONS : RELATIONS)[relation]} ${comparedInWords(condition, network)}`;
}

/** In EPANET "or" binds more tightly than "and", which the brackets show. */
export function conditionsInWords(conditions: Condition[], network: Network): string {
  const groups: string[][] = [];
  for (const condition of conditions) {
    if (condition.join !== 'OR' || groups.length === 0) groups.push([]);
    groups[groups.length - 1].push(conditionInWords(condition, network));
  }
  return groups
    .map((group) => (group.length > 1 && groups.length > 1 ? `(${group.join(' or ')})` : group.join(' or ')))
    .join(' and ');
}

export const actionsInWords = (actions: Action[], network: Network): string =>
  actions.map((action) => actionInWords(action, network)).join(' and ');

export function ruleInWords(
  { conditions, actions, elseActions, disabled }: Omit<Rule, 'cacheKey'>,
  network: Network,
): string {
  const otherwise = elseActions?.length ? `; otherwise ${actionsInWords(elseActions, network)}` : '';
  return sentence(
    `if ${conditionsInWords(conditions, network)}, ${actionsInWords(actions, network)}${otherwise}`,
    disabled,
  );
}
