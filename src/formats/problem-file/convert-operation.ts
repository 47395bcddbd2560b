// The units of controls, rules and options, which depend on what each measures.
import type { Action, Condition, Operation } from '../../core/network/operation.js';
import type { Valve, ValveType } from '../../core/network/problem.js';
import { convertFields, type Convert, type Quantity } from '../shared/units.js';

export const VALVE_SETTING: Partial<Record<ValveType, Quantity>> = {
  PRV: 'length',
  PSV: 'length',
  PBV: 'length',
  FCV: 'flow',
};
const MEASURES: Partial<Record<Condition['attribute'], Quantity>> = {
  DEMAND: 'flow',
  FLOW: 'flow',
  HEAD: 'length',
  LEVEL: 'length',
  PRESSURE: 'length',
};
const OPTIONS = {
  headError: 'length',
  flowChange: 'flow',
  minimumPressure: 'length',
  requiredPressure: 'length',
} as const;

export function convertOperation(
  operation: Operation,
  valves: Pick<Valve, 'id' | 'type'>[],
  convert: Convert,
): Operation {
  const settings = new Map(valves.map(({ id, type }) => [id, VALVE_SETTING[type]]));
  const action = (given: Action): Action => convertFields(given, { setting: settings.get(given.link) }, convert);
  const condition = (given: Condition): Condition => {
    const value = given.attribute === 'SETTING' ? settings.get(given.id ?? '') : MEASURES[given.attribute];
    return convertFields(given, { value }, convert);
  };
  const { controls, rules, leaks, options } = operation;
  return {
    ...operation,
    controls: controls.map((control) =>
      convertFields(control, { setting: settings.get(control.link), above: 'length', below: 'length' }, convert),
    ),
    rules: rules.map((rule) => ({
      ...rule,
      conditions: rule.conditions.map(condition),
      actions: rule.actions.map(action),
      ...(rule.elseActions && { elseActions: rule.elseActions.map(action) }),
    })),
    ...(leaks && {
      leaks: leaks.map((leak) => convertFields(leak, { area: 'perLength', expansion: 'perLength' }, convert)),
    }),
    ...(options && { options: convertFields(options, OPTIONS, convert) }),
  };
}
