// Times, controls and rules that EPANET could not run, or that name what is not there.
import {
  LONGEST_RUN_SECONDS,
  RULE_ATTRIBUTES,
  type Action,
  type Condition,
  type Control,
  type Operation,
  type Times,
} from '../operation.js';
import type { Problem } from '../problem.js';
import { edgeKindsOf, stateComplaint, type EdgeKind } from './link-states.js';
import { quoted, type Path, type Report } from './place.js';

/** A week in steps of 30 seconds. A design runs the model many times, and each run is held in memory. */
export const MAX_RUN_STEPS = 20_160;

interface Known {
  edges: Map<string, EdgeKind>;
  nodes: Map<string, 'JUNCTION' | 'RESERVOIR' | 'TANK'>;
  report: Report;
}

/** The fewest steps that the part of the run which is designed for can take. */
export function leastSteps({ duration, hydraulicStep, patternStep, reportStep = patternStep }: Times): number {
  return Math.ceil(Math.min(duration, LONGEST_RUN_SECONDS) / Math.min(hydraulicStep, patternStep, reportStep));
}

export function checkOperation(problem: Problem, reportAt: Report): void {
  const { operation } = problem;
  if (!operation) return;
  const report: Report = (code, path, complaint) => reportAt(code, ['operation', ...path], complaint);
  const known: Known = { edges: edgeKindsOf(problem), nodes: new Map(), report };
  for (const { id } of problem.junctions) known.nodes.set(id, 'JUNCTION');
  for (const { id, tank } of problem.sources) known.nodes.set(id, tank ? 'TANK' : 'RESERVOIR');

  checkSettings(operation, report);
  operation.controls.forEach((control, index) => {
    checkAction(control, 'CONTROL', ['controls', index], known);
    checkTrigger(control, ['controls', index], known);
  });
  operation.rules.forEach((rule, index) => {
    rule.conditions.forEach((condition, at) => checkCondition(condition, ['rules', index, 'conditions', at], known));
    for (const list of ['actions', 'elseActions'] as const) {
      rule[list]?.forEach((action, at) => checkAction(action, 'RULE', ['rules', index, list, at], known));
    }
  });
  operation.leaks?.forEach(({ link }, index) => {
    if (['PIPE', 'CHECK_VALVE'].includes(known.edges.get(link) ?? '')) return;
    report('UNKNOWN_ID', ['leaks', index, 'link'], `is ${quoted(link)}, which is no pipe.`);
  });
}

function checkSettings({ times, momentHours, patterns, options = {} }: Operation, report: Report): void {
  if (momentHours === undefined && leastSteps(times) > MAX_RUN_STEPS) {
    const [steps, most] = [leastSteps(times), MAX_RUN_STEPS].map((count) => count.toLocaleString('en'));
    report('TOO_LARGE', ['times'], `make a run of ${steps} steps; the limit is ${most}. Lengthen the steps.`);
  }
  const seen = new Set<string>();
  patterns.forEach(({ id }, index) => {
    if (seen.has(id)) report('DUPLICATE_ID', ['patterns', index, 'id'], 'is already used by another pattern.');
    seen.add(id);
  });
  if ((options.requiredPressure ?? Infinity) <= (options.minimumPressure ?? 0)) {
    report('INVALID_VALUE', ['options', 'requiredPressure'], 'must be above minimumPressure.');
  }
}

function checkAction(action: Action, use: 'CONTROL' | 'RULE', path: Path, { edges, report }: Known): void {
  const kind = edges.get(action.link);
  if (!kind)
    return report('UNKNOWN_ID', [...path, 'link'], `is ${quoted(action.link)}, which is no link, pump or valve.`);
  const complaint = stateComplaint(action, kind, use);
  if (complaint) report('INVALID_VALUE', path, complaint);
}

function checkTrigger({ time, clockTime, node, above, below }: Control, path: Path, { nodes, report }: Known): void {
  const count = (...values: unknown[]): number => values.filter((value) => value !== undefined).length;
  if (count(time, clockTime, node) !== 1 || count(above, below) !== count(node)) {
    report('INVALID_VALUE', path, 'needs exactly one of time, clockTime, and node with above or below.');
  }
  if (node !== undefined && !nodes.has(node))
    report('UNKNOWN_ID', [...path, 'node'], `is ${quoted(node)}, which is no source or junction.`);
}

function checkCondition(condition: Condition, path: Path, { nodes, edges, report }: Known): void {
  const { object, id, attribute, relation, value } = condition;
  const refuse = (field: string, complaint: string): void => report('INVALID_VALUE', [...path, field], complaint);
  // EPANET's manual lists POWER, but its reader refuses it.
  const attributes: string[] = RULE_ATTRIBUTES[object].filter((name) => name !== 'POWER');
  if (!attributes.includes(attribute))
    return refuse('attribute', `must be one of ${attributes.join(', ')} for a ${object}.`);

  if (object === 'SYSTEM') {
    if (id !== undefined) refuse('id', 'does not apply to SYSTEM.');
  } else if (id === undefined) report('MISSING', [...path, 'id'], 'is missing.');
  else if (!(object === 'NODE' ? nodes : edges).has(id)) {
    report(
      'UNKNOWN_ID',
      [...path, 'id'],
      `is ${quoted(id)}, which is no ${object === 'NODE' ? 'source or junction' : 'link, pump or valve'}.`,
    );
  } else if (['FILLTIME', 'DRAINTIME'].includes(attribute) && nodes.get(id) === 'JUNCTION') {
    refuse('attribute', 'applies only to a tank.');
  }

  const [needed, other] = attribute === 'STATUS' ? (['status', 'value'] as const) : (['value', 'status'] as const);
  if (condition[needed] === undefined) report('MISSING', [...path, needed], 'is missing.');
  if (condition[other] !== undefined) refuse(other, `does not apply to ${attribute}.`);
  if (attribute === 'STATUS' && relation !== '=' && relation !== '<>')
    refuse('relation', 'must be = or <> for a status.');
  if (['TIME', 'CLOCKTIME'].includes(attribute) && Number(value) < 0) refuse('value', 'must not be negative.');
}
