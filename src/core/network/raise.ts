// A network whose sources stand higher, at every step of its run.
import type { Condition } from './operation.js';
import { baseHeadOf } from './patterns.js';
import type { Network, Source } from './problem.js';
import { idMaker } from './unused-id.js';

export function withHeads<T extends Network>(network: T, heads: Map<string, number>): T {
  const { operation } = network;
  const patterns = [...(operation?.patterns ?? [])];
  const raises = new Map<string | undefined, number>();
  const sources = network.sources.map((source): Source => {
    const { id, tank, headPattern } = source;
    const head = heads.get(id) ?? source.head;
    const raise = head - source.head;
    if (raise === 0) return source;
    raises.set(id, raise);
    if (tank) return { ...source, head, tank: { ...tank, elevation: tank.elevation + raise } };
    const pattern = patterns.find((candidate) => candidate.id === headPattern);
    if (!operation || !pattern) return { ...source, head };
    const base = baseHeadOf(source, operation);
    const raised = {
      id: idMaker(patterns)(`${pattern.id}_raised`),
      multipliers: pattern.multipliers.map((share) => share * base + raise),
    };
    patterns.push(raised);
    return { ...source, head, headPattern: raised.id };
  });
  if (!operation || raises.size === 0) return { ...network, sources };

  // A rule on a source's head means its level.
  const lifted = (condition: Condition): Condition =>
    condition.attribute === 'HEAD'
      ? { ...condition, value: (condition.value ?? 0) + (raises.get(condition.id) ?? 0) }
      : condition;
  const rules = operation.rules.map((rule) => ({ ...rule, conditions: rule.conditions.map(lifted) }));
  return { ...network, sources, operation: { ...operation, patterns, rules } };
}
