// Writes the controls and rules of an EPANET input file.
import { SECONDS_AN_HOUR, type Action, type Condition, type Control, type Rule } from '../../network/operation.js';
import type { Network } from '../../network/problem.js';
import { settingUnit, type InpRows, type InpStyle, type InpUnits } from './inp.js';

type Field = string | number;

/** As hours, minutes and seconds. */
export function inpTime(seconds: number): string {
  const whole = Math.round(seconds);
  const padded = (value: number): string => String(value).padStart(2, '0');
  const time = `${Math.floor(whole / SECONDS_AN_HOUR)}:${padded(Math.floor(whole / 60) % 60)}`;
  return whole % 60 === 0 ? time : `${time}:${padded(whole % 60)}`;
}

export function controlSections(
  network: Network,
  { controls, rules }: { controls: Control[]; rules: Rule[] },
  { nodeName, edgeName, ruleName }: InpStyle,
  unit: InpUnits,
): { CONTROLS: InpRows; RULES: InpRows } {
  const sourceIds = new Set(network.sources.map(({ id }) => id));
  const settingUnits = new Map(network.valves.map(({ id, type }) => [id, settingUnit(type, unit)]));
  const settingOf = (link: string, setting: number): number => setting / (settingUnits.get(link) ?? 1);
  const stateOf = ({ link, status, setting = 0 }: Action): Field => status ?? settingOf(link, setting);

  const triggerOf = ({ time = 0, clockTime, node, above, below = 0 }: Control): Field[] => {
    if (node === undefined) return ['AT', clockTime === undefined ? 'TIME' : 'CLOCKTIME', inpTime(clockTime ?? time)];
    const level = (above ?? below) / (sourceIds.has(node) ? unit.length : unit.pressure);
    return ['IF', 'NODE', nodeName(node), above === undefined ? 'BELOW' : 'ABOVE', level];
  };
  const valueOf = ({ attribute, id = '', value = 0 }: Condition): Field => {
    if (attribute === 'TIME' || attribute === 'CLOCKTIME') return inpTime(value);
    if (attribute === 'SETTING') return settingOf(id, value);
    if (attribute === 'FILLTIME' || attribute === 'DRAINTIME') return value / SECONDS_AN_HOUR;
    if (attribute === 'DEMAND' || attribute === 'FLOW') return value / unit.flow;
    return value / (attribute === 'PRESSURE' ? unit.pressure : unit.length);
  };
  const conditionRow = (condition: Condition, index: number): Field[] => {
    const { join = 'AND', object, id = '', attribute, relation, status } = condition;
    const subject = object === 'SYSTEM' ? [object] : [object, (object === 'NODE' ? nodeName : edgeName)(id)];
    return [index === 0 ? 'IF' : join, ...subject, attribute, relation, status ?? valueOf(condition)];
  };
  const actionRows = (word: string, actions: Action[] = []): InpRows =>
    actions.map((action, index) => {
      const attribute = action.status ? 'STATUS' : 'SETTING';
      return [index === 0 ? word : 'AND', 'LINK', edgeName(action.link), attribute, 'IS', stateOf(action)];
    });

  return {
    CONTROLS: controls.map((control) => [
      ...['LINK', edgeName(control.link), stateOf(control)],
      ...triggerOf(control),
      ...(control.disabled ? ['DISABLED'] : []),
    ]),
    RULES: rules.flatMap((rule, index) => [
      ['RULE', ruleName?.(rule.id) ?? `r${index}`],
      ...rule.conditions.map(conditionRow),
      ...actionRows('THEN', rule.actions),
      ...actionRows('ELSE', rule.elseActions),
      ...(rule.priority === undefined ? [] : [['PRIORITY', rule.priority]]),
      ...(rule.disabled ? [['DISABLED']] : []),
    ]),
  };
}
