// Controls and rules for a network whose links have been split, doubled or left unbuilt.
import type { Action, Condition, Operation, Rule } from './operation.js';

/** The pipes that take a link's orders. Conditions read the first. With none, the link is not there. */
export type PipesOf = (linkId: string) => string[];

const OPPOSITES = { '=': '<>', '<>': '=', '<': '>=', '>=': '<', '>': '<=', '<=': '>' } as const;

export function redirected(operation: Operation, pipesOf: PipesOf): Operation {
  const passedOn = <T extends Action>(actions: T[]): T[] =>
    actions.flatMap((action) => pipesOf(action.link).map((link) => ({ ...action, link })));
  const rules = operation.rules.flatMap(({ elseActions: others = [], ...rule }): Rule[] => {
    const conditions = rule.conditions.map((condition) => redirectedCondition(condition, pipesOf));
    const [actions, elseActions] = [passedOn(rule.actions), passedOn(others)];
    if (actions.length > 0) return [{ ...rule, conditions, actions, ...(elseActions.length > 0 && { elseActions }) }];
    if (elseActions.length === 0) return [];
    // EPANET has no rule without THEN.
    return waysToFail(conditions).map((way) => ({ ...rule, conditions: way, actions: elseActions }));
  });
  return { ...operation, controls: passedOn(operation.controls), rules };
}

export function constantCondition(holds: boolean, join: Condition['join']): Condition {
  return { ...(join && { join }), object: 'SYSTEM', attribute: 'TIME', relation: holds ? '>=' : '<', value: 0 };
}

function redirectedCondition(condition: Condition, pipesOf: PipesOf): Condition {
  const { object, id = '', relation, status, value = 0, join } = condition;
  if (object !== 'LINK') return condition;
  const pipe = pipesOf(id).at(0);
  if (pipe !== undefined) return { ...condition, id: pipe };
  // As EPANET judges a closed pipe: within its tolerance, < and > hold for equal values, and <= and >= do not.
  const isEqual = status ? status === 'CLOSED' : value === 0;
  const holds = { '=': isEqual, '<>': !isEqual, '<': value >= 0, '<=': value > 0, '>': value <= 0, '>=': value < 0 };
  return constantCondition(holds[relation], join);
}

/** OR binds before AND, so the conditions fail where all of one run of ORs do. */
function waysToFail(conditions: Condition[]): Condition[][] {
  const ways: Condition[][] = [];
  for (const { join, ...condition } of conditions) {
    if (join !== 'OR' || ways.length === 0) ways.push([]);
    ways[ways.length - 1].push({ ...condition, relation: OPPOSITES[condition.relation] });
  }
  return ways;
}
