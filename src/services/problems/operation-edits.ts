// Edits to how a network is run, and what they mean for its steady demands, heads and speeds.
import type { Fault } from '../../core/network/fault.js';
import type { Leak, Operation } from '../../core/network/operation.js';
import { baseHeadOf, demandCategoriesOf, momentSeconds, multiplierAt } from '../../core/network/patterns.js';
import type { Junction, Problem, Pump, Source } from '../../core/network/problem.js';
import { EDGE_LISTS } from '../../core/network/validation/ids.js';
import { quoted } from '../../core/network/validation/place.js';
import type { ControlEditsInput, LeakEditsInput, NetworkEditsInput, OperationEditsInput } from '../generated/types.js';
import { withoutNulls } from '../shared/input.js';
import { isSame } from '../../formats/comparison/field-changes.js';
import { editedList, fromEdit, type Draft, type Path } from './list-edits.js';

const PATH = ['network', 'operation'];

function editedControls(draft: Draft, before: object[], { remove, add }: ControlEditsInput): object[] {
  remove?.forEach((number, index) => {
    if (number >= 1 && number <= before.length) return;
    const message = `No control has the number ${number}, so there is nothing to remove. They count from 1, and there are ${before.length}.`;
    draft.faults.push({ code: 'UNKNOWN_ID', message, path: [...PATH, 'controls', 'remove', index] });
  });
  const removed = new Set(remove);
  const added = (add ?? []).map((control, index) => fromEdit(draft, control, [...PATH, 'controls', 'add', index]));
  return [...before.filter((_, index) => !removed.has(index + 1)), ...added];
}

function editedLeaks(draft: Draft, before: Leak[], { remove, add }: LeakEditsInput): Leak[] {
  const [leaking, removed] = [new Set(before.map(({ link }) => link)), new Set(remove)];
  remove?.forEach((link, index) => {
    const message = `No link with a leak has the id ${quoted(link)}, so there is nothing to remove.`;
    if (!leaking.has(link))
      draft.faults.push({ code: 'UNKNOWN_ID', message, path: [...PATH, 'leaks', 'remove', index] });
  });
  const added = (add ?? []).map((leak, index) => fromEdit(draft, leak, [...PATH, 'leaks', 'add', index]));
  return [...before.filter(({ link }) => !removed.has(link)), ...added];
}

export function editedOperation(draft: Draft, base: Partial<Operation> = {}, edits: OperationEditsInput): object {
  const { patterns, controls = [], rules, leaks = [], ...settings } = base;
  const { demandMultiplier = base.demandMultiplier, pumpEnergy = base.pumpEnergy } = edits;
  const times = { ...base.times, ...edits.times };
  const options = edits.options === undefined ? base.options : edits.options && { ...base.options, ...edits.options };
  return {
    ...withoutNulls({ ...settings, times, demandMultiplier, pumpEnergy, options }),
    patterns: editedList(draft, patterns, edits.patterns ?? {}, [...PATH, 'patterns']),
    controls: editedControls(draft, controls, edits.controls ?? {}),
    rules: editedList(draft, rules, edits.rules ?? {}, [...PATH, 'rules']),
    leaks: editedLeaks(draft, leaks, edits.leaks ?? {}),
  };
}

/** The removal that has left a control, rule, leak or element naming what is no longer there. */
export function removalBehind(file: unknown, edits: NetworkEditsInput, { code, path }: Fault): Path | undefined {
  const field = String(path.at(-1));
  const isPattern = /pattern$/i.test(field);
  if (code !== 'UNKNOWN_ID' || (!isPattern && path[0] !== 'operation')) return undefined;
  const holder = path.slice(0, -1).reduce((part, step) => (part as Draft['file'] | undefined)?.[step], file);
  const { [field]: id, object } = (holder ?? {}) as Draft['file'];
  const lists = field === 'node' || object === 'NODE' ? (['sources', 'junctions'] as const) : EDGE_LISTS;
  const removals: [Path, string[] | null | undefined][] = isPattern
    ? [[[...PATH, 'patterns'], edits.operation?.patterns?.remove]]
    : lists.map((list) => [['network', list], edits[list]?.remove]);
  for (const [at, removed] of removals) {
    const index = removed?.indexOf(String(id)) ?? -1;
    if (index >= 0) return [...at, 'remove', index];
  }
  return undefined;
}

const multiplierOf = (operation: Operation | undefined, patternId: string | undefined): number =>
  operation ? multiplierAt(operation, patternId, momentSeconds(operation)) : 1;

/** The ids of the elements whose edits give a field. */
function giving<Change extends { id: string }>(
  edits: { change?: Change[] | null } | null | undefined,
  field: keyof Change,
): Set<string> {
  return new Set(edits?.change?.filter((change) => change[field] !== undefined).map(({ id }) => id));
}

/** `follow` is given each element that was there before, unless its edits state the steady value themselves. */
function following<Element extends { id: string }>(
  [before, after]: Element[][],
  stated: Set<string>,
  removed: string[] | null | undefined,
  follow: (old: Element, element: Element) => Element,
): Element[] {
  const olds = new Map(before.map((element) => [element.id, element]));
  for (const id of [...stated, ...(removed ?? [])]) olds.delete(id);
  return after.map((element) => {
    const old = olds.get(element.id);
    return old ? follow(old, element) : element;
  });
}

/**
 * A run is scaled to match the steady `demand` and `head`. Left as they were, those would undo an edit of a category, a
 * pattern or the demand multiplier.
 */
export function withPatternsFollowed(before: Problem, after: Problem, edits: NetworkEditsInput): Problem {
  const [was, operation] = [before.operation, after.operation];
  if (!operation) return after;
  const recategorised = giving(edits.junctions, 'demands');

  function junctionOf(old: Junction, junction: Junction): Junction {
    const isRecategorised = recategorised.has(junction.id);
    if (isRecategorised ? !junction.demands?.length : !edits.operation) return junction;
    const demands = isRecategorised ? junction.demands : was ? demandCategoriesOf(old, was) : [{ base: old.demand }];
    const drawn = (demands ?? []).reduce((sum, { base, pattern }) => sum + base * multiplierOf(operation, pattern), 0);
    const demand = drawn * (operation?.demandMultiplier ?? 1);
    return isSame(junction.demand, demand) ? junction : { ...junction, demand, ...(junction.demands && { demands }) };
  }

  function sourceOf(old: Source, source: Source): Source {
    const multiplier = multiplierOf(operation, source.headPattern);
    if (!source.headPattern || multiplier === multiplierOf(was, old.headPattern)) return source;
    return { ...source, head: multiplier * (was ? baseHeadOf(old, was) : old.head) };
  }

  function pumpOf(old: Pump, pump: Pump): Pump {
    const speed = multiplierOf(operation, pump.speedPattern);
    if (!pump.speedPattern || (old.speedPattern && speed === multiplierOf(was, old.speedPattern))) return pump;
    return speed > 0 ? { ...pump, speed, closed: undefined } : { ...pump, speed: undefined, closed: true };
  }

  const { junctions, sources, pumps } = edits;
  return {
    ...after,
    junctions: following(
      [before.junctions, after.junctions],
      giving(junctions, 'demand'),
      junctions?.remove,
      junctionOf,
    ),
    sources: following([before.sources, after.sources], giving(sources, 'head'), sources?.remove, sourceOf),
    pumps: following([before.pumps, after.pumps], giving(pumps, 'speed'), pumps?.remove, pumpOf),
  };
}
